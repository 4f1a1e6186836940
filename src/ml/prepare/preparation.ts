// A preparation is fitted on the training rows and stored in the model, as plain data.
import { CoppiceError } from '../../core/errors.ts'
import { formatNumber, quote } from '../../core/words.ts'
import type { ColumnSource } from '../../compute/matrix.ts'
import type { Summary } from '../../table/summary.ts'
import type { Scaling } from './scaling.ts'

export interface NumberRecipe extends Scaling {
  readonly kind: 'number'
  readonly column: string
  readonly isDate: boolean
  readonly fill: number
}

/** One 0/1 feature for each level. */
export interface CategoryRecipe {
  readonly kind: 'category'
  readonly column: string
  readonly levels: readonly string[]
  /** The level that stands in for a missing value. */
  readonly fill: number
}

export type Recipe = NumberRecipe | CategoryRecipe
export type Preparation = readonly Recipe[]

/** One column of the prepared matrix. */
export interface Feature {
  /** The column's name, or `column=level`. */
  readonly name: string
  readonly recipe: Recipe
  readonly level?: string
}

export function featuresOf(preparation: Preparation): Feature[] {
  return preparation.flatMap((recipe): Feature[] => {
    if (recipe.kind === 'number') return [{ name: recipe.column, recipe }]
    return recipe.levels.map((level) => ({ name: `${recipe.column}=${level}`, recipe, level }))
  })
}

/** A prepared value, such as a threshold or a centre, in its column's own units. */
export function unscale({ recipe }: Feature, value: number): number {
  return recipe.kind === 'number' ? value * recipe.divisor + recipe.offset : value
}

/** The prepared matrix: finite numbers, none missing. Columns are made as they are read, not stored. */
export type Features = ColumnSource

export interface TrainingFeatures extends Features {
  readonly summaries: readonly Summary[]
}

export function readFeature(features: Features, index: number): Float64Array {
  const values = new Float64Array(features.rowCount)
  features.read(index, values)
  return values
}

/** Beyond this, squares overflow. */
export const LARGEST_VALUE = 1e150

export function checkFinite(name: string, values: Float64Array, rowNumbers?: Int32Array): void {
  let row = 0
  while (row < values.length && !(Math.abs(values[row]) > LARGEST_VALUE)) row++
  if (row === values.length) return
  throw new CoppiceError(
    'invalid-data',
    `Row ${(rowNumbers?.[row] ?? row) + 1} of ${quote(name)} holds ${formatNumber(values[row])}. ` +
      'A model needs finite numbers below 1e150 in size: correct the value, or leave the column out.',
  )
}
