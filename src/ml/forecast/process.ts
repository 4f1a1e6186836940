// An ARIMA process, ar(B) differencing(B) y = ma(B) e, and its covariances when the shocks e have variance 1.
import { dot } from '../../core/vectors.ts'
import { divide, padded, polynomialOf, product, termsOf } from './polynomials.ts'
import type { Polynomial } from './polynomials.ts'

export interface Process {
  readonly ar: Polynomial
  readonly ma: Polynomial
  readonly differencing: Polynomial
}

/** What the likelihood needs of a series: −2 log L = count × log(2πσ²) + logDeterminant + squares / σ². */
export interface Misfit {
  readonly squares: number
  readonly logDeterminant: number
}

export function differencingOf(differences: number, seasonalDifferences: number, period: number): Polynomial {
  const lags = [...Array<number>(differences).fill(1), ...Array<number>(seasonalDifferences).fill(period)]
  return lags.map((lag) => polynomialOf([-1], lag)).reduce(product, [1])
}

/** How one shock shows in the values from then on. */
export function impulseResponse(ar: Polynomial, ma: Polynomial, length: number): Float64Array {
  return divide(padded(ma, length), termsOf(ar))
}

/** By Levinson's recursion, run backwards. NaN unless the process is stationary. */
function arCovariances(ar: Polynomial, length: number): Float64Array {
  const predictors = [ar.slice(1).map((weight) => -weight)]
  let variance = 1
  while (predictors[0].length > 0) {
    const [weights] = predictors
    const last = weights.length - 1
    const kept = 1 - weights[last] * weights[last]
    variance /= kept > 0 ? kept : NaN
    predictors.unshift(
      weights.slice(0, last).map((weight, at) => (weight + weights[last] * weights[last - 1 - at]) / kept),
    )
  }
  const covariances = padded([variance], Math.max(length, ar.length))
  for (let lag = 1; lag < ar.length; lag++) {
    for (let back = 1; back <= lag; back++)
      covariances[lag] += predictors[lag][back - 1] * covariances[lag - back]
  }
  return divide(covariances, termsOf(ar), ar.length)
}

function autocovariances({ ar, ma }: Process, length: number): Float64Array {
  const pure = arCovariances(ar, length + ma.length)
  const covariances = new Float64Array(length)
  for (let shift = 0; shift < ma.length; shift++) {
    const overlap = dot(ma.slice(shift), ma) / (shift === 0 ? 2 : 1)
    if (overlap === 0) continue
    for (let lag = 0; lag < length; lag++)
      covariances[lag] += overlap * (pure[lag + shift] + pure[Math.abs(lag - shift)])
  }
  return covariances
}

/** The covariance of what earlier shocks leave in the first `size` differenced values, once those have passed `filter`. */
export function inheritedCovariance(
  process: Process,
  size: number,
  filter: (values: Float64Array) => void,
): Float64Array[] {
  const covariances = autocovariances(process, size)
  const response = impulseResponse(process.ar, process.ma, size)
  const rows = Array.from({ length: size }, () => new Float64Array(size))
  for (let lag = 0; lag < size; lag++) {
    let left = covariances[lag]
    for (let at = 0; at + lag < size; at++) {
      left -= response[at] * response[at + lag]
      rows[at][at + lag] = rows[at + lag][at] = left
    }
  }
  rows.forEach(filter)
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < row; column++) {
      const held = rows[row][column]
      rows[row][column] = rows[column][row]
      rows[column][row] = held
    }
  }
  rows.forEach(filter)
  return rows
}
