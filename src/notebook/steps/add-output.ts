// How a model's columns join the table that they were made from.
import { limits } from '../../core/limits.ts'
import type { Model } from '../../ml/model.ts'
import { columnsOf } from '../../ml/prepare/preparation.ts'
import type { Column } from '../../table/column.ts'
import { freeName } from '../../table/table.ts'
import type { Table } from '../../table/table.ts'

/** New features replace those they were made from, which stay on as `meta`. */
export function withOutput(table: Table, output: Table, model: Model): Table {
  const addsFeatures = output.columns.some(({ role }) => role === 'feature')
  const consumed = new Set(addsFeatures ? columnsOf(model.data.preparation) : [])
  const isTaken = (name: string) => table.has(name) || output.has(name)
  // The newest columns keep the plain names, so that `component1` is always the last step's.
  function retired(column: Column): Column {
    const isReplaced = output.has(column.name)
    const isSpent = consumed.has(column.name) && (column.role === 'feature' || isReplaced)
    return {
      ...column,
      name: isReplaced ? freeName(`${column.name}_before`, isTaken) : column.name,
      role: isSpent ? 'meta' : column.role,
    }
  }
  if (model.data.task !== 'transformation')
    return table.withData([...table.data.map(retired), ...output.data])

  // A transformer's output holds the other columns already. The originals follow, if a table has room for them.
  const all = [...output.data, ...table.data.filter(({ name }) => consumed.has(name)).map(retired)]
  const fits = all.length <= limits.columns && all.length * table.rowCount <= limits.tableCells
  return table.withData(fits ? all : output.data)
}
