// The conditions on the way to a node, merged by column, in the columns' own words and units.
import { formatNumber, listWords, plural } from '../../core/words.ts'
import { unscale } from '../../ml/prepare/preparation.ts'
import type { Feature, Preparation } from '../../ml/prepare/preparation.ts'
import { formatDate } from '../../table/column.ts'

export const MISSING = 'missing'
const FULL_DIGITS = 13

/** Five digits, because a midpoint has one more than the values on either side of it. */
export const SHORT = { mostNamed: 8, digits: 5 }
export const FULL: Wording = { mostNamed: Infinity, digits: FULL_DIGITS }
type Wording = typeof SHORT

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

export function amountInWords({ feature }: Subject, prepared: number, digits: number): string {
  const value = unscale(feature, prepared)
  if (feature.recipe.kind === 'number' && feature.recipe.isDate) return formatDate(Math.floor(value))
  if (digits >= FULL_DIGITS) return String(Number(value.toPrecision(FULL_DIGITS)))
  // Large numbers lose their fractions, and "≤ 10,001" would misstate a threshold of 10,000.5.
  return formatNumber(
    Math.abs(value) >= 10_000 ? Math.floor(Number(value.toPrecision(FULL_DIGITS))) : value,
    digits,
  )
}

/** What one answer tells, together with what was `known` of the column. */
export function answer(
  { subject, threshold, goesLeft }: Question,
  isLeft: boolean,
  known?: Partial<Condition>,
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

/** The shorter of two lists: the levels that it may be, or those that it may not. */
function listedLevels({ subject, allowed }: Condition) {
  const named = (isIn: boolean) =>
    subject.levels!.filter((_, at) => allowed![at] === isIn).map(({ name }) => name)
  const [within, beyond] = [named(true), named(false)]
  const listsWithin = within.length <= Math.max(beyond.length, 2) || beyond.length === 0
  return { names: listsWithin ? within : beyond, isNegated: !listsWithin }
}

function levelsInWords(condition: Condition, most: number): string {
  const { names, isNegated } = listedLevels(condition)
  return `${isNegated ? 'not ' : ''}${listWords(names, 'or', most)}`
}

/** A line or two for a list of levels that has no room. It names `commonest` if it can. */
export function levelsInBrief(condition: Condition, commonest = ''): string[] {
  const { names, isNegated } = listedLevels(condition)
  if (isNegated) return ['any other']
  return names.length < 2
    ? names
    : [names.includes(commonest) ? commonest : names[0], `or ${plural(names.length - 1, 'other')}`]
}

/** Without the column's name: "≤ 2.45", "> 9.5 or missing", "Biscoe or Dream". */
export function rangeInWords(condition: Condition, wording = SHORT): string {
  const { subject, low, high, mayBeMissing, allowed } = condition
  if (allowed) return levelsInWords(condition, wording.mostNamed)
  if (low >= high) return MISSING
  const bounds = [
    ...(low > -Infinity ? [`> ${amountInWords(subject, low, wording.digits)}`] : []),
    ...(high < Infinity ? [`≤ ${amountInWords(subject, high, wording.digits)}`] : []),
  ]
  if (bounds.length === 0) return `not ${MISSING}`
  return `${bounds.join(', ')}${mayBeMissing ? ` or ${MISSING}` : ''}`
}

function conditionInWords(condition: Condition, wording: Wording, isAlone: boolean): string {
  const { subject, low, high, mayBeMissing, allowed } = condition
  const [hasLow, hasHigh] = [low > -Infinity, high < Infinity]
  if (allowed || low >= high || (!hasLow && !hasHigh))
    return `${subject.name} is ${rangeInWords(condition, wording)}`
  const bounds =
    hasLow && hasHigh
      ? `${amountInWords(subject, low, wording.digits)} < ${subject.name} ≤ ${amountInWords(subject, high, wording.digits)}`
      : `${subject.name} ${rangeInWords({ ...condition, mayBeMissing: false }, wording)}`
  if (!mayBeMissing) return bounds
  return isAlone ? `${bounds} or ${MISSING}` : `(${bounds} or ${MISSING})`
}

export function ruleOf(conditions: readonly Condition[], wording = SHORT): string {
  return conditions.map((one) => conditionInWords(one, wording, conditions.length === 1)).join(' and ')
}
