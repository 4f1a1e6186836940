import { Pacer } from '../../../core/pacer.ts'
import { plural } from '../../../core/words.ts'
import { sortedRows } from '../../../table/sort-rows.ts'
import { takeTable } from '../../../table/take.ts'
import type { RunStep } from '../../step.ts'
import { itemsOf } from './items.ts'
import { shaped } from './results.ts'
import type { sortParams } from './row-params.ts'

export const run: RunStep<typeof sortParams> = async ({ params, inputs, signal }) => {
  const table = inputs.table()
  const pacer = new Pacer(signal)
  const keys = itemsOf('Sort: by', params.by, ['column', 'descending']).map((item) => ({
    column: table.column(item.text('column')),
    descending: item.flag('descending'),
  }))
  const rows = plural(table.rowCount, 'row')
  if (keys.length === 0) return shaped(table, `${rows}, not sorted yet`)
  const order = keys
    .map(({ column, descending }) => column.name + (descending ? ' (descending)' : ''))
    .join(', then ')
  return shaped(
    await takeTable(table, await sortedRows(keys, table.rowCount, pacer), pacer),
    `${rows} sorted by ${order}`,
  )
}
