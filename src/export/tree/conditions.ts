// What a split asks of the user's own column, with scaling, filling and encoding undone exactly.
import { featuresOf } from '../../ml/prepare/preparation.ts'
import type { CategoryRecipe, NumberRecipe, Preparation } from '../../ml/prepare/preparation.ts'

interface OnColumn {
  readonly column: string
  readonly orMissing: boolean
}

/** A value that is present is above `above`, and at most `atMost`. A date is epoch milliseconds. */
export interface Range extends OnColumn {
  readonly above: number
  readonly atMost: number
  readonly isDate: boolean
}

/** A value that is present is one of `levels`, or if negated is any other, seen in training or not. */
export interface Membership extends OnColumn {
  readonly levels: readonly string[]
  readonly isNegated: boolean
}

export type Condition = Range | Membership
export type Sides = readonly [left: Condition, right: Condition]
type GoesLeft = (prepared: number) => boolean

const bits = new BigInt64Array(1)
const double = new Float64Array(bits.buffer)

/** Doubles in order, as integers in order. */
function rankOf(value: number): bigint {
  double[0] = Math.abs(value)
  return value < 0 ? -bits[0] : bits[0]
}

function valueAt(rank: bigint): number {
  bits[0] = rank < 0 ? -rank : rank
  return rank < 0 ? -double[0] : double[0]
}

/** The largest value that passes. Undoing the scaling by arithmetic could round it to the wrong side. */
function lastPassing(passes: (value: number) => boolean): number {
  if (passes(Infinity)) return Infinity
  let [low, high] = [rankOf(-Infinity), rankOf(Infinity)]
  while (high - low > 1) {
    const middle = (low + high) >> 1n
    if (passes(valueAt(middle))) low = middle
    else high = middle
  }
  return valueAt(low)
}

function rangeSides({ column, isDate, fill, offset, divisor }: NumberRecipe, goesLeft: GoesLeft): Sides {
  const passes = (value: number) => goesLeft((value - offset) / divisor)
  const bound = lastPassing(passes)
  const orMissing = passes(fill ?? NaN)
  return [
    { column, isDate, above: -Infinity, atMost: bound, orMissing },
    { column, isDate, above: bound, atMost: Infinity, orMissing: !orMissing },
  ]
}

function membershipSides(
  column: string,
  levels: readonly string[],
  isNegated: boolean,
  orMissing: boolean,
): Sides {
  return [
    { column, levels, isNegated, orMissing },
    { column, levels, isNegated: !isNegated, orMissing: !orMissing },
  ]
}

/** `level` is the one that a 0/1 feature stands for. */
function categorySides(recipe: CategoryRecipe, level: string | undefined, goesLeft: GoesLeft): Sides {
  const { column, levels, slots, slotNames, fill, missingSlot, unseenSlot } = recipe
  const own = level === undefined ? undefined : slotNames.indexOf(level)
  const passes = (slot: number | null) => goesLeft(own === undefined ? (slot ?? NaN) : Number(slot === own))
  const filledSlot = fill !== null && levels.includes(fill) ? slots[levels.indexOf(fill)] : unseenSlot
  const unseenGoLeft = passes(unseenSlot)
  const unlike = levels.filter((_, index) => passes(slots[index]) !== unseenGoLeft)
  return membershipSides(column, unlike, unseenGoLeft, passes(fill === null ? missingSlot : filledSlot))
}

/** For a preparation without mixers or text, whose features each come from one column. */
export function sidesFinder(preparation: Preparation): (feature: number, goesLeft: GoesLeft) => Sides {
  const { recipes, flagged } = preparation
  const features = featuresOf(preparation)
  const byColumn = new Map(recipes.map((recipe) => [recipe.column, recipe]))
  const firstFlag = features.length - flagged.length
  return (index, goesLeft) => {
    const isFlag = index >= firstFlag
    const recipe = byColumn.get(isFlag ? flagged[index - firstFlag] : features[index].source)!
    if (recipe.kind === 'number') {
      if (!isFlag) return rangeSides(recipe, goesLeft)
      return rangeSides({ ...recipe, fill: null }, (value) => goesLeft(Number(Number.isNaN(value))))
    }
    if (isFlag) return membershipSides(recipe.column, [], goesLeft(0), goesLeft(1))
    return categorySides(recipe as CategoryRecipe, features[index].level, goesLeft)
  }
}

/** Whether every value that is present passes, or none does. Undefined if it depends. */
export function verdictOnPresent(condition: Condition): boolean | undefined {
  if ('levels' in condition) return condition.levels.length === 0 ? condition.isNegated : undefined
  if (condition.above >= condition.atMost) return false
  return condition.above === -Infinity && condition.atMost === Infinity ? true : undefined
}

/** Two conditions on one column, as one. */
export function both(first: Condition, second: Condition): Condition {
  const orMissing = first.orMissing && second.orMissing
  if ('above' in first) {
    const { above, atMost } = second as Range
    return {
      ...first,
      orMissing,
      above: Math.max(first.above, above),
      atMost: Math.min(first.atMost, atMost),
    }
  }
  const [listing, other] = (first.isNegated ? [second, first] : [first, second]) as Membership[]
  const others = new Set(other.levels)
  const levels = listing.isNegated
    ? [...new Set([...others, ...listing.levels])]
    : listing.levels.filter((level) => others.has(level) !== other.isNegated)
  return { ...listing, orMissing, levels }
}
