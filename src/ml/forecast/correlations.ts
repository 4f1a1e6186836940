import { dot } from '../../core/vectors.ts'
import type { Distributions } from '../../compute/distributions.ts'
import { momentsOf } from './gaps.ts'
import { withPartial } from './polynomials.ts'

export interface Correlations {
  /** At lags 1, 2, …. Both are empty if the values do not vary. */
  readonly acf: number[]
  readonly pacf: number[]
  /** How many values they rest on. */
  readonly count: number
}

export interface LjungBox {
  readonly lags: number
  readonly statistic: number
  readonly pValue: number
}

/** Pairs with a gap add nothing, which keeps the correlations those of some process, and the partial ones within ±1. */
export function correlationsOf(values: Float64Array, mostLags: number): Correlations {
  const { count, mean, spread } = momentsOf(values)
  const scores = values.map((value) => (value - mean) / spread || 0)
  const length = spread > 0 ? Math.min(mostLags, Math.floor(count / 2)) : 0
  const acf = Array.from({ length }, (_, at) => dot(scores.subarray(at + 1), scores) / count)
  let [weights, unexplained] = [[] as number[], 1]
  const pacf = acf.map((correlation, at) => {
    const predicted = weights.reduce((sum, weight, back) => sum + weight * acf[at - 1 - back], 0)
    const partial = (correlation - predicted) / unexplained
    weights = withPartial(weights, partial)
    unexplained *= 1 - partial * partial
    return partial
  })
  return { acf, pacf, count }
}

/** Tests a model's errors for any correlation, over two seasons or ten lags. Null if there are too few. */
export function ljungBox(
  { acf, count }: Correlations,
  period: number,
  coefficients: number,
  { chiSquared }: Distributions,
): LjungBox | null {
  const lags = Math.min(Math.max(2 * period, 10, coefficients + 3), Math.floor(count / 5), acf.length)
  if (lags <= coefficients) return null
  const sum = acf.slice(0, lags).reduce((total, item, at) => total + (item * item) / (count - at - 1), 0)
  const statistic = count * (count + 2) * sum
  return { lags, statistic, pValue: chiSquared(lags - coefficients).above(statistic) }
}
