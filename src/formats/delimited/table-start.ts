// The guesses about a table's first rows, with their warnings. Text files and sheets share them.
import { formatCount, listWords, plural, quote } from '../../core/words.ts'
import type { ReadJob } from '../read-job.ts'
import { findTableStart } from './header.ts'
import { startsWithSubheader } from './odd-rows.ts'
import type { SampleRow } from './sample.ts'
import { stackedHeader } from './stacked-header.ts'

/** The line of the row at an offset. */
type LineOf = (offset: number) => number | Promise<number>

/** "line 3", or "lines 3, 7 and 12 more" if `lines` are only the first of `count`. */
export function nameLines(lines: readonly number[], count = lines.length): string {
  const more = count > lines.length ? [`${formatCount(count - lines.length)} more`] : []
  return `${count === 1 ? 'line' : 'lines'} ${listWords([...lines.map(String), ...more])}`
}

/** The offset of the table's first row, and whether that is a header. */
export async function guessTableStart(
  rows: readonly SampleRow[],
  separator: string,
  lineOf: LineOf,
  job: ReadJob,
): Promise<{ offset: number; isHeader: boolean }> {
  await job.pacer.checkpoint()
  const { row, isHeader } = findTableStart(rows)
  const { offset, cells } = rows[row]
  if (row > 0) {
    const headerRow = await lineOf(rows[0].offset)
    job.warn(
      'skipped-preamble',
      `The table starts on line ${await lineOf(offset)}. Left out above it: ` +
        `${plural(row, 'line')}, starting with ${quote(rows[0].cells.filter(Boolean).join(separator))}.`,
      { label: `Use line ${headerRow} as the header`, params: { headerRow } },
    )
  }
  if (job.options.headerRow === 0) return { offset, isHeader: false }
  if (!isHeader) {
    job.warn(
      'no-header',
      `The first row, ${quote(cells.join(separator))}, looks like data, so the columns were given numbered names.`,
      { label: 'Use it as the header', params: { headerRow: await lineOf(offset) } },
    )
  }
  return { offset, isHeader }
}

async function guessSubheader(sample: readonly SampleRow[], lineOf: LineOf, job: ReadJob): Promise<number[]> {
  if (!startsWithSubheader(sample)) return []
  const line = await lineOf(sample[0].offset)
  const words = listWords(sample[0].cells.filter(Boolean).map(quote), 'and', 4)
  job.warn('skipped-subheader', `Line ${line} was left out, as units or a second header: ${words}.`, {
    label: 'Keep it',
    params: { skipLines: [] },
  })
  return [line]
}

/** The names, and the lines to leave out, chosen or guessed. `sample` starts beneath the header's `cells`. */
export async function completeHeader(
  cells: string[],
  sample: readonly SampleRow[],
  lineOf: LineOf,
  job: ReadJob,
): Promise<{ names: string[]; skipLines: readonly number[] }> {
  const chosen = job.options.skipLines
  const stacked = stackedHeader(cells, sample)
  if (!stacked) return { names: cells, skipLines: chosen ?? (await guessSubheader(sample, lineOf, job)) }
  const lines: number[] = []
  for (const { offset } of sample.slice(0, stacked.extraRows)) lines.push(await lineOf(offset))
  if (chosen) return { names: chosen.includes(lines[0]) ? stacked.names : cells, skipLines: chosen }
  job.warn(
    'stacked-header',
    `The header goes on in ${nameLines(lines)}, which gives names such as ${quote(stacked.names.findLast(Boolean))}.`,
    { label: 'Read it as data', params: { skipLines: [] } },
  )
  return { names: stacked.names, skipLines: lines }
}
