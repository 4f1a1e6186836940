// What "Try a row" shows: a field for each input column, and the model's answer.
import type { JsonObject } from '../../core/json.ts'
import { formatNumber } from '../../core/words.ts'
import type { Model } from '../../ml/model.ts'
import type { Recipe } from '../../ml/prepare/preparation.ts'
import { DAY_MS } from '../../table/calendar.ts'
import { formatDate, isMissingAt, textAt, valueAt } from '../../table/column.ts'
import type { Column, Value } from '../../table/column.ts'
import { labelsOf } from '../../table/labels.ts'
import { pixelColumns } from '../../table/pixels.ts'
import type { Table } from '../../table/table.ts'
import { rankColumns } from './column-plane.ts'
import type { ModelSource } from './source.ts'
import { rowFrom, typicalValue } from './tried-row.ts'

const MOST_IN_TABLE_ORDER = 12
const MOST_SCORES = 3

export interface RowField {
  readonly name: string
  /** What it starts as. A date is epoch milliseconds, and null is missing. */
  readonly value: Value
  readonly levels?: readonly string[]
  /** Of the training values. */
  readonly range?: readonly [low: number, high: number]
  readonly isDate?: boolean
  readonly isText?: boolean
}

export interface RowForm {
  /** Among many, the most telling come first. */
  readonly fields: readonly RowField[]
  /** The fields that form a picture, row by row, and the value of full ink. */
  readonly image?: { readonly side: number; readonly names: readonly string[]; readonly darkest: number }
  readonly rowCount: number
  /** The real row that the values are from: its number in the source table, and its target. */
  readonly origin?: { readonly number: number; readonly truth: string }
}

export interface Answer {
  readonly target: string
  readonly prediction: string
  /** The index of the predicted class's colour. */
  readonly paint?: number
  /** The likeliest first. */
  readonly chances: readonly { readonly label: string; readonly paint: number; readonly value: number }[]
  /** Other targets, how unsure an amount is, or the scores of a classifier without probabilities. */
  readonly notes: readonly string[]
  readonly warnings: readonly string[]
}

function shown(column: Column, row: number, isClass: boolean): string {
  if (isClass) return textAt(column, row) ?? '–'
  const amount = Number(valueAt(column, row))
  return column.type === 'date' && Math.abs(amount) < 8e15
    ? formatDate(amount).split('T')[0]
    : formatNumber(amount)
}

function fieldOf(recipe: Recipe, table: Table, row: number | undefined): RowField {
  const column = table.column(recipe.column)
  const read = recipe.kind === 'number' ? valueAt : textAt
  const realValue = (at: number) => (isMissingAt(column, at) ? null : read(column, at))
  const field = {
    name: recipe.column,
    value: row === undefined ? typicalValue(recipe, table) : realValue(row),
  }
  if (recipe.kind === 'text') return { ...field, isText: true }
  if (recipe.kind === 'category') return { ...field, levels: recipe.levels }
  // An imported network knows nothing of its training values.
  if (recipe.summary.count === 0) return field
  return { ...field, range: [recipe.summary.min, recipe.summary.max], isDate: recipe.isDate }
}

/** Filled in from a training row. Without one it is typical, or for an image, where that would be a smudge, the first. */
export async function rowForm(
  source: Pick<ModelSource, 'model' | 'table' | 'pacer' | 'remember'>,
  wanted?: number,
): Promise<RowForm> {
  const { model, table, remember } = source
  const { preparation, target } = model.data
  const { recipes } = preparation
  const pixels = pixelColumns(recipes.map(({ column }) => table.column(column)))
  const row = [wanted, pixels && 0].find((index) => index !== undefined && index < table.rowCount)
  const fields = new Map(recipes.map((recipe) => [recipe.column, fieldOf(recipe, table, row)]))
  const isRanked = recipes.length > MOST_IN_TABLE_ORDER && !pixels && table.rowCount > 0
  const order = isRanked ? await remember('ranking', '', () => rankColumns(source)) : [...fields.keys()]
  return {
    fields: order.map((name) => fields.get(name)!),
    image: pixels && {
      ...pixels,
      darkest: Math.max(...pixels.names.map((name) => fields.get(name)!.range?.[1] ?? 0)) || 1,
    },
    rowCount: table.rowCount,
    origin:
      row === undefined
        ? undefined
        : {
            number: (table.lineage.rows?.[row] ?? row) + 1,
            truth: shown(table.column(target!.name), row, target!.classes !== undefined),
          },
  }
}

function noteOn(column: Column, isDate: boolean): string {
  const value = Number(valueAt(column, 0))
  if (column.name !== 'std')
    return `${column.name.replace('prediction:', 'Predicted ')}: ${formatNumber(value)}`
  return `Give or take ${isDate ? `${formatNumber(value / DAY_MS, 3)} days` : formatNumber(value, 3)} (one standard deviation).`
}

function scoresInWords(ranked: Answer['chances']): string {
  const best = ranked.slice(0, MOST_SCORES).map(({ label, value }) => `${label}: ${formatNumber(value, 3)}`)
  return `Scores, not probabilities. ${best.join(', ')}.`
}

export async function answerFor(model: Model, table: Table, values: JsonObject): Promise<Answer> {
  const { name, type, classes } = model.data.target!
  const output = await model.predictOrScore(rowFrom(model, table, values))
  const [prediction, ...rest] = output.data
  const labels = classes && table.rowCount > 0 ? labelsOf(table.column(name)).labels : (classes ?? [])
  const perClass = (classes ?? []).slice(0, rest.length).map((label, index) => ({
    label: type === 'date' ? formatDate(Number(label)) : String(label),
    paint: labels.indexOf(label),
    value: Number(valueAt(rest[index], 0)),
  }))
  const ranked = perClass.toSorted((a, b) => b.value - a.value)
  const areScores = rest.at(0)?.name.startsWith('score:')
  const classNotes = areScores ? [scoresInWords(ranked)] : []
  return {
    target: name,
    prediction: shown(prediction, 0, classes !== undefined),
    paint: classes && labels.indexOf(valueAt(prediction, 0)!),
    chances: areScores ? [] : ranked,
    notes: classes ? classNotes : rest.map((column) => noteOn(column, type === 'date')),
    warnings: output.warnings.map(({ message }) => message),
  }
}
