// What a term adds to each class's score, in the models whose score is a sum over the terms.
import { formatNumber } from '../../../core/words.ts'
import { amountOf } from '../../../ml/bayes/counting.ts'
import type { CountingState } from '../../../ml/bayes/counting.ts'
import { gainOverZero } from '../../../ml/bayes/gaussian.ts'
import type { GaussianState } from '../../../ml/bayes/gaussian.ts'
import type { Chances, MixedState } from '../../../ml/bayes/mixed-state.ts'
import type { LinearState } from '../../../ml/linear/linear-model.ts'
import type { Model } from '../../../ml/model.ts'
import type { Composition } from '../../../ml/multiclass/contests.ts'
import type { TextRecipe } from '../../../ml/text/recipe.ts'

/** Past this, the number of times is too long to read. */
const LARGEST_LOG_ODDS = 13.8

export interface Evidence {
  /** For each class, or for an amount, the sides "lower" and "higher". `value` is the term's feature. */
  scores(term: number, value: number, count: number): number[]
  /** The feature's value in a document that has the term. */
  usualValue(term: number): number
  /** Whether scores are log likelihoods, so that a lead is so many times likelier. */
  readonly isOdds: boolean
}

type Machines = Composition & { readonly planes?: readonly { readonly coef: Float64Array }[] }
type AnyState = MixedState | GaussianState | CountingState | LinearState | Machines

function ofWeights(weights: readonly Float64Array[], first: number): Evidence {
  return {
    scores(term, value) {
      const scores = weights.map((own) => value * own[first + term])
      return scores.length === 1 ? [0, ...scores] : scores
    },
    usualValue: () => 1,
    isOdds: false,
  }
}

function ofBells(state: GaussianState, { documentCounts, documents }: TextRecipe, first: number): Evidence {
  const { means, classCounts } = state
  const total = classCounts.reduce((sum, count) => sum + count, 0)
  const meanOf = (feature: number) =>
    means.reduce((sum, own, index) => sum + (own[feature] * classCounts[index]) / total, 0)
  return {
    scores: (term, value) => means.map((_, index) => gainOverZero(state, index, first + term, value)),
    usualValue: (term) => (meanOf(first + term) * documents) / documentCounts[term],
    isOdds: true,
  }
}

/** Nothing, for any other model. `first` is the feature of the recipe's first term. */
export function evidenceOf({ data }: Model, recipe: TextRecipe, first: number): Evidence | undefined {
  const state = data.state as AnyState
  if (data.target?.classes?.length === 1) return undefined
  if ('coefficients' in state)
    return ofWeights(data.task === 'regression' ? state.coefficients.slice(0, 1) : state.coefficients, first)
  if ('variances' in state) return ofBells(state, recipe, first)
  if ('parts' in state) {
    const { logProbabilities } = state.parts.find((part) => part.first === first) as Chances
    return {
      scores: (term, _, count) => logProbabilities.map((own) => count * own[term]),
      usualValue: () => 1,
      isOdds: true,
    }
  }
  if ('gains' in state) {
    const { gains, threshold } = state
    const scores = (term: number, value: number) =>
      gains.map((own) => amountOf(value, threshold) * own[first + term])
    return { scores, usualValue: () => (threshold === undefined ? 1 : Infinity), isOdds: true }
  }
  const { planes, scheme } = state
  // Votes among pairs of classes are no sum.
  if (!planes || (planes.length > 1 && scheme === 'ovo')) return undefined
  return ofWeights(
    planes.map(({ coef }) => coef),
    first,
  )
}

/** The side that scores favour, and by how much over the mean of the others. */
export function leadOf(scores: readonly number[]): { side: number; lead: number } {
  const best = Math.max(...scores)
  const behind = scores.reduce((sum, score) => sum + (best - score), 0)
  return { side: scores.indexOf(best), lead: behind / (scores.length - 1) }
}

export function leadInWords(lead: number, { isOdds }: Evidence): string {
  if (!isOdds) return formatNumber(lead, 2)
  return lead < LARGEST_LOG_ODDS ? `×${formatNumber(Math.exp(lead), 2)}` : '×10⁶+'
}
