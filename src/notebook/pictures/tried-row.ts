// A row that somebody makes up for a model, and the typical row that it starts from.
import { ownValue } from '../../core/json.ts'
import type { JsonObject } from '../../core/json.ts'
import { formatNumber } from '../../core/words.ts'
import type { Model } from '../../ml/model.ts'
import { indexOfLargest, LARGEST_VALUE } from '../../ml/prepare/preparation.ts'
import type { Recipe } from '../../ml/prepare/preparation.ts'
import { categoryColumn, isMissingAt, isNumeric, takeRows, textAt } from '../../table/column.ts'
import type { Column, Value } from '../../table/column.ts'
import { spacedRows } from '../../table/spaced-rows.ts'
import { sortedPresent } from '../../table/summary.ts'
import { Table } from '../../table/table.ts'

const ROWS_FOR_MEDIAN = 501

/** The commonest category, or a middling number that some row has. Missing, if most rows are. */
export function typicalValue(recipe: Recipe, table: Table): Value {
  if (recipe.kind === 'text') return ''
  const rows = spacedRows(table.rowCount, ROWS_FOR_MEDIAN)
  const column = takeRows(table.column(recipe.column), rows)
  if (2 * rows.filter((_, row) => isMissingAt(column, row)).length > rows.length) return null
  if (recipe.kind === 'category') return recipe.levels[indexOfLargest(recipe.counts)]
  const sorted = isNumeric(column) ? sortedPresent(column.values) : []
  return sorted[sorted.length >> 1] ?? Number(recipe.summary.mean.toPrecision(recipe.isDate ? 15 : 4))
}

function columnOf(recipe: Recipe, value: unknown, table: Table): Column {
  const { column: name, madeBy } = recipe
  const given = value === undefined ? typicalValue(recipe, table) : value
  if (recipe.kind === 'text')
    return { name, type: 'text', role: 'feature', values: [typeof given === 'string' ? given : null] }
  if (recipe.kind === 'category')
    return { ...categoryColumn(name, [typeof given === 'string' ? given : null]), madeBy }
  const amount = typeof given === 'number' && Math.abs(given) <= LARGEST_VALUE ? given : NaN
  return {
    name,
    type: recipe.isDate ? 'date' : 'number',
    role: 'feature',
    values: Float64Array.of(amount),
    madeBy,
  }
}

/** One row of a model's input columns. A value that is not given is typical of `table`; null is missing. */
export function rowFrom(model: Model, table: Table, values: JsonObject = {}): Table {
  return new Table(
    model.data.preparation.recipes.map((recipe) => columnOf(recipe, ownValue(values, recipe.column), table)),
  )
}

/** "island Biscoe", of a column's first row. */
export function valueInWords(column: Column): string {
  if (isMissingAt(column, 0)) return `${column.name} missing`
  if (column.type === 'text') return `${column.name} empty`
  return `${column.name} ${column.type === 'number' ? formatNumber(column.values[0]) : textAt(column, 0)}`
}
