import { listWords } from '../../core/words.ts'
import { columnLength } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import type { Reading, ReadJob } from '../read-job.ts'
import type { ColumnChoices } from '../read-options.ts'
import type { TypedColumn } from './column-job.ts'
import { isIdentifier } from './identifiers.ts'

/** Gives each column its role and gathers the choices. `typed` has a gap for each empty, unnamed column. */
export async function finishColumns(
  typed: readonly (TypedColumn | undefined)[],
  headers: readonly string[],
  job: ReadJob,
): Promise<Reading> {
  const kept = typed.filter((entry) => entry !== undefined)
  if (kept.length === 0) throw job.unreadable('is empty.')
  const gaps = typed
    .slice(0, typed.findLastIndex(Boolean))
    .flatMap((entry, at) => (entry ? [] : String(at + 1)))
  if (gaps.length > 0) {
    job.warn('empty-columns', `Columns with no name and no values were left out: number ${listWords(gaps)}.`)
  }

  const rowCount = columnLength(kept[0].column)
  const data: Column[] = []
  const columns: [string, ColumnChoices][] = []
  for (const [index, entry] of typed.entries()) {
    if (!entry) continue
    const { column, choices } = entry
    const setting = { header: headers[index], isFirst: data.length === 0, columnCount: kept.length }
    const role = entry.job.choices.role ?? (isIdentifier(column, rowCount, setting) ? 'meta' : 'feature')
    data.push({ ...column, role })
    columns.push([column.name, { type: column.type, role, ...choices }])
    await job.pacer.checkpoint()
  }

  const missing = job.options.missing ?? [...new Set(kept.flatMap(({ choices }) => choices.missing ?? []))]
  const dateOrder = job.options.dateOrder ?? kept.find(({ choices }) => choices.dateOrder)?.choices.dateOrder
  return { data, choices: { missing, ...(dateOrder && { dateOrder }), columns: Object.fromEntries(columns) } }
}
