// A number or date column: fill what is missing, then scale.
import { CoppiceError } from '../../core/errors.ts'
import { sumOf } from '../../core/vectors.ts'
import { quote } from '../../core/words.ts'
import { isNumeric } from '../../table/column.ts'
import type { Column, NumericColumn } from '../../table/column.ts'
import { presentLabelsOf } from '../../table/labels.ts'
import { quantile, sortedPresent, summarise } from '../../table/summary.ts'
import type { Summary } from '../../table/summary.ts'
import type { Table } from '../../table/table.ts'
import type { FittedColumn } from './fit-preparation.ts'
import { checkFinite, LARGEST_VALUE } from './preparation.ts'
import type { NumberRecipe, Reader } from './preparation.ts'
import { scaleSummary } from './scaling.ts'
import type { FitScaling } from './scaling.ts'

export interface NumberPlan {
  /** Without one, a missing value stays missing. */
  readonly impute?: keyof typeof fills
  readonly fillValue?: number
  readonly scale?: FitScaling
}

/** The smallest, if several tie. */
function mostFrequent(sorted: Float64Array): number {
  let [best, longest, start] = [sorted[0], 0, 0]
  for (let end = 1; end <= sorted.length; end++) {
    if (sorted[end] === sorted[start]) continue
    if (end - start > longest) [best, longest] = [sorted[start], end - start]
    start = end
  }
  return best
}

const fills = {
  mean: (_, { mean }) => mean,
  median: (values) => quantile(sortedPresent(values), 0.5),
  most_frequent: (values) => mostFrequent(sortedPresent(values)),
  constant: (_, __, fillValue) => fillValue,
} satisfies Record<string, (values: Float64Array, summary: Summary, fillValue: number) => number>

export function numberReader(recipe: NumberRecipe, values: Float64Array): Reader {
  const { offset, divisor } = recipe
  const fill = recipe.fill ?? NaN
  let isAsGiven: boolean | undefined
  const read = (into: Float64Array) => {
    isAsGiven ??= offset === 0 && divisor === 1 && !Number.isNaN(sumOf(values))
    if (isAsGiven) return into.set(values)
    for (let row = 0; row < values.length; row++) {
      into[row] = ((Number.isNaN(values[row]) ? fill : values[row]) - offset) / divisor
    }
  }
  return Object.assign(read, { scaled: { values, scaling: [fill, offset, divisor] as const } })
}

/** Nothing, if every value is missing. */
export function fitNumbers(
  column: NumericColumn,
  plan: NumberPlan,
  table: Table,
  given = summarise(column.values),
): FittedColumn | undefined {
  const { name, values } = column
  if (given.count === 0) return undefined
  if (Math.max(-given.min, given.max) > LARGEST_VALUE) checkFinite(name, values, table.lineage.rows)
  const missing = values.length - given.count
  const fill = plan.impute ? fills[plan.impute](values, given, plan.fillValue ?? 0) : null
  const filled =
    missing > 0 && fill !== null ? values.map((value) => (Number.isNaN(value) ? fill : value)) : values
  const summary = filled === values ? given : summarise(filled)
  const scaling = plan.scale?.(summary, filled) ?? { offset: 0, divisor: 1 }
  const isDate = column.type === 'date'
  const recipe: NumberRecipe = { kind: 'number', column: name, isDate, fill, summary, ...scaling }
  const isReady = filled === values && !plan.scale
  return {
    recipe,
    readers: [isReady ? (into) => into.set(values) : numberReader(recipe, values)],
    summaries: [scaleSummary(summary, scaling)],
    missing,
    filledWith: plan.impute === 'most_frequent' ? 'most frequent value' : plan.impute,
  }
}

/** The values of a column that held numbers in training. */
export function numbersOf(column: Column, recipe: NumberRecipe, table: Table): Float64Array {
  if (isNumeric(column) && (column.type === 'date') === recipe.isDate) {
    checkFinite(column.name, column.values, table.lineage.rows)
    return column.values
  }
  const { labels } = presentLabelsOf(column)
  // A column with no values at all has no telling type.
  if (labels.length === 0) return new Float64Array(table.rowCount).fill(NaN)
  const example = labels.find((label) => Number.isNaN(Number(label))) ?? labels[0]
  throw new CoppiceError(
    'invalid-data',
    `${quote(column.name)} held ${recipe.isDate ? 'dates' : 'numbers'} in training, ` +
      `but here it is a ${column.type} column, with values such as ${quote(example)}.`,
  )
}
