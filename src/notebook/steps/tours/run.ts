import { Pacer } from '../../../core/pacer.ts'
import { formatCount, formatNumber, formatPercent, plural } from '../../../core/words.ts'
import type { PlanePoints } from '../../../ml/plane/points.ts'
import { planTour } from '../../../ml/tours/find-tour.ts'
import type { Tour, TourRound } from '../../../ml/tours/find-tour.ts'
import type { tourSchema, TourSettings } from '../../../ml/tours/options.ts'
import type { StepContext, StepResult } from '../../step.ts'
import { withLeadColumns } from '../lead-columns.ts'
import { Reel } from './reel.ts'
import type { TourFrame } from './reel.ts'

const REPORT_MS = 250

export interface TourDetail {
  readonly points: PlanePoints
  readonly settings: TourSettings
  readonly tour: Tour
  readonly frames: readonly TourFrame[]
  readonly unit: string
}

function verdictOf({ length, lowerBound, isProvedShortest }: Tour): string {
  if (isProvedShortest) return 'the shortest there is'
  const excess = Math.ceil(1000 * (length / lowerBound - 1)) / 1000
  return `at most ${formatPercent(excess)} longer than the shortest`
}

export async function runTour(context: StepContext<typeof tourSchema>): Promise<StepResult<TourDetail>> {
  const { params: settings, inputs, seed, signal, report } = context
  const table = inputs.table()
  const { points, atlas, limit, rounds, tourAt } = await planTour(table, settings, seed, new Pacer(signal))
  const reel = new Reel(atlas)
  const unit = settings.distance === 'globe' ? ' km' : ''

  function resultAt(round: TourRound): StepResult<TourDetail> {
    const tour = tourAt(round)
    const { rows, legs, warnings, ...figures } = tour
    const stop = rows.map((_, index) => index + 1)
    return {
      outputs: { table: withLeadColumns(table.take(rows), { stop, leg: legs }) },
      summary: { stops: rows.length, ...figures },
      headline: `A tour of ${plural(rows.length, 'stop')}, ${formatNumber(tour.length)}${unit} long: ${verdictOf(tour)}`,
      warnings,
      detail: { points, settings, tour, frames: reel.upTo(round), unit },
    }
  }

  let last: TourRound | undefined
  let reported = performance.now()
  for await (last of rounds()) {
    reel.offer(last)
    if (performance.now() - reported < REPORT_MS) continue
    const label = `round ${formatCount(last.number)}`
    await report({ progress: last.number / limit, label, interim: resultAt(last) })
    reported = performance.now()
  }
  return resultAt(last!)
}
