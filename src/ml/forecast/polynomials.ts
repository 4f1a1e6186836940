// Polynomials in the backshift B, which moves a series one step back. Each starts with 1: [1, −1] is a difference.

export type Polynomial = readonly number[]

/** The terms after the first that are not zero. A seasonal polynomial is long, but has few. */
export interface Terms {
  readonly lags: readonly number[]
  readonly weights: readonly number[]
}

export function termsOf(polynomial: Polynomial): Terms {
  const lags: number[] = []
  for (let lag = 1; lag < polynomial.length; lag++) if (polynomial[lag] !== 0) lags.push(lag)
  return { lags, weights: lags.map((lag) => polynomial[lag]) }
}

/** 1 + weights[0] B^period + weights[1] B^2·period + … */
export function polynomialOf(weights: readonly number[], period = 1): Polynomial {
  return Array.from({ length: weights.length * period + 1 }, (_, lag) => {
    if (lag % period !== 0) return 0
    return lag === 0 ? 1 : weights[lag / period - 1]
  })
}

export function product(first: Polynomial, second: Polynomial): Polynomial {
  const values = padded(first, first.length + second.length - 1)
  return Array.from(multiply(values, termsOf(second)))
}

export function padded(values: readonly number[], length: number): Float64Array {
  const result = new Float64Array(length)
  result.set(values.slice(0, length))
  return result
}

/** Applies a polynomial to a series, in place, as if zeros came before it. */
export function multiply(values: Float64Array, { lags, weights }: Terms): Float64Array {
  for (let at = values.length - 1; at > 0; at--) {
    let sum = values[at]
    for (let term = 0; term < lags.length && lags[term] <= at; term++)
      sum += weights[term] * values[at - lags[term]]
    values[at] = sum
  }
  return values
}

/** Undoes `multiply`, in place. The values before `from` are taken as done. */
export function divide(values: Float64Array, { lags, weights }: Terms, from = 0): Float64Array {
  let inReach = 0
  for (let at = from; at < values.length; at++) {
    while (inReach < lags.length && lags[inReach] <= at) inReach++
    let sum = values[at]
    // The nearest lag comes last, as only it must wait for the value before.
    for (let term = inReach - 1; term >= 0; term--) sum -= weights[term] * values[at - lags[term]]
    values[at] = sum
  }
  return values
}

/** Shorter by the values that it uses up. A difference that touches a gap is a gap. */
export function differenced(values: Float64Array, differencing: Polynomial): Float64Array {
  return multiply(values.slice(), termsOf(differencing)).subarray(differencing.length - 1)
}

/** One step of Levinson's recursion: the weights of the best prediction from one more lag. */
export function withPartial(weights: readonly number[], partial: number): number[] {
  return [...weights.map((weight, at) => weight - partial * weights[weights.length - 1 - at]), partial]
}
