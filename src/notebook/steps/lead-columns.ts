import { numberColumn } from '../../table/column.ts'
import { freeName } from '../../table/table.ts'
import type { Table } from '../../table/table.ts'

/** Puts some figures about each row before a table's own columns, under names that are free. */
export function withLeadColumns(table: Table, figures: Readonly<Record<string, ArrayLike<number>>>): Table {
  const lead = Object.entries(figures).map(([wanted, values]) =>
    numberColumn(
      freeName(wanted, (name) => table.has(name)),
      Float64Array.from(values),
      'meta',
    ),
  )
  return table.withData([...lead, ...table.data])
}
