import type { ReadJob } from '../read-job.ts'
import { isValue, JUDGED_COLUMNS, sampleRows, usualWidth, withoutComments } from './sample.ts'
import type { SampleRow } from './sample.ts'

/** In order of preference: commas occur inside cells more often than tabs and semicolons do. */
const CANDIDATES = ['\t', ';', ',', '|', ' ']
const JUDGED_ROWS = 30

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
  const table = rows.slice(rows.findIndex(hasWidth))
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
    if (evenness < 0.6 || isAddresses || !(hasValueColumn || isAligned)) return 0
  }
  const brokenQuotes = share(cells, (cell) => cell.startsWith('"') !== cell.endsWith('"'))
  const fit = share(rows, hasWidth) + values / 2 - brokenQuotes / 2
  return Math.max(0.01, separator === ' ' ? fit - 0.2 : fit)
}

/** The likeliest separator, or '' if the file has one column. */
export async function guessSeparator(bytes: Uint8Array, offset: number, job: ReadJob): Promise<string> {
  const lines = withoutComments(sampleRows(bytes, '', offset)).map((row) => row.cells[0])
  let best = { separator: '', score: 0 }
  for (const separator of CANDIDATES) {
    await job.pacer.checkpoint()
    const points = score(separator, withoutComments(sampleRows(bytes, separator, offset)), lines)
    if (points > best.score) best = { separator, score: points }
  }
  return best.separator
}
