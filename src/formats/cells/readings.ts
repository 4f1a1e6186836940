// A column of numbers or dates may have two readings: by its decimal mark, or by the order of day and month.
// Both are tried on every distinct text, and the one that explains more rows wins.
import type { ColumnJob } from './column-job.ts'
import type { MarkerTest } from './missing.ts'
import type { RawColumn } from './raw-column.ts'

/** With fewer values than this share of its cells, a column is labels and no more is said. */
export const LEAST_VALUE_SHARE = 0.6
const MANY_TEXTS = 2 ** 14
const PROBES = 256
/** Its multiples fall into no rhythm that a column might share. */
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2

export interface Readings {
  /** For each reading, each text's value; NaN where it has none. */
  readonly values: readonly [Float64Array, Float64Array]
  /** For each reading, the rows it explains. */
  readonly explained: readonly [number, number]
  /** A text that both readings explain, with different values. */
  readonly disputed?: string
}

/** Spares a long column of ids or prose the search, if none of some hundred scattered rows fits. */
export function isHopeless(
  { texts, codes, rowCount }: RawColumn,
  fits: (text: string) => boolean,
  isMarker: MarkerTest,
): boolean {
  if (!codes || texts.length < MANY_TEXTS) return false
  for (let probe = 0; probe < PROBES; probe++) {
    const code = codes[Math.floor(((probe * GOLDEN_RATIO) % 1) * rowCount)]
    if (code < 0 || isMarker(texts[code]) || fits(texts[code])) return false
  }
  return true
}

/** Undefined as soon as too many rows fit neither reading, unless the user chose the type. */
export async function readBothWays(
  raw: RawColumn,
  isMarker: MarkerTest,
  job: ColumnJob,
  read: (text: string, code: number) => readonly [number, number] | undefined,
): Promise<Readings | undefined> {
  const { texts, counts, rowCount } = raw
  const mostMisfits = job.choices.type ? Infinity : rowCount * (1 - LEAST_VALUE_SHARE)
  const values = [new Float64Array(texts.length).fill(NaN), new Float64Array(texts.length).fill(NaN)] as const
  const explained: [number, number] = [0, 0]
  let misfits = 0
  let disputed: string | undefined
  await job.each(texts, (text, code) => {
    if (misfits > mostMisfits || isMarker(text)) return
    const [first, second] = read(text, code) ?? [NaN, NaN]
    values[0][code] = first
    values[1][code] = second
    if (!Number.isNaN(first)) explained[0] += counts[code]
    if (!Number.isNaN(second)) explained[1] += counts[code]
    if (Number.isNaN(first) && Number.isNaN(second)) misfits += counts[code]
    if (Math.abs(first - second) > 0) disputed ??= text
  })
  return misfits > mostMisfits ? undefined : { values, explained, disputed }
}

/** A way to read a column as numbers or dates, which is yet to be accepted. */
export interface Proposal {
  readonly type: 'number' | 'date'
  /** For each text; NaN where it has none. */
  readonly values: Float64Array
  /** Whether some cells fit only the reading that lost. */
  readonly isInconsistent: boolean
  /** Raises the warnings that apply once the proposal is accepted. */
  readonly announce: () => void
  readonly choices: Pick<ColumnJob['choices'], 'decimal' | 'dateOrder'>
}
