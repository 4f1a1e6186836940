// The exact Gaussian likelihood of a series under an ARIMA model, with the shocks' variance at its best value.
import type { Pacer } from '../../core/pacer.ts'
import type { Distributions } from '../../compute/distributions.ts'
import { momentsOf } from './gaps.ts'
import { misfitByFilter } from './kalman.ts'
import { isDifferenced, processOf, reachOf, usedUp } from './order.ts'
import type { ArimaOrder, Weights } from './order.ts'
import { misfitByRegression } from './regression.ts'

// A series that the model follows exactly would have an infinite likelihood.
const LEAST_VARIANCE = 1e-20

export interface Tools {
  readonly distributions: Distributions
  readonly pacer: Pacer
}

export interface Coefficients {
  readonly weights: Weights
  /** The mean or the drift, or 0. */
  readonly constant: number
}

export interface Likelihood {
  readonly logLikelihood: number
  readonly variance: number
}

/** Rough counts of the operations in one evaluation, either way. */
function costs(order: ArimaOrder, length: number, gaps: number) {
  const reach = reachOf(order)
  const state = Math.max(order.ar + order.seasonalAr * order.period + usedUp(order), reach + 1)
  const [size, maTerms] = [reach + gaps, (order.ma + 1) * (order.seasonalMa + 1)]
  return {
    filter: length * (2 * state * (state + 10) + 40),
    regression: length * (gaps + 8) * (maTerms + 2) + size * ((size * size) / 3 + reach * reach) + 30_000,
  }
}

export function costOf(order: ArimaOrder, length: number, gaps: number): number {
  const { filter, regression } = costs(order, length, gaps)
  return Math.min(filter, regression)
}

/** The line about which the series varies. `centre` is its mean, which differencing ignores but rounding does not. */
export function baselineOf(order: ArimaOrder, constant: number, centre: number): (at: number) => number {
  return isDifferenced(order) ? (at) => centre + constant * at : () => constant
}

export function likelihoodOf(values: Float64Array, order: ArimaOrder, { distributions }: Tools) {
  const { log } = distributions.maths
  const { count: present, mean, spread } = momentsOf(values)
  const { filter, regression } = costs(order, values.length, values.length - present)
  const misfitOf = filter < regression ? misfitByFilter : misfitByRegression
  const count = present - usedUp(order)
  const deviations = new Float64Array(values.length)
  const leastVariance = LEAST_VARIANCE * (spread * spread || 1)
  function at({ weights, constant }: Coefficients): Likelihood {
    const baseline = baselineOf(order, constant, mean)
    for (let place = 0; place < values.length; place++) deviations[place] = values[place] - baseline(place)
    const { squares, logDeterminant } = misfitOf(processOf(order, weights), deviations, log)
    // A sum of squares well below zero is rounding gone wild, at the very edge of stationarity.
    const variance = squares / count < -leastVariance ? NaN : Math.max(squares / count, leastVariance)
    return { variance, logLikelihood: -(count * (log(2 * Math.PI * variance) + 1) + logDeterminant) / 2 }
  }
  return { at, count, centre: mean, cost: Math.min(filter, regression) }
}
