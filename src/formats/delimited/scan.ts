import { limits, tooMuchData } from '../../core/limits.ts'
import { formatCount, plural, quote } from '../../core/words.ts'
import type { RawColumn } from '../cells/raw-column.ts'
import { BYTES_PER_SLICE, ROWS_PER_SLICE } from '../read-job.ts'
import type { ReadJob } from '../read-job.ts'
import { countLineEnds, isLineEnd, lineAt } from '../text/lines.ts'
import { Cursor } from './cursor.ts'
import type { Layout } from './layout.ts'
import { RowFilter } from './row-filter.ts'
import type { SkippedLines } from './row-filter.ts'
import { Scanner } from './scanner.ts'
import type { ScanPlan } from './scanner.ts'
import { nameLines } from './table-start.ts'

/** At least the number of rows, and as a rule exactly that. Refuses a table over the limit. */
export async function countRows(bytes: Uint8Array, layout: Layout, job: ReadJob): Promise<number> {
  const { dataStart, separator, required } = layout
  const mostRows = Math.floor(limits.tableCells / Math.max(1, required))
  let lines = dataStart < bytes.length && !isLineEnd(bytes[bytes.length - 1]) ? 1 : 0
  await job.inSlices(bytes.length - dataStart, BYTES_PER_SLICE, (from, to) => {
    lines += countLineEnds(bytes, dataStart + from, dataStart + to)
  })
  if (lines * layout.names.length <= limits.tableCells) return lines

  // Blank lines and line breaks inside quotes are no rows, so only an exact count can refuse.
  const cursor = new Cursor(bytes, separator, dataStart)
  const filter = new RowFilter(cursor, layout)
  let rows = 0
  await job.inSlices(bytes.length, BYTES_PER_SLICE, (_, to) => {
    while (cursor.position < to && rows <= mostRows) {
      if (filter.skipsRow()) continue
      filter.measureRow(cursor.position)
      rows++
    }
  })
  if (rows * layout.names.length <= limits.tableCells) return rows
  throw tooMuchData(
    `${job.subject} has ${formatCount(lines)} lines of ${plural(layout.names.length, 'column')}; ` +
      'the limit is 100 million cells.',
  )
}

export async function scan(
  bytes: Uint8Array,
  layout: Layout,
  plan: ScanPlan,
  job: ReadJob,
): Promise<Scanner> {
  const numbers: (Float64Array | null)[] = []
  for (const mode of plan.modes) {
    numbers.push(mode === 'numbers' ? new Float64Array(plan.capacity) : null)
    await job.pacer.checkpoint()
  }
  const scanner = new Scanner(bytes, layout, plan, numbers)
  await job.inSlices(bytes.length, BYTES_PER_SLICE / 4, (_, to) => {
    scanner.scanTo(to)
    job.progress((0.8 * to) / bytes.length)
  })
  return scanner
}

/** Takes a column out of a finished scan. */
export async function rawColumn(scanner: Scanner, column: number, job: ReadJob): Promise<RawColumn> {
  const { rowCount } = scanner
  const fit = <Cells extends Float64Array | Int32Array>(cells: Cells | null) =>
    (cells && cells.length > rowCount ? cells.slice(0, rowCount) : cells) as Cells | null
  const [numbers, codes] = [fit(scanner.numbers[column]), fit(scanner.codes[column])]
  scanner.numbers[column] = scanner.codes[column] = null
  if (codes) {
    await job.inSlices(rowCount, ROWS_PER_SLICE, (from, to) => {
      for (let row = from; row < to; row++) codes[row]--
    })
  }
  return { rowCount, numbers, codes, ...(await scanner.pools[column].decode(job)) }
}

async function listLines(bytes: Uint8Array, skipped: SkippedLines, count: number, job: ReadJob) {
  const offsets = skipped.offsets.slice(0, count)
  const lines: number[] = []
  for (const [index, offset] of offsets.entries()) {
    const from = offsets[index - 1] ?? 0
    lines.push((lines.at(-1) ?? 1) + (await lineAt(bytes.subarray(from), offset - from, job)) - 1)
  }
  return nameLines(lines, count)
}

/** No row is left out or completed without a word. */
export async function warnOfRepairs({ cursor, filter, filledRows }: Scanner, job: ReadJob): Promise<void> {
  const { bytes } = cursor
  const { blanks, notes, trailingBlanks } = filter
  if (blanks.count > trailingBlanks) {
    const lines = await listLines(bytes, blanks, blanks.count - trailingBlanks, job)
    job.warn('empty-rows', `Empty rows were left out: ${lines}.`)
  }
  if (notes.count > 0) {
    const lines = await listLines(bytes, notes, notes.count, job)
    const [example] = new Cursor(bytes, '', notes.offsets[0]).row()
    job.warn('skipped-notes', `Comments and notes, such as ${quote(example)}, were left out: ${lines}.`)
  }
  if (filledRows > 0) {
    job.warn('short-rows', `${plural(filledRows, 'row')} had too few cells; the rest were read as missing.`)
  }
}
