// A preparation is fitted on the training rows and stored in the model, as plain data. Each column first follows its
// own recipe. The mixers then work, in turn, on the number columns together.
import { CoppiceError } from '../../core/errors.ts'
import { formatNumber, quote } from '../../core/words.ts'
import type { ColumnSource, ScaledColumn } from '../../compute/matrix.ts'
import type { Summary } from '../../table/summary.ts'
import type { TermMatrices, TextFeatures, TextRecipe } from '../text/recipe.ts'
import type { Mixer } from './mixing.ts'
import type { Scaling } from './scaling.ts'

interface ColumnRecipe {
  readonly column: string
  /** The transformations that the training column had been through. */
  readonly madeBy?: readonly string[]
}

export interface NumberRecipe extends ColumnRecipe, Scaling {
  readonly kind: 'number'
  readonly isDate: boolean
  /** With null, a missing value stays missing. */
  readonly fill: number | null
  /** Of the training values, filled but not scaled. */
  readonly summary: Summary
}

/** Each category has a slot: the index of its 0/1 feature, or its code. Null is no feature, or a missing code. */
export interface CategoryRecipe extends ColumnRecipe {
  readonly kind: 'category'
  /** `ordinal` codes are amounts in order. `codes` have no order, and the learner is told their count. */
  readonly encoding: 'onehot' | 'ordinal' | 'codes'
  readonly levels: readonly string[]
  /** The training rows of each level. */
  readonly counts: readonly number[]
  /** Of each level. Infrequent levels share one. */
  readonly slots: readonly (number | null)[]
  readonly slotNames: readonly string[]
  readonly infrequent: readonly string[]
  /** The category that stands in for a missing value. With null, a missing value takes `missingSlot`. */
  readonly fill: string | null
  readonly missingSlot: number | null
  readonly unseenSlot: number | null
  readonly onUnseen: 'warn' | 'error' | 'pass'
}

export type Recipe = NumberRecipe | CategoryRecipe | TextRecipe

export interface Preparation {
  readonly recipes: readonly Recipe[]
  readonly mixers: readonly Mixer[]
  /** The columns that get a 0/1 feature for being missing. These features come last. */
  readonly flagged: readonly string[]
}

/** One column of the prepared matrix. */
export interface Feature {
  /** The column's name, `column=level`, `column:term` (the bare term, if there is no other column), or what a mixer calls it. */
  readonly name: string
  /** The column whose place it takes. */
  readonly source: string
  /** How to read it: as an amount in some column's units, or as one level of a category. */
  readonly recipe: CategoryRecipe | Pick<NumberRecipe, 'kind' | 'column' | 'isDate' | 'offset' | 'divisor'>
  readonly level?: string
  readonly term?: string
  /** Where it holds a category's code, the name of each code. */
  readonly codeNames?: readonly string[]
  /** A prepared value that is usual among the training rows. */
  readonly typical: number
}

/** Lists something for each feature. The `mixed` items replace those of the number columns, at the first one. */
export function inFeatureOrder<Item>(
  recipes: readonly Recipe[],
  own: readonly (readonly Item[])[],
  mixed: readonly Item[] | undefined,
): Item[] {
  const first = recipes.findIndex(({ kind }) => kind === 'number')
  const lists = own.map((items, index) => {
    if (!mixed || recipes[index].kind !== 'number') return items
    return index === first ? mixed : []
  })
  // `flat` is many times slower on a vocabulary.
  return ([] as Item[]).concat(...lists)
}

function plainFeature(name: string, source: string, typical: number, label = name): Feature {
  const recipe = { kind: 'number', column: label, isDate: false, offset: 0, divisor: 1 } as const
  return { name, source, typical, recipe }
}

function ownFeatures(recipe: Recipe, _: number, all: readonly Recipe[]): Feature[] {
  const { column: source } = recipe
  if (recipe.kind === 'text') {
    const lead = all.length > 1 ? `${source}:` : ''
    return recipe.terms.map((term) => {
      const amount = {
        kind: 'number',
        column: `${lead}“${term}”`,
        isDate: false,
        offset: 0,
        divisor: 1,
      } as const
      return { name: lead + term, source, typical: 0, recipe: amount, term }
    })
  }
  if (recipe.kind === 'number') {
    const typical = ((recipe.fill ?? recipe.summary.mean) - recipe.offset) / recipe.divisor
    return [{ name: source, source, recipe, typical }]
  }
  const usual = recipe.slots[indexOfLargest(recipe.counts)]
  if (recipe.encoding !== 'onehot')
    return [{ ...plainFeature(source, source, usual ?? 0), codeNames: recipe.slotNames }]
  return recipe.slotNames.map((level, slot) => ({
    name: `${source}=${level}`,
    source,
    recipe,
    level,
    typical: Number(slot === usual),
  }))
}

export function featuresOf({ recipes, mixers, flagged }: Preparation): Feature[] {
  const last = mixers.at(-1)
  const source = recipes.find(({ kind }) => kind === 'number')?.column ?? ''
  // Mixed values cannot be put back into a column's units, so a rule that quotes one says so.
  const mixed = last?.names.map((name, at) => plainFeature(name, source, last.means[at], `prepared ${name}`))
  return [
    ...inFeatureOrder(recipes, recipes.map(ownFeatures), mixed),
    ...flagged.map((column) => plainFeature(`${column}_missing`, recipes[recipes.length - 1].column, 0)),
  ]
}

/** The table's columns that it reads. */
export function columnsOf({ recipes }: Preparation): string[] {
  return recipes.map(({ column }) => column)
}

/** The first, if several tie. */
export function indexOfLargest(counts: readonly number[]): number {
  return counts.reduce((best, count, index) => (count > counts[best] ? index : best), 0)
}

/** A prepared value, such as a threshold or a centre, in its column's own units. */
export function unscale({ recipe }: Feature, value: number): number {
  return recipe.kind === 'number' ? value * recipe.divisor + recipe.offset : value
}

/**
 * The prepared matrix: finite numbers, and NaN only for an algorithm that declares `takesMissing`. Columns are made as
 * they are read, not stored.
 */
export interface Features extends ColumnSource {
  /** The terms of each text column as sparse rows, if there is one. `read` gives them too, a full column at a time. */
  readonly texts?: readonly TextFeatures[]
}

export interface TrainingFeatures extends Features {
  /** Of each feature's values that are not missing. */
  readonly summaries: readonly Summary[]
  /** For each feature, how many unordered categories its codes 0, 1, … stand for, or 0 if it is an amount. */
  readonly categoryCounts: readonly number[]
}

/** Writes one prepared column. */
export type Reader = ((into: Float64Array) => void) & { readonly scaled?: ScaledColumn }

export function featuresFrom(readers: readonly Reader[], rowCount: number): Features {
  const read = (index: number, into: Float64Array) => readers[index](into)
  read.scaled = (index: number) => readers[index].scaled
  return { rowCount, count: readers.length, read }
}

/** Finds where each column's terms start, by its first reader. */
export function textsAmong(
  readers: readonly Reader[],
  columns: readonly { readonly readers: readonly Reader[]; readonly text?: TermMatrices }[],
): Pick<Features, 'texts'> {
  const texts = columns.flatMap(({ text, readers: [own] }) =>
    text ? [{ ...text, first: readers.indexOf(own) }] : [],
  )
  return texts.length > 0 ? { texts } : {}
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
  // Four at a time while all is well, since every prediction starts with this pass.
  const size = Math.abs
  for (const end = values.length - 3; row < end; row += 4)
    if (
      !(
        size(values[row]) + size(values[row + 1]) + size(values[row + 2]) + size(values[row + 3]) <=
        LARGEST_VALUE
      )
    )
      break
  while (row < values.length && !(Math.abs(values[row]) > LARGEST_VALUE)) row++
  if (row === values.length) return
  throw new CoppiceError(
    'invalid-data',
    `Row ${(rowNumbers?.[row] ?? row) + 1} of ${quote(name)} holds ${formatNumber(values[row])}. ` +
      'A model needs finite numbers below 1e150 in size: correct the value, or leave the column out.',
  )
}
