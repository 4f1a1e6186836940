// Picks rows as `Table.take` does, but in slices. A row of −1 gives a missing value.
import type { Pacer } from '../core/pacer.ts'
import { inSlices } from '../core/slices.ts'
import { MISSING_CODE } from './column.ts'
import type { Column } from './column.ts'
import type { RowSplit } from './split-rows.ts'
import { Table } from './table.ts'

export async function takeCodes(source: Int32Array, rows: Int32Array, pacer: Pacer): Promise<Int32Array> {
  const codes = new Int32Array(rows.length)
  await inSlices(pacer, rows.length, (from, to) => {
    for (let at = from; at < to; at++) codes[at] = rows[at] < 0 ? MISSING_CODE : source[rows[at]]
  })
  return codes
}

export async function takeNumbers(
  source: Float64Array,
  rows: Int32Array,
  pacer: Pacer,
): Promise<Float64Array> {
  const values = new Float64Array(rows.length)
  await inSlices(pacer, rows.length, (from, to) => {
    for (let at = from; at < to; at++) values[at] = rows[at] < 0 ? NaN : source[rows[at]]
  })
  return values
}

export async function takeStrings(
  source: readonly (string | null)[],
  rows: Int32Array,
  pacer: Pacer,
): Promise<(string | null)[]> {
  const strings: (string | null)[] = []
  strings.length = rows.length
  await inSlices(pacer, rows.length, (from, to) => {
    for (let at = from; at < to; at++) strings[at] = rows[at] < 0 ? null : source[rows[at]]
  })
  return strings
}

export async function takeColumn(column: Column, rows: Int32Array, pacer: Pacer): Promise<Column> {
  if (column.type === 'category') return { ...column, codes: await takeCodes(column.codes, rows, pacer) }
  if (column.type === 'text') return { ...column, values: await takeStrings(column.values, rows, pacer) }
  return { ...column, values: await takeNumbers(column.values, rows, pacer) }
}

export async function takeTable(table: Table, rows: Int32Array, pacer: Pacer): Promise<Table> {
  const data: Column[] = []
  for (const column of table.data) data.push(await takeColumn(column, rows, pacer))
  const { source, rows: known } = table.lineage
  return new Table(data, { lineage: { source, rows: known ? await takeCodes(known, rows, pacer) : rows } })
}

/** The rows that pass a test and those that do not, each in order. */
export async function partitionRows(
  rowCount: number,
  isKept: (row: number) => boolean,
  pacer: Pacer,
): Promise<RowSplit> {
  const kept = new Int32Array(rowCount)
  const held = new Int32Array(rowCount)
  let keptCount = 0
  await inSlices(pacer, rowCount, (from, to) => {
    for (let row = from; row < to; row++) {
      if (isKept(row)) kept[keptCount++] = row
      else held[row - keptCount] = row
    }
  })
  return { kept: kept.slice(0, keptCount), held: held.slice(0, rowCount - keptCount) }
}
