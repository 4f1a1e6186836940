// A model that learns a row at a time: its error on each row before learning from it, and where that rose.
import { formatCount, listWords, plural } from '../../../core/words.ts'
import type { OnlineState } from '../../../ml/online/descent.ts'
import type { StreamRecord } from '../../../ml/online/monitor.ts'
import type { Curves, Series } from '../shapes.ts'
import type { ModelSource } from '../source.ts'

export interface StreamErrors {
  readonly measure: string
  readonly series: readonly Series[]
  /** Of the latest frame, so that the axes hold still during a replay. */
  readonly rowCount: number
  readonly highest: number
  /** Rows are counted from 1. There are no detectors for shuffled rows. */
  readonly detectors: readonly { readonly name: string; readonly rows: readonly number[] }[]
  readonly words: string
  /** The rows, from 0, that the model has just learned from. Nothing, where the earlier ones matter as much. */
  readonly latestRows?: readonly [from: number, to: number]
}

function driftsInWords(detectors: StreamErrors['detectors']): string {
  if (detectors.length === 0) return 'The rows are shuffled, which hides any drift.'
  if (detectors.every(({ rows }) => rows.length === 0)) return 'Neither detector finds a drift.'
  const places = (rows: readonly number[]) =>
    rows.length > 4 ? plural(rows.length, 'time') : `at row ${listWords(rows.map(formatCount))}`
  const [first, second] = detectors.map(({ name, rows }) =>
    rows.length > 0 ? `${name} ${places(rows)}` : `not ${name}`,
  )
  return `Drift is marked by ${(first.startsWith('not') ? [second, first] : [first, second]).join('; ')}.`
}

export function streamErrorsOf({ model, latest }: ModelSource<OnlineState>): StreamErrors {
  const { stream, link, passLosses } = model.data.state
  const unit = link === 'identity' ? 1 : 100
  const seriesOf = ({ window, rows, recent, overall }: StreamRecord): Series[] => [
    { label: `last ${plural(window, 'row')}`, x: rows, y: recent.map((error) => unit * error) },
    { label: 'all so far', x: rows, y: overall.map((error) => unit * error) },
  ]
  const isInOrder = !model.params.shuffle
  const found = isInOrder ? Object.entries({ DDM: stream.ddm, ADWIN: stream.adwin }) : []
  const detectors = found.map(([name, rows]) => ({ name, rows: rows.map((row) => row + 1) }))
  const seen = stream.rows.at(-1)!
  const isOutdated = seen < stream.rowCount || (stream.adwin.length > 0 && passLosses.length === 1)
  return {
    measure: link === 'identity' ? 'mean error at first sight' : '% wrong at first sight',
    series: seriesOf(stream),
    rowCount: stream.rowCount,
    highest: Math.max(...seriesOf(latest.data.state.stream).flatMap(({ y }) => y)),
    detectors,
    words: driftsInWords(detectors),
    latestRows: isInOrder && isOutdated ? [Math.max(seen - 2 * stream.window, 0), seen] : undefined,
  }
}

export function passLossesOf({ model, latest }: ModelSource<OnlineState>): Curves {
  const [series, extent] = [model, latest].map(({ data: { state } }) => [
    { label: 'loss', x: state.passLosses.map((_, pass) => pass + 1), y: state.passLosses },
  ])
  return { xLabel: 'pass', yLabel: 'loss', series, extent }
}
