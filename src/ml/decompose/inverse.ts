import { CoppiceError } from '../../core/errors.ts'
import { checkTableSize } from '../../core/limits.ts'
import { quote } from '../../core/words.ts'
import { hasMissing, numberColumn } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import { freeName, Table } from '../../table/table.ts'
import { checkFinite, featuresOf, unscale } from '../prepare/preparation.ts'
import type { Preparation } from '../prepare/preparation.ts'

function componentIn(table: Table, name: string): Float64Array {
  const column = table.column(name)
  if (column.type !== 'number' || hasMissing(column))
    throw new CoppiceError('invalid-data', `${quote(name)} must hold a number in every row.`)
  checkFinite(name, column.values, table.lineage.rows)
  return column.values
}

/** Turns a table's first `count` components into a column for each feature, with any scaling undone. */
export async function invertComponents(
  table: Table,
  count: number,
  preparation: Preparation,
  inverse: (components: readonly Float64Array[]) => Promise<readonly Float64Array[]>,
): Promise<Table> {
  const features = featuresOf(preparation)
  checkTableSize('The restored table', table.rowCount, features.length)
  const restored = await inverse(
    Array.from({ length: count }, (_, index) => componentIn(table, `component${index + 1}`)),
  )
  const taken = new Set<string>()
  const columns = features.map((feature, index): Column => {
    const name = taken.has(feature.name) ? freeName(feature.name, (other) => taken.has(other)) : feature.name
    taken.add(name)
    const values = restored[index]
    for (let row = 0; row < values.length; row++) values[row] = unscale(feature, values[row])
    const isDate = feature.recipe.kind === 'number' && feature.recipe.isDate
    return isDate ? { name, role: 'feature', type: 'date', values } : numberColumn(name, values)
  })
  return new Table(columns, { lineage: table.lineage })
}
