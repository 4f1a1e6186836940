// Rows that sit in the table without being data: units beneath the header, and totals at the foot.
import { quote } from '../../core/words.ts'
import { isUsualMarker } from '../cells/missing.ts'
import type { ReadJob } from '../read-job.ts'
import { isLineEnd, lineAt } from '../text/lines.ts'
import { isValue, JUDGED_COLUMNS, sampleRows } from './sample.ts'
import type { SampleRow } from './sample.ts'

const UNIT =
  /^([([].{1,20}[)\]]|.{0,3}[\p{Sc}%°/²³].{0,5}|[kcmµμn]?[gmlsVWJN]|h|min|pp[mb]|years?|days?|USD|EUR|-)$/u
const TOTAL = /^((grand )?totals?|sum|summe|gesamt|合计|合計):?$/i
const TAIL_BYTES = 2 ** 14

/** The first row's words that stand over columns of numbers or dates; none if the row holds such a value. */
function wordsOverValues([first, ...rest]: readonly SampleRow[]): string[] {
  const cells = first?.cells.slice(0, JUDGED_COLUMNS) ?? []
  if (cells.some(isValue)) return []
  return cells.filter((cell, column) => {
    const below = rest.map((row) => row.cells[column] ?? '').filter((text) => !isUsualMarker(text))
    return !isUsualMarker(cell) && below.length > 0 && below.every(isValue)
  })
}

/** A dash says "no unit", unless the rows below use it for a missing value. */
function startsWithDashes([first, ...rest]: readonly SampleRow[]): boolean {
  const below = rest.flatMap((row) => row.cells.slice(0, JUDGED_COLUMNS))
  const isDashes = first.cells.length > 1 && first.cells.every((cell) => cell === '' || cell === '-')
  return isDashes && !below.includes('-') && below.some(isValue)
}

/** The line that Markdown and database shells draw beneath a header. */
function startsWithRule([first, second]: readonly SampleRow[]): boolean {
  const isRule = (row?: SampleRow) => row?.cells.every((cell) => /^([-=:+]{3,})?$/.test(cell)) ?? false
  return isRule(first) && !isRule(second)
}

export function startsWithUnits(rows: readonly SampleRow[]): boolean {
  const mayBeUnits = rows[0]?.cells.every((cell) => cell === '' || UNIT.test(cell))
  if (!mayBeUnits || rows[0].cells.some(isValue)) return false
  return wordsOverValues(rows).length > 0 || startsWithDashes(rows)
}

export function startsWithSubheader(rows: readonly SampleRow[]): boolean {
  return (
    startsWithUnits(rows) || startsWithRule(rows) || (rows.length > 3 && wordsOverValues(rows).length > 1)
  )
}

export async function warnOfTotals(
  bytes: Uint8Array,
  separator: string,
  skipLines: readonly number[],
  job: ReadJob,
): Promise<void> {
  const floor = Math.max(0, bytes.length - TAIL_BYTES)
  let start = bytes.length
  while (start > floor && isLineEnd(bytes[start - 1])) start--
  while (start > floor && !isLineEnd(bytes[start - 1])) start--
  const cells = start > floor ? (sampleRows(bytes, separator, start)[0]?.cells ?? []) : []
  await warnOfTotalRow(cells, () => lineAt(bytes, start, job), skipLines, job)
}

/** The row is kept, since a label alone proves nothing; the remedy leaves it out. */
export async function warnOfTotalRow(
  cells: readonly string[],
  findLine: () => number | Promise<number>,
  skipLines: readonly number[],
  job: ReadJob,
): Promise<void> {
  const label = cells.find(Boolean) ?? ''
  if (!TOTAL.test(label) || !cells.some(isValue)) return
  const line = await findLine()
  if (skipLines.includes(line)) return
  job.warn('total-row', `Line ${line} is labelled ${quote(label)}. It was kept, but may sum up the others.`, {
    label: 'Leave it out',
    params: { skipLines: [...skipLines, line] },
  })
}
