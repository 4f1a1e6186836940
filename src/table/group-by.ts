import { checkTableSize } from '../core/limits.ts'
import type { Pacer } from '../core/pacer.ts'
import type { AggregateFunction } from '../core/shaping-terms.ts'
import { aggregate } from './aggregate.ts'
import { numberColumn } from './column.ts'
import type { Column } from './column.ts'
import { groupRows, groupSizes } from './groups.ts'
import { sortedRows } from './sort-rows.ts'
import { freeName, Table } from './table.ts'
import { takeColumn, takeTable } from './take.ts'

export interface Aggregate {
  readonly function: AggregateFunction
  /** Without one, it counts rows. */
  readonly column?: Column
  readonly name?: string
}

const COUNTS: readonly AggregateFunction[] = ['count', 'distinct', 'missing']

/** A row for each combination of the keys, in their order. The first aggregate of the target is the new target. */
export async function groupBy(
  table: Table,
  keys: readonly Column[],
  aggregates: readonly Aggregate[],
  pacer: Pacer,
): Promise<Table> {
  const groups = await groupRows(keys, table.rowCount, pacer)
  checkTableSize('The grouped table', groups.count, keys.length + aggregates.length)
  const data: Column[] = []
  for (const key of keys) data.push(await takeColumn(key, groups.firstRows, pacer))
  const order = await sortedRows(
    data.map((column) => ({ column })),
    groups.count,
    pacer,
  )
  const names = new Set(keys.map(({ name }) => name))
  let hasTarget = keys.some(({ role }) => role === 'target')
  for (const { function: kind, column, name: given } of aggregates) {
    const values = column
      ? await aggregate(kind, column, groups, pacer)
      : numberColumn('', new Float64Array(await groupSizes(groups, pacer)))
    const name = freeName(given || (column ? `${column.name}_${kind}` : 'count'), (taken) => names.has(taken))
    const inherited = column && !COUNTS.includes(kind) ? column.role : 'feature'
    const role = inherited === 'target' && hasTarget ? 'meta' : inherited
    if (role === 'target') hasTarget = true
    names.add(name)
    data.push({ ...values, name, role })
  }
  return new Table((await takeTable(new Table(data), order, pacer)).data)
}
