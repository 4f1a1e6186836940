// Learns a category column's recipe: fill what is missing, pool the rare levels, and give each level a slot.
import { CoppiceError } from '../../core/errors.ts'
import { ownValue } from '../../core/json.ts'
import { listWords, quote } from '../../core/words.ts'
import type { Column } from '../../table/column.ts'
import { countLabels } from '../../table/labels.ts'
import type { Summary } from '../../table/summary.ts'
import { freeName } from '../../table/table.ts'
import { categoryReaders, levelsOf, slotsOf, withLevel } from './encoding.ts'
import type { FittedColumn } from './fit-preparation.ts'
import { indexOfLargest } from './preparation.ts'
import type { CategoryRecipe } from './preparation.ts'

export interface CategoryPlan extends Pick<CategoryRecipe, 'encoding' | 'onUnseen'> {
  /** `own_level` makes missing a category, after the others. Without any, it takes `missingSlot`. */
  readonly impute?: 'most_frequent' | 'own_level' | { readonly label: string }
  /** The levels of some columns, in the order wanted. */
  readonly orders?: Readonly<Record<string, readonly string[]>>
  readonly drop?: 'none' | 'first' | 'if_binary'
  /** A count of rows, or below 1 a share of them. */
  readonly minFrequency?: number | null
  readonly maxCategories?: number | null
  /** The learner's own limit. */
  readonly mostSlots?: number
  readonly missingSlot?: number | null
  readonly unseenSlot?: number | null
  /** Where there are infrequent levels, an unseen one joins them. */
  readonly unseenIsInfrequent?: boolean
}

/** Rows by level, in the levels' order. */
type Tally = Map<string, number>

function inOrder(tally: Tally, order: readonly string[], column: string): Tally {
  const listed = new Set(order)
  const unlisted = [...tally.keys()].filter((level) => !listed.has(level))
  if (unlisted.length === 0) return new Map(order.map((level) => [level, tally.get(level) ?? 0]))
  throw new CoppiceError(
    'invalid-parameter',
    `The categories given for ${quote(column)} leave out ${listWords(unlisted.map(quote))}.`,
  )
}

function fillFor(tally: Tally, { impute }: CategoryPlan): string | null {
  if (impute === 'most_frequent') return [...tally.keys()][indexOfLargest([...tally.values()])]
  return impute === 'own_level' ? freeName('(missing)', (name) => tally.has(name)) : (impute?.label ?? null)
}

/** As in scikit-learn, the pool counts towards `maxCategories`, and of two equally rare levels the first joins it. */
function infrequentLevels(tally: Tally, rows: number, plan: CategoryPlan): Set<string> {
  const { minFrequency, maxCategories, mostSlots = Infinity } = plan
  const least = minFrequency && minFrequency < 1 ? minFrequency * rows : (minFrequency ?? 0)
  const most = Math.min(maxCategories ?? Infinity, tally.size > mostSlots ? mostSlots : Infinity)
  const rarestFirst = [...tally].toSorted(([, a], [, b]) => a - b)
  const pooled = rarestFirst.filter(([, count], rank) => count < least || rank <= tally.size - most)
  return new Set(pooled.map(([level]) => level))
}

export function indicatorSummary(ones: number, rows: number): Summary {
  const mean = ones / rows
  return { count: rows, mean, variance: mean * (1 - mean), min: ones < rows ? 0 : 1, max: 1 }
}

function summariesOf({ encoding, slots, slotNames, counts }: CategoryRecipe, rows: number): Summary[] {
  const totals = slotNames.map(() => 0)
  slots.forEach((slot, level) => slot !== null && (totals[slot] += counts[level]))
  if (encoding === 'onehot') return totals.map((ones) => indicatorSummary(ones, rows))
  const count = totals.reduce((sum, total) => sum + total, 0)
  const mean = totals.reduce((sum, total, code) => sum + total * code, 0) / count
  const variance = totals.reduce((sum, total, code) => sum + total * (code - mean) * (code - mean), 0) / count
  return [{ count, mean, variance, min: totals.findIndex(Boolean), max: totals.findLastIndex(Boolean) }]
}

function checkSpareCodes({ column, slotNames, missingSlot, unseenSlot }: CategoryRecipe, plan: CategoryPlan) {
  const spare = {
    encodedMissingValue: missingSlot,
    unknownValue: plan.unseenIsInfrequent ? null : unseenSlot,
  }
  for (const [name, code] of Object.entries(spare)) {
    if (code === null || code < 0 || code >= slotNames.length) continue
    throw new CoppiceError(
      'invalid-parameter',
      `${name} is ${code}, which is the code of ${quote(slotNames[code])} in ${quote(column)}. Use a spare one, such as -1.`,
    )
  }
}

/** Nothing, if every value is missing. */
export function fitCategories(column: Column, plan: CategoryPlan): FittedColumn | undefined {
  const given = levelsOf(column)
  if (given.labels.length === 0) return undefined
  const rows = given.codes.length
  const counts = countLabels(given)
  const missing = rows - counts.reduce((sum, count) => sum + count, 0)
  let tally: Tally = new Map(given.labels.map((level, code) => [level, counts[code]]))
  const fill = fillFor(tally, plan)
  if (fill !== null && missing > 0) tally.set(fill, (tally.get(fill) ?? 0) + missing)
  const order =
    typeof plan.impute === 'object' && missing > 0
      ? withLevel(given.labels, plan.impute.label)
      : ownValue(plan.orders, column.name)
  if (order) tally = inOrder(tally, order, column.name)

  const levels = [...tally.keys()]
  const rare = infrequentLevels(tally, rows, plan)
  const pool = rare.size > 0 ? freeName('(infrequent)', (name) => tally.has(name)) : undefined
  const groups = [...levels.filter((level) => !rare.has(level)), ...(pool ? [pool] : [])]
  const drops = plan.drop === 'first' || (plan.drop === 'if_binary' && groups.length === 2)
  const slotNames = drops && plan.encoding === 'onehot' ? groups.slice(1) : groups
  const slotOf = new Map<string | undefined, number>(slotNames.map((name, slot) => [name, slot]))
  const recipe: CategoryRecipe = {
    kind: 'category',
    column: column.name,
    encoding: plan.encoding,
    levels,
    counts: [...tally.values()],
    slots: levels.map((level) => slotOf.get(rare.has(level) ? pool : level) ?? null),
    slotNames,
    infrequent: levels.filter((level) => rare.has(level)),
    fill,
    missingSlot: plan.missingSlot ?? null,
    unseenSlot: (plan.unseenIsInfrequent && pool ? slotOf.get(pool) : plan.unseenSlot) ?? null,
    onUnseen: plan.onUnseen,
  }
  checkSpareCodes(recipe, plan)
  const filling = plan.impute === 'most_frequent' ? 'most frequent category' : `category ${quote(fill)}`
  return {
    recipe,
    readers: categoryReaders(recipe, slotsOf(given, recipe)),
    summaries: summariesOf(recipe, rows),
    missing,
    filledWith: fill === null ? undefined : filling,
  }
}
