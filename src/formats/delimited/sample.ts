import { limits } from '../../core/limits.ts'
import { isDate } from '../cells/dates.ts'
import { isNumber } from '../cells/numbers.ts'
import { Malformed } from '../text/read-text.ts'
import { Cursor } from './cursor.ts'

const MOST_BYTES = 2 ** 19
const ENOUGH_BYTE_ROWS = 2 ** 19
const ENOUGH_ROWS = 100
const FEWEST_ROWS = 3
/** With comments and blank lines, which do not count towards enough. */
const MOST_ROWS = 5000
/** Guesses about the layout look at no more columns than this. */
export const JUDGED_COLUMNS = 40

/** A row that is not blank, from the start of the file. */
export interface SampleRow {
  readonly offset: number
  readonly cells: readonly string[]
  /** How many cells are not empty. */
  readonly filled: number
  readonly afterBlank: boolean
}

export const COMMENT_START = /^(#|\/\/|%|```)/

export function startsLikeComment(row: SampleRow): boolean {
  return COMMENT_START.test(row.cells[0])
}

export function isValue(cell: string): boolean {
  return isNumber(cell) || isDate(cell)
}

/** The first rows from `offset` on. They stop short of any fault, which the full scan will report. */
export function sampleRows(bytes: Uint8Array, separator: string, offset: number): SampleRow[] {
  const cursor = new Cursor(bytes.subarray(0, offset + MOST_BYTES), separator, offset)
  const rows: SampleRow[] = []
  let counted = 0
  let countedBytes = 0
  let afterBlank = false
  try {
    for (let seen = 0; !cursor.atEnd && counted < ENOUGH_ROWS && seen < MOST_ROWS; seen++) {
      // The wider the rows, the fewer are needed to judge by.
      if (counted >= FEWEST_ROWS && countedBytes * counted > ENOUGH_BYTE_ROWS) break
      const start = cursor.position
      const cells = cursor.row(limits.columns + 2)
      const row: SampleRow = { offset: start, cells, filled: cells.filter(Boolean).length, afterBlank }
      const isCut = cursor.atEnd && cursor.bytes.length < bytes.length
      afterBlank = row.filled === 0
      if (afterBlank || (isCut && counted > 0)) continue
      rows.push(row)
      if (cells.length > limits.columns + 1) break
      if (startsLikeComment(row) && cells.length < JUDGED_COLUMNS) continue
      counted++
      countedBytes += cursor.position - start
    }
  } catch (thrown) {
    if (!(thrown instanceof Malformed)) throw thrown
  }
  return rows
}

/** Leaves out comments, unless every row starts like one. */
export function withoutComments(rows: readonly SampleRow[]): readonly SampleRow[] {
  const rest = rows.filter((row) => !startsLikeComment(row))
  return rest.length > 0 ? rest : rows
}

/** The row width that accounts for the most cells, so that a short table outweighs a long preamble. */
export function usualWidth(rows: readonly SampleRow[]): number {
  const weights = new Map<number, number>()
  for (const { cells } of rows) weights.set(cells.length, (weights.get(cells.length) ?? 0) + cells.length - 1)
  return [...weights].reduce((best, entry) => (entry[1] > best[1] ? entry : best), [1, 0])[0]
}
