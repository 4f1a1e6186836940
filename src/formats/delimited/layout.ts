import { CoppiceError } from '../../core/errors.ts'
import { limits } from '../../core/limits.ts'
import { formatCount } from '../../core/words.ts'
import { BYTES_PER_SLICE } from '../read-job.ts'
import type { ReadJob } from '../read-job.ts'
import { isLineEnd, lineAt, startsOfLines } from '../text/lines.ts'
import { Cursor, QUOTE, SPACE } from './cursor.ts'
import { commentedNames } from './header.ts'
import { sampleRows } from './sample.ts'
import type { SampleRow } from './sample.ts'
import { guessSeparator, readSepLine } from './separator.ts'
import { completeHeader, guessTableStart } from './table-start.ts'

const SEPARATOR_BYTES = new TextEncoder().encode(',;|')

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
  readonly skipLines: readonly number[]
  /** Where those lines start, in ascending order. */
  readonly skipOffsets: readonly number[]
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

/** The start of the first line, from `from` on, that holds more than spaces and separators. */
async function firstFilledLine(bytes: Uint8Array, from: number, job: ReadJob): Promise<number> {
  let lineStart = from
  for (let at = from; at < bytes.length; at++) {
    if (isLineEnd(bytes[at])) lineStart = at + 1
    else if (bytes[at] > SPACE && !SEPARATOR_BYTES.includes(bytes[at])) return lineStart
    if (at % BYTES_PER_SLICE === 0) await job.pacer.checkpoint()
  }
  throw job.unreadable('is empty.')
}

export async function findLayout(bytes: Uint8Array, job: ReadJob): Promise<Layout> {
  const { headerRow: chosenRow, separator: chosenSeparator } = job.options
  const sepLine = readSepLine(bytes)
  const top = chosenRow
    ? (await startsOfLines(bytes, [chosenRow], job))[0]
    : await firstFilledLine(bytes, sepLine?.length ?? 0, job)
  const separator = chosenSeparator ?? sepLine?.separator ?? (await guessSeparator(bytes, top, job))
  const lineOf = (offset: number) => lineAt(bytes, offset, job)
  const rows = chosenRow ? [] : sampleRows(bytes, separator, top)
  const { offset, isHeader } =
    rows.length > 0
      ? await guessTableStart(rows, separator, lineOf, job)
      : { offset: top, isHeader: chosenRow !== 0 }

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
  const { names, skipLines } = isHeader
    ? await completeHeader(
        given.map((name) => name.trim()),
        sample,
        lineOf,
        job,
      )
    : { names: firstRow.map(() => ''), skipLines: job.options.skipLines ?? [] }
  if (isHeader && hasRowNames(bytes, separator, names.length, sample)) {
    names.unshift('')
    job.warn('row-names', 'The header is one name short, so the first column was taken to hold row names.')
  }
  const required = (isHeader ? names : firstRow).findLastIndex(Boolean) + 1
  const skipOffsets = await startsOfLines(bytes, skipLines, job)
  return { separator, headerRow, names, required, dataStart, skipLines, skipOffsets, sample }
}
