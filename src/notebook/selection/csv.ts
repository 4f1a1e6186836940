import { Pacer } from '../../core/pacer.ts'
import { writeCsv } from '../../formats/write-csv.ts'
import { numberColumn } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import type { RowMask } from '../../table/row-sets.ts'
import { freeName, Table } from '../../table/table.ts'
import { partitionRows, takeTable } from '../../table/take.ts'
import type { Axis, Cloud, Colouring } from '../pictures/shapes.ts'

export async function rowsCsv(table: Table, mask: RowMask): Promise<Blob> {
  const pacer = new Pacer()
  const { kept } = await partitionRows(table.rowCount, (row) => mask[row] === 1, pacer)
  return writeCsv(await takeTable(table, kept, pacer))
}

/** Undoes what was done only to draw: the spreading of categories, and the strip for missing values. */
function axisColumn(places: Float64Array, axis: Axis, usualName: string): Column {
  const { label, categories, isDate, missingBelow = -Infinity } = axis
  const name = label.replace(/^(component\d+) \(.*%\)$/, '$1') || usualName
  if (categories)
    return {
      name,
      role: 'meta',
      type: 'category',
      levels: categories,
      codes: Int32Array.from(places, Math.round),
    }
  const values = places.map((place) => (place < missingBelow ? NaN : place))
  return { name, role: 'meta', type: isDate ? 'date' : 'number', values }
}

function colourColumn(colouring: Colouring): Column {
  const common = { name: colouring.name, role: 'meta' } as const
  if (colouring.kind === 'classes')
    return { ...common, type: 'category', levels: colouring.labels, codes: colouring.codes }
  return { ...common, type: colouring.isDate ? 'date' : 'number', values: colouring.values }
}

/** Each row's number, what names it, its coordinates and its labels. */
export function pointsCsv(table: Table, cloud: Cloud, selected?: RowMask): Promise<Blob> {
  const { x, y, z, xAxis, yAxis, zAxis, colouring } = cloud
  const numbers = Float64Array.from(x, (_, row) => (table.lineage.rows?.[row] ?? row) + 1)
  const places = [
    axisColumn(x, xAxis, 'x'),
    axisColumn(y, yAxis, 'y'),
    ...(z && zAxis ? [axisColumn(z, zAxis, 'z')] : []),
  ]
  // A colouring may leave out a column's rarer values. A model's clusters are in no column of its input.
  const colour =
    colouring &&
    (colouring.name !== 'cluster' && table.has(colouring.name)
      ? table.column(colouring.name)
      : colourColumn(colouring))
  const labels = table.data.filter(
    ({ name, role, type }) => role === 'target' || name === 'cluster' || (role === 'meta' && type === 'text'),
  )
  const isNew = ({ name }: Column, index: number, all: Column[]) =>
    !places.some((place) => place.name === name) && all.findIndex((other) => other.name === name) === index
  const columns = [
    numberColumn('row', numbers),
    ...places,
    ...[...(colour ? [colour] : []), ...labels].filter(isNew),
    ...(selected ? [numberColumn('selected', new Float64Array(selected))] : []),
  ]
  const taken = new Set<string>()
  const named = columns.map((column) => {
    const name = freeName(column.name, (wanted) => taken.has(wanted))
    taken.add(name)
    return { ...column, name }
  })
  return writeCsv(new Table(named))
}
