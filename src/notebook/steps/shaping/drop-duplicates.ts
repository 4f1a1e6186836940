import { Pacer } from '../../../core/pacer.ts'
import { withoutDuplicates } from '../../../table/duplicates.ts'
import { groupRows } from '../../../table/groups.ts'
import type { RunStep } from '../../step.ts'
import { parted } from './results.ts'
import type { duplicateParams } from './row-params.ts'

export const run: RunStep<typeof duplicateParams> = async ({ params, inputs, signal }) => {
  const table = inputs.table()
  const pacer = new Pacer(signal)
  const keys = params.columns?.length ? params.columns.map((name) => table.column(name)) : table.data
  const rows = await withoutDuplicates(await groupRows(keys, table.rowCount, pacer), params.keep, pacer)
  const result = await parted(table, rows, pacer)
  return rows.held.length > 0 ? result : { ...result, headline: `No duplicates: ${result.headline}` }
}
