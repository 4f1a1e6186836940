import { isDate } from '../cells/dates.ts'
import type { ReadJob } from '../read-job.ts'
import { isValue, JUDGED_COLUMNS, sampleRows, usualWidth, withoutComments } from './sample.ts'
import type { SampleRow } from './sample.ts'

/** In order of preference: commas occur inside cells more often than tabs and semicolons do. */
const CANDIDATES = ['\t', ';', ',', '|', ' ']
const JUDGED_ROWS = 30
/** A score that beats only having no separator. */
const FAINT = 0.001
const HALF_FITTING = 0.5

/** Excel's `sep=;` line, and the number of bytes it takes. */
export function readSepLine(bytes: Uint8Array): { separator: string; length: number } | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 256))
  const match = /^"?sep=([^\r\n"\w.+\x7f-\xff-])"?[,;\t ]*(\r\n?|\n)/i.exec(head)
  return match ? { separator: match[1], length: match[0].length } : undefined
}

function share<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  return items.filter(test).length / Math.max(1, items.length)
}

/** A wrong separator gives rows of uneven width, cuts through quotes, and leaves few numbers and dates. */
function score(separator: string, rows: readonly SampleRow[], lines: readonly string[]): number {
  const width = usualWidth(rows)
  if (width === 1) return 0
  const hasWidth = (row: SampleRow) => row.cells.length === width
  const first = rows.findIndex(hasWidth)
  const table = rows.slice(first)
  const cells = table.slice(0, JUDGED_ROWS).flatMap((row) => row.cells.slice(0, JUDGED_COLUMNS))
  const values = share(cells, isValue)
  const evenness = table.length > 1 || rows.length === 1 ? share(table, hasWidth) : 0

  const underOneWord = rows[0].cells.length === 1 && !rows[1].afterBlank
  // One column of "1,5" or "3 May 2024", or of sentences, beneath its name.
  if (underOneWord && (share(lines.slice(1), isValue) > 0.8 || evenness < (values > 0 ? 0.6 : 1))) return 0
  if (separator === ' ') {
    const isAligned = lines.length > 1 && share(lines, (line) => /\S {2,}\S/.test(line)) > 0.5
    const isAddresses = underOneWord && values < 1 && table[0].cells.some(isValue)
    const hasValueColumn = values * Math.min(width, JUDGED_COLUMNS) >= 0.5
    const isTimes = share(lines.slice(1), isDate) > 0.8
    if (evenness < 0.6 || isAddresses || isTimes || !(hasValueColumn || isAligned)) return 0
  }
  const brokenQuotes = share(cells, (cell) => cell.startsWith('"') !== cell.endsWith('"'))
  // A line that this separator cannot split, directly above data, may be a header that another one splits.
  const isUnderOneCell = !table[0].afterBlank && rows.slice(0, first).at(-1)?.cells.length === 1
  const missesHeader = isUnderOneCell && table[0].cells.slice(0, JUDGED_COLUMNS).some(isValue)
  const fit = share(rows, hasWidth) + values / 2 - brokenQuotes / 2 - (missesHeader ? 0.25 : 0)
  return Math.max(2 * FAINT, separator === ' ' ? fit - 0.2 : fit)
}

/** The likeliest separator, or '' if the file has one column. */
export async function guessSeparator(bytes: Uint8Array, offset: number, job: ReadJob): Promise<string> {
  const lines = withoutComments(sampleRows(bytes, '', offset)).map((row) => row.cells[0])
  let best = { separator: '', score: 0 }
  for (const separator of CANDIDATES) {
    // Runs of spaces include tabs, so they would fit a tab-separated file too.
    if (separator === ' ' && best.separator === '\t' && best.score >= HALF_FITTING) break
    await job.pacer.checkpoint()
    const rows = withoutComments(sampleRows(bytes, separator, offset))
    // With no rows at all, the first has a fault in its quotes, which the reader should get to report.
    const points =
      rows.length > 0 ? score(separator, rows, lines) : Number(lines[0]?.includes(separator)) * FAINT
    if (points > best.score) best = { separator, score: points }
  }
  return best.separator
}
