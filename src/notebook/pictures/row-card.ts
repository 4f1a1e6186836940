import { formatNumber } from '../../core/words.ts'
import { textAt, valueAt } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import { pixelColumns } from '../../table/pixels.ts'
import type { Table } from '../../table/table.ts'

const MOST_FIELDS = 9
const LONGEST_TEXT = 120

/** A square image: ink from 0 to 1, row by row. */
export interface Ink {
  readonly side: number
  readonly ink: Float32Array
}

/** What hovering over a point shows. */
export interface RowCard {
  /** From 1, in the source table. */
  readonly number: number
  readonly fields: readonly (readonly [name: string, value: string])[]
  readonly moreFields: number
  readonly image?: Ink
}

function shown(column: Column, row: number): string {
  if (column.type === 'number') return formatNumber(column.values[row], 6)
  return textAt(column, row)?.slice(0, LONGEST_TEXT) ?? '–'
}

export function rowCard(table: Table, row: number): RowCard {
  const pixels = pixelColumns(table.columns)
  const drawn = new Set(pixels?.names)
  const columns = table.data
    .filter(({ name }) => !drawn.has(name))
    .toSorted((a, b) => Number(b.role === 'target') - Number(a.role === 'target'))
  const fields = columns
    .slice(0, pixels ? 3 : MOST_FIELDS)
    .map((column) => [column.name, shown(column, row)] as const)
  const card = {
    number: (table.lineage.rows?.[row] ?? row) + 1,
    fields,
    moreFields: columns.length - fields.length,
  }
  if (!pixels) return card
  const values = Float32Array.from(pixels.names, (name) => Number(valueAt(table.column(name), row)) || 0)
  const darkest = values.reduce((most, value) => Math.max(most, value), 0) || 1
  return { ...card, image: { side: pixels.side, ink: values.map((value) => value / darkest) } }
}
