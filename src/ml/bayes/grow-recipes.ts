// A preparation that has also seen more rows: new terms, new categories and wider ranges.
import type { Pacer } from '../../core/pacer.ts'
import { countLabels } from '../../table/labels.ts'
import { summarise } from '../../table/summary.ts'
import type { Table } from '../../table/table.ts'
import { levelsOf } from '../prepare/encoding.ts'
import { numbersOf } from '../prepare/numbers.ts'
import type { CategoryRecipe, NumberRecipe, Recipe } from '../prepare/preparation.ts'
import type { TextRecipe } from '../text/recipe.ts'
import { documentsOf, fitText, idfOf } from '../text/text-column.ts'
import { sortTerms } from '../text/vocabulary.ts'
import { joinMoments } from './tallies.ts'

/** Where each of `some` is among `all`. */
export function placesIn<Item>(all: readonly Item[], some: readonly Item[]): number[] {
  const places = new Map(all.map((item, place) => [item, place]))
  return some.map((item) => places.get(item)!)
}

/** Adds each of `values` to the item of `into` that its place names. */
export function addAt<Into extends { [index: number]: number }>(
  into: Into,
  places: readonly number[],
  values: ArrayLike<number>,
): Into {
  for (const [at, place] of places.entries()) into[place] += values[at]
  return into
}

/** Whether more rows would change what the earlier ones come to, so that the recipe must stay as it is. */
export function isSettled(recipe: Recipe): boolean {
  if (recipe.kind === 'text') return recipe.isLimited === true
  if (recipe.kind === 'number') return recipe.fill !== null
  return recipe.encoding !== 'codes' || recipe.fill !== null || recipe.infrequent.length > 0
}

async function growText(recipe: TextRecipe, table: Table, pacer: Pacer): Promise<TextRecipe> {
  const { column, analysis, weighting } = recipe
  const plan = { analysis, weighting, minDf: 1, maxDf: 1, maxTerms: null, staysSparse: true }
  const fitted = await fitText(
    column,
    documentsOf(table.column(column), table.rowCount),
    plan,
    Infinity,
    pacer,
  )
  const more = fitted.text.recipe
  const terms = await sortTerms([...new Set([...recipe.terms, ...more.terms])], pacer)
  const [documentCounts, termCounts] = [new Int32Array(terms.length), new Float64Array(terms.length)]
  for (const part of [recipe, more]) {
    const places = placesIn(terms, part.terms)
    addAt(documentCounts, places, part.documentCounts)
    addAt(termCounts, places, part.termCounts)
  }
  const documents = recipe.documents + more.documents
  return {
    ...recipe,
    terms,
    documents,
    documentCounts,
    termCounts,
    idf: await idfOf(documentCounts, documents, weighting),
  }
}

function growCategory(recipe: CategoryRecipe, table: Table): CategoryRecipe {
  const more = levelsOf(table.column(recipe.column))
  const all = [...new Set([...recipe.levels, ...more.labels])]
  // Bins are in an order of their own, which is kept.
  const levels = recipe.levels.every((level, at) => at === 0 || recipe.levels[at - 1] < level)
    ? all.toSorted()
    : all
  const counts = addAt(
    levels.map(() => 0),
    placesIn(levels, recipe.levels),
    recipe.counts,
  )
  addAt(counts, placesIn(levels, more.labels), countLabels(more))
  return { ...recipe, levels, counts, slots: levels.map((_, slot) => slot), slotNames: levels }
}

function growNumber(recipe: NumberRecipe, table: Table): NumberRecipe {
  const before = recipe.summary
  const more = summarise(numbersOf(table.column(recipe.column), recipe, table))
  if (more.count === 0) return recipe
  const {
    weight: count,
    mean,
    variance,
  } = joinMoments({ ...before, weight: before.count }, { ...more, weight: more.count })
  const range = { min: Math.min(before.min, more.min), max: Math.max(before.max, more.max) }
  return { ...recipe, summary: { count, mean, variance, ...range } }
}

export async function growRecipe(recipe: Recipe, table: Table, pacer: Pacer): Promise<Recipe> {
  // Applying the preparation names a column that is absent.
  if (isSettled(recipe) || !table.has(recipe.column)) return recipe
  if (recipe.kind === 'text') return growText(recipe, table, pacer)
  return recipe.kind === 'category' ? growCategory(recipe, table) : growNumber(recipe, table)
}
