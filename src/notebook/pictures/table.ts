import type { Pacer } from '../../core/pacer.ts'
import { formatCount } from '../../core/words.ts'
import { textAt } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import type { Table } from '../../table/table.ts'
import { numberFormat } from './cell-numbers.ts'
import { distributionOf } from './distribution.ts'
import { gridPicture, widthFor } from './grid.ts'
import type { Grid, GridColumn, TablePicture } from './grid.ts'
import type { ResultSource } from './source.ts'

const LONGEST_TEXT = 2000
// Widths and decimals are judged from rows spread over the table: this many cells, and at most so many rows.
const JUDGED = { cells: 100_000, rows: 200 }
const NARROWEST = { number: 112, category: 124, date: 176, text: 160 }
const WIDEST = 300

export function textCell(column: Column, row: number): { text: string } | null {
  const text = textAt(column, row)
  if (text === null) return null
  if (column.type === 'date') return { text: text.replace('T', ' ').replace(/(\.000)?Z$/, '') }
  return { text: text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text }
}

function gridColumn(data: Column, judged: readonly number[], isNew: boolean, pacer: Pacer): GridColumn {
  const { name, type, role } = data
  const format = numberFormat(type === 'number' ? judged.map((row) => data.values[row]) : [])
  function cell(row: number) {
    const exact = textCell(data, row)
    if (!exact || data.type !== 'number') return exact
    const text = format(data.values[row])
    return Number(text) === data.values[row] ? { text } : { text, whole: exact.text }
  }
  const kind = role === 'feature' ? type : `${type} · ${role}`
  const longest = Math.max(0, ...judged.map((row) => cell(row)?.text.length ?? 0))
  const letters = Math.max(name.length + 1, kind.length * 0.8, longest)
  return {
    data,
    cell,
    width: widthFor(letters, type === 'number' ? longest : 0, NARROWEST[type], WIDEST),
    heading: async () => ({
      name,
      kind,
      isNew,
      isNumber: type === 'number',
      sortKey: name,
      distribution: await distributionOf(data, pacer),
    }),
  }
}

const cellsOf = (column: Column) => (column.type === 'category' ? column.codes : column.values)

/** The columns that a step has added or rewritten. A step that picks rows copies every column, which is no news. */
function newColumns(table: Table, input: Table): Column[] {
  const isKept = (column: Column) =>
    input.has(column.name) && cellsOf(input.column(column.name)) === cellsOf(column)
  return table.data.filter(
    table.data.some(isKept) ? (column) => !isKept(column) : ({ name }) => !input.has(name),
  )
}

async function gridOf({ result, inputs, pacer, hasInput }: ResultSource): Promise<Grid> {
  const table = result.outputs.table as Table
  const { data, rowCount } = table
  const made = hasInput ? newColumns(table, inputs.table()) : []
  // Where most are new, as in a summary, pointing to them all would hide the few that name the rows.
  const news = new Set(2 * made.length > data.length ? [] : made)
  const count = Math.min(rowCount, JUDGED.rows, Math.ceil(JUDGED.cells / data.length))
  const judged = Array.from({ length: count }, (_, index) => Math.floor((index * rowCount) / count))
  const columns = []
  for (const column of data) {
    columns.push(gridColumn(column, judged, news.has(column), pacer))
    await pacer.checkpoint()
  }
  return {
    rowCount,
    columns,
    news:
      made.length > 0 ? [data.indexOf(made[0]), data.indexOf(made.at(news.size > 0 ? -1 : 0)!)] : undefined,
    corner: { name: 'Row', width: widthFor(0, formatCount(rowCount).length, 52, WIDEST), holdsNames: false },
    rowName: (row) => formatCount(row + 1),
  }
}

export function tablePicture(source: ResultSource): Promise<TablePicture> {
  const only = source.view.only ? source.selectedIn?.(source.result.outputs.table as Table) : undefined
  return gridPicture(source, () => gridOf(source), only)
}
