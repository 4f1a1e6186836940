import { CoppiceError } from '../../../core/errors.ts'
import { Pacer } from '../../../core/pacer.ts'
import { aggregateFunctions, suits } from '../../../core/shaping-terms.ts'
import type { ParamValues } from '../../../core/params.ts'
import { plural, quote } from '../../../core/words.ts'
import type { Column } from '../../../table/column.ts'
import { groupBy } from '../../../table/group-by.ts'
import type { Aggregate } from '../../../table/group-by.ts'
import type { Table } from '../../../table/table.ts'
import type { RunStep } from '../../step.ts'
import { itemsOf } from './items.ts'
import type { Item } from './items.ts'
import { plainNames, shaped } from './results.ts'
import type { groupParams } from './row-params.ts'

/** Without a column, `count` counts rows and the others apply to every number that is no key and not `meta`. */
function aggregatesOf(item: Item, table: Table, keys: readonly Column[]): Aggregate[] {
  const kind = item.term('function', aggregateFunctions)
  const name = item.has('name') ? item.text('name') : undefined
  if (!item.has('column')) {
    if (kind === 'count') return [{ function: kind, name }]
    return table.data
      .filter((column) => column.type === 'number' && column.role !== 'meta' && !keys.includes(column))
      .map((column) => ({ function: kind, column, name: name && `${column.name}_${name}` }))
  }
  const column = table.column(item.text('column'))
  if (
    suits(
      aggregateFunctions.find(({ value }) => value === kind)!,
      column.type,
    )
  )
    return [{ function: kind, column, name }]
  throw new CoppiceError(
    'invalid-parameter',
    `${quote(kind)} needs numbers, but ${quote(column.name)} is a ${column.type} column.`,
  )
}

export function aggregatesIn(
  table: Table,
  params: ParamValues<typeof groupParams>,
  keys: readonly Column[],
): Aggregate[] {
  return itemsOf('GroupBy: aggregates', params.aggregates, ['function', 'column', 'name']).flatMap((item) =>
    aggregatesOf(item, table, keys),
  )
}

export const run: RunStep<typeof groupParams> = async ({ params, inputs, signal }) => {
  const table = inputs.table()
  const keys = params.keys
    ? [...new Set(params.keys)].map((name) => table.column(name))
    : table.data.filter(({ type }) => type === 'category').slice(0, 1)
  const aggregates = aggregatesIn(table, params, keys)
  if (keys.length + aggregates.length === 0)
    throw new CoppiceError('invalid-parameter', 'Choose a column to group by, or add a summary.')
  const result = await groupBy(table, keys, aggregates, new Pacer(signal))
  const by = keys.length > 0 ? ` by ${plainNames(keys)}` : ''
  return shaped(result, `${plural(table.rowCount, 'row')} in ${plural(result.rowCount, 'group')}${by}`, {
    keys: keys.map(({ name }) => name),
  })
}
