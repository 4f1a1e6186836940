// The Kalman filter of an ARIMA process. Its state is the next value and the forecasts made from there (Akaike, 1974).
// It starts after the values that differencing uses up. A gap among those is an unknown with a flat prior, which the
// first later value that depends on it settles: the exact diffuse filter (Ansley and Kohn, 1985).
import { addMultiple } from '../../core/vectors.ts'
import { divide, product, termsOf } from './polynomials.ts'
import type { Terms } from './polynomials.ts'
import { impulseResponse, inheritedCovariance } from './process.ts'
import type { Misfit, Process } from './process.ts'

// How a value depends on an unknown is a ratio of small whole numbers, so anything less is rounding.
const NO_DEPENDENCE = 1e-8

interface State {
  readonly mean: Float64Array
  /** Symmetric, by rows. */
  readonly covariance: Float64Array[]
  /** For each unknown, how the state moves with it. */
  readonly unknowns: Float64Array[]
}

function startOf(process: Process, values: Float64Array, response: Float64Array): State {
  const [used, size] = [process.differencing.length - 1, response.length]
  const terms = termsOf(process.differencing)
  function carriedOn(first: Float64Array): Float64Array {
    const all = new Float64Array(used + size)
    all.set(first)
    return divide(all, terms, used).slice(used)
  }
  const first = values.subarray(0, used)
  const covariance = inheritedCovariance(process, size, (row) => divide(row, terms))
  covariance.forEach((row, at) => addMultiple(row, response[at], response))
  const gaps = [...first.keys()].filter((at) => Number.isNaN(first[at]))
  return {
    mean: carriedOn(first.map((value) => value || 0)),
    covariance,
    unknowns: gaps.map((gap) => carriedOn(first.map((_, at) => Number(at === gap)))),
  }
}

export class KalmanFilter {
  readonly #process: Process
  readonly #recurrence: Terms
  readonly #response: Float64Array
  readonly #state: State
  /** Room for the next value's covariance with the state. */
  readonly #link: Float64Array

  /** Reads only the values that differencing uses up. */
  constructor(process: Process, values: Float64Array, state?: State) {
    const whole = product(process.ar, process.differencing)
    const size = Math.max(whole.length - 1, process.ma.length)
    this.#process = process
    this.#recurrence = termsOf(whole)
    this.#response = impulseResponse(whole, process.ma, size)
    this.#state = state ?? startOf(process, values, this.#response)
    this.#link = new Float64Array(size)
  }

  /** Of the next value. */
  get mean(): number {
    return this.#state.mean[0]
  }

  /** Of the next value, in units of the shocks' variance. */
  get variance(): number {
    return this.#state.covariance[0][0]
  }

  /** Above 0 if the next value cannot be predicted, as it depends on an unknown. */
  get dependence(): number {
    let most = 0
    for (const unknown of this.#state.unknowns) most = Math.max(most, Math.abs(unknown[0]))
    return most > NO_DEPENDENCE ? most : 0
  }

  copy(): KalmanFilter {
    return new KalmanFilter(this.#process, this.#link, structuredClone(this.#state))
  }

  /** Takes in the next value, or NaN for a gap, and moves on. */
  take(value: number): void {
    const { mean, covariance, unknowns } = this.#state
    const [link, response, size] = [this.#link, this.#response, mean.length]
    const isOrdinary = !Number.isNaN(value) && this.dependence === 0
    if (!Number.isNaN(value) && !isOrdinary) this.#settleUnknown(value)
    const precision = isOrdinary ? 1 / this.variance : 0
    link.set(covariance[0])
    if (isOrdinary) addMultiple(mean, (value - mean[0]) * precision, link)
    this.#advance(mean)
    this.#advance(link)
    for (const unknown of unknowns) this.#advance(unknown)

    // The first row drops out, and its array is reused for the last.
    const { lags, weights } = this.#recurrence
    const last = covariance[0]
    const reachesFirst = lags[lags.length - 1] === size
    const firstWeight = reachesFirst ? -weights[lags.length - 1] : 0
    for (let at = 0; at < size; at++) last[at] *= firstWeight
    for (let term = 0; term < lags.length && lags[term] < size; term++)
      addMultiple(last, -weights[term], covariance[size - lags[term]])
    for (let row = 0; row < size; row++) {
      const items = row + 1 < size ? covariance[row + 1] : last
      const [learned, shock] = [link[row] * precision, response[row]]
      const next = this.#next(items)
      for (let at = 0; at < size - 1; at++)
        items[at] = items[at + 1] - learned * link[at] + shock * response[at]
      items[size - 1] = next - learned * link[size - 1] + shock * response[size - 1]
      covariance[row] = items
      // Rounding must not part the two halves, as differencing would let that grow.
      for (let at = 0; at < row; at++) items[at] = covariance[at][row]
    }
  }

  #next(items: Float64Array): number {
    const { lags, weights } = this.#recurrence
    let sum = 0
    for (let term = 0; term < lags.length; term++) sum -= weights[term] * items[items.length - lags[term]]
    return sum
  }

  #advance(items: Float64Array): void {
    const next = this.#next(items)
    for (let at = 1; at < items.length; at++) items[at - 1] = items[at]
    items[items.length - 1] = next
  }

  #settleUnknown(value: number): void {
    const { dependence, variance } = this
    const { mean, covariance, unknowns } = this.#state
    const [settled] = unknowns.splice(
      unknowns.findIndex((unknown) => Math.abs(unknown[0]) === dependence),
      1,
    )
    const gain = settled.map((item) => item / settled[0])
    const link = covariance[0].slice()
    addMultiple(mean, value - mean[0], gain)
    for (const unknown of unknowns) addMultiple(unknown, -unknown[0], gain)
    covariance.forEach((row, at) => {
      addMultiple(row, -gain[at], link)
      addMultiple(row, gain[at] * variance - link[at], gain)
    })
  }
}

export function misfitByFilter(
  process: Process,
  values: Float64Array,
  log: (value: number) => number,
): Misfit {
  const filter = new KalmanFilter(process, values)
  let squares = 0
  let logDeterminant = 0
  for (let at = process.differencing.length - 1; at < values.length; at++) {
    const { mean, variance, dependence } = filter
    const error = values[at] - mean
    filter.take(values[at])
    if (Number.isNaN(values[at])) continue
    logDeterminant += log(dependence > 0 ? dependence * dependence : variance)
    if (dependence === 0) squares += (error * error) / variance
  }
  return { squares, logDeterminant }
}
