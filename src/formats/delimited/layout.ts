import { CoppiceError } from '../../core/errors.ts'
import { limits } from '../../core/limits.ts'
import { formatCount, plural, quote } from '../../core/words.ts'
import type { ReadJob } from '../read-job.ts'
import { lineAt, startOfLine } from '../text/lines.ts'
import { Cursor, QUOTE } from './cursor.ts'
import { commentedNames, findTableStart } from './header.ts'
import { sampleRows } from './sample.ts'
import type { SampleRow } from './sample.ts'
import { guessSeparator, readSepLine } from './separator.ts'

export interface Layout {
  readonly separator: string
  /** The header's line, or 0. */
  readonly headerRow: number
  /** One for each column; '' where the file gives none. */
  readonly names: readonly string[]
  /** Every row needs this many cells. Unnamed columns after them may come from trailing separators. */
  readonly required: number
  /** The offset of the first row of data. */
  readonly dataStart: number
  readonly sample: readonly SampleRow[]
}

/** R writes no name, not even an empty one, above its row names. */
function hasRowNames(
  bytes: Uint8Array,
  separator: string,
  named: number,
  rows: readonly SampleRow[],
): boolean {
  const isOneWider =
    rows.every(({ cells }) => cells.length === named + 1) && rows.some((row) => row.cells[named])
  const areMarked = /\s/.test(separator) || rows.every((row) => bytes[row.offset] === QUOTE)
  return (
    rows.length > 1 &&
    isOneWider &&
    areMarked &&
    new Set(rows.map((row) => row.cells[0])).size === rows.length
  )
}

/** The offset of the table's first row, and whether that is a header. */
async function guessStart(bytes: Uint8Array, separator: string, top: number, job: ReadJob) {
  let rows = sampleRows(bytes, separator, top)
  if (rows.length === 0) {
    // The sample ends at a fault, or holds only blank lines; find out which.
    const cursor = new Cursor(bytes, separator, top)
    while (!cursor.atEnd && rows.length === 0) {
      const offset = cursor.position
      if (cursor.row(limits.columns).some(Boolean))
        rows = [{ offset, cells: ['?'], filled: 1, afterBlank: true }]
      await job.pacer.checkpoint()
    }
    if (rows.length === 0) throw job.unreadable('is empty.')
  }
  await job.pacer.checkpoint()
  const { row, isHeader } = findTableStart(rows)
  const { offset, cells } = rows[row]
  if (row > 0) {
    const headerRow = await lineAt(bytes, rows[0].offset, job)
    job.warn(
      'skipped-preamble',
      `The table starts on line ${await lineAt(bytes, offset, job)}. Left out above it: ` +
        `${plural(row, 'line')}, starting with ${quote(rows[0].cells.filter(Boolean).join(separator))}.`,
      { label: `Use line ${headerRow} as the header`, params: { headerRow } },
    )
  }
  if (job.options.headerRow === 0) return { offset, isHeader: false }
  if (!isHeader) {
    job.warn(
      'no-header',
      `The first row, ${quote(cells.join(separator))}, looks like data, so the columns were given numbered names.`,
      { label: 'Use it as the header', params: { headerRow: await lineAt(bytes, offset, job) } },
    )
  }
  return { offset, isHeader }
}

async function chosenHeaderOffset(bytes: Uint8Array, line: number, job: ReadJob): Promise<number> {
  const offset = await startOfLine(bytes, line, job)
  if (offset < bytes.length) return offset
  throw new CoppiceError(
    'invalid-parameter',
    `${job.subject} ends before line ${line}, which headerRow names.`,
  )
}

export async function findLayout(bytes: Uint8Array, job: ReadJob): Promise<Layout> {
  const { headerRow: chosenRow, separator: chosenSeparator } = job.options
  const sepLine = readSepLine(bytes)
  const top = chosenRow ? await chosenHeaderOffset(bytes, chosenRow, job) : (sepLine?.length ?? 0)
  const separator = chosenSeparator ?? sepLine?.separator ?? (await guessSeparator(bytes, top, job))
  const { offset, isHeader } = chosenRow
    ? { offset: top, isHeader: true }
    : await guessStart(bytes, separator, top, job)

  const cursor = new Cursor(bytes, separator, offset)
  const firstRow = cursor.row(limits.columns + 2)
  if (firstRow.length > limits.columns + Number(firstRow.at(-1) === '')) {
    throw new CoppiceError(
      'limit-exceeded',
      `${job.subject} has more than ${formatCount(limits.columns)} columns, the limit, ` +
        `on line ${await lineAt(bytes, offset, job)}.`,
    )
  }
  await job.pacer.checkpoint()
  const dataStart = isHeader ? cursor.position : offset
  const sample = sampleRows(bytes, separator, dataStart)
  const headerRow = isHeader ? await lineAt(bytes, offset, job) : 0
  const given = bytes[offset] === QUOTE ? firstRow : commentedNames(firstRow, separator)
  const names = isHeader ? given.map((name) => name.trim()) : firstRow.map(() => '')
  if (isHeader && hasRowNames(bytes, separator, names.length, sample)) names.unshift('')
  const required = (isHeader ? names : firstRow).findLastIndex(Boolean) + 1
  return { separator, headerRow, names, required, dataStart, sample }
}
