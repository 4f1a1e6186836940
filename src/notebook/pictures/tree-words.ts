// The conditions on the way to a node, merged by column, in the columns' own words and units.
import { formatNumber, listWords } from '../../core/words.ts'
import { unscale } from '../../ml/prepare/preparation.ts'
import type { Feature, Preparation } from '../../ml/prepare/preparation.ts'
import { formatDate } from '../../table/column.ts'

export const MISSING = 'missing'
const MOST_NAMED = 8

/** A feature as a tree asks about it. */
export interface Subject {
  readonly name: string
  readonly feature: Feature
  /** Prepared, for each training row. */
  readonly values: Float64Array
  readonly hasMissing: boolean
  /** Of a category: each level, with the prepared value that stands for it. */
  readonly levels?: readonly { readonly name: string; readonly value: number }[]
}

/** What is known of one column. */
export interface Condition {
  readonly subject: Subject
  /** Of an amount: it is above `low` and at most `high`, in prepared units, or else missing if `mayBeMissing`. */
  readonly low: number
  readonly high: number
  readonly mayBeMissing: boolean
  /** Of a category: which levels it may be. */
  readonly allowed?: readonly boolean[]
}

export interface Question {
  readonly subject: Subject
  readonly threshold: number
  readonly goesLeft: (value: number) => boolean
}

export function subjectOf({ recipes }: Preparation, feature: Feature, values: Float64Array): Subject {
  const hasMissing = values.includes(NaN)
  const recipe = recipes.find(({ column }) => column === feature.source)
  if (recipe?.kind !== 'category' || (feature.level === undefined && !feature.codeNames))
    return { name: feature.recipe.column, feature, values, hasMissing }
  const own = recipe.slotNames.indexOf(feature.level!)
  const valueOf = (slot: number | null) => (feature.codeNames ? (slot ?? NaN) : Number(slot === own))
  const levels = recipe.levels.map((name, level) => ({ name, value: valueOf(recipe.slots[level]) }))
  if (recipe.fill === null && (hasMissing || recipe.missingSlot !== null))
    levels.push({ name: MISSING, value: valueOf(recipe.missingSlot) })
  return { name: recipe.column, feature, values, hasMissing, levels }
}

/** Five digits by default, because a midpoint has one more than the values on either side of it. */
export function amountInWords({ feature }: Subject, prepared: number, digits = 5): string {
  const value = unscale(feature, prepared)
  const isDate = feature.recipe.kind === 'number' && feature.recipe.isDate
  return isDate ? formatDate(Math.floor(value)) : formatNumber(value, digits)
}

/** What one answer tells, together with what was `known` of the column. */
export function answer(
  { subject, threshold, goesLeft }: Question,
  isLeft: boolean,
  known?: Condition,
): Condition {
  const { low = -Infinity, high = Infinity, mayBeMissing = subject.hasMissing, allowed } = known ?? {}
  return {
    subject,
    low: isLeft ? low : Math.max(low, threshold),
    high: isLeft ? Math.min(high, threshold) : high,
    mayBeMissing: mayBeMissing && goesLeft(NaN) === isLeft,
    allowed: subject.levels?.map(
      ({ value }, level) => allowed?.[level] !== false && goesLeft(value) === isLeft,
    ),
  }
}

/** One condition for each column, however often it is asked about. */
export function withAnswer(
  conditions: readonly Condition[],
  question: Question,
  isLeft: boolean,
): Condition[] {
  const at = conditions.findIndex(({ subject }) => subject.name === question.subject.name)
  const merged = answer(question, isLeft, conditions[at])
  return at < 0 ? [...conditions, merged] : conditions.with(at, merged)
}

function levelsInWords({ subject, allowed }: Condition, most: number): string {
  const named = (isIn: boolean) =>
    subject.levels!.filter((_, at) => allowed![at] === isIn).map(({ name }) => name)
  const [within, beyond] = [named(true), named(false)]
  const listsWithin = within.length <= Math.max(beyond.length, 2) || beyond.length === 0
  return listsWithin ? listWords(within, 'or', most) : `not ${listWords(beyond, 'or', most)}`
}

/** Without the column's name: "≤ 2.45", "> 9.5 or missing", "Biscoe or Dream". */
export function rangeInWords(condition: Condition, mostNamed = MOST_NAMED): string {
  const { subject, low, high, mayBeMissing, allowed } = condition
  if (allowed) return levelsInWords(condition, mostNamed)
  if (low >= high) return MISSING
  const bounds = [
    ...(low > -Infinity ? [`> ${amountInWords(subject, low)}`] : []),
    ...(high < Infinity ? [`≤ ${amountInWords(subject, high)}`] : []),
  ]
  if (bounds.length === 0) return `not ${MISSING}`
  return `${bounds.join(', ')}${mayBeMissing ? ` or ${MISSING}` : ''}`
}

function conditionInWords(condition: Condition, mostNamed: number, isAlone: boolean): string {
  const { subject, low, high, mayBeMissing, allowed } = condition
  const [hasLow, hasHigh] = [low > -Infinity, high < Infinity]
  if (allowed || low >= high || (!hasLow && !hasHigh))
    return `${subject.name} is ${rangeInWords(condition, mostNamed)}`
  const bounds =
    hasLow && hasHigh
      ? `${amountInWords(subject, low)} < ${subject.name} ≤ ${amountInWords(subject, high)}`
      : `${subject.name} ${rangeInWords({ ...condition, mayBeMissing: false })}`
  if (!mayBeMissing) return bounds
  return isAlone ? `${bounds} or ${MISSING}` : `(${bounds} or ${MISSING})`
}

export function ruleOf(conditions: readonly Condition[], mostNamed = MOST_NAMED): string {
  return conditions.map((one) => conditionInWords(one, mostNamed, conditions.length === 1)).join(' and ')
}
