// The regularised incomplete gamma and beta functions (DLMF 8.7, 8.9, 8.12 and 8.17), at log x and logit x.
// Their leading factors are in Loader's saddle-point form, which stays accurate for counts in the billions.
import type { Maths } from '../table/formula/values.ts'
import { normalTail } from './normal.ts'

const TAU = 2 * Math.PI
const CONVERGED = 1e-15
const TINY = 1e-300
/** From this shape on, Temme's expansion is exact to rounding, and the series would take thousands of terms. */
const LARGE_SHAPE = 1e5

export interface SpecialMaths extends Maths {
  readonly stirlingError: (x: number) => number
}

/** Each is accurate even when it is tiny, which 1 minus the other would not be. */
export type Tails = readonly [below: number, above: number]

/** The density and the tails of a distribution on the whole real line. */
export interface Curve {
  readonly density: (place: number) => number
  readonly tails: (place: number) => Tails
}

/** 1 / (b₀ + a₁ / (b₁ + a₂ / …)), by Lentz's method. */
function continuedFraction(a: (term: number) => number, b: (term: number) => number): number {
  let value = b(0) || TINY
  for (let [term, above, below] = [1, value, 0]; ; term++) {
    const [top, side] = [a(term), b(term)]
    below = 1 / (side + top * below || TINY)
    above = side + top / above || TINY
    value *= above * below
    if (!(Math.abs(above * below - 1) > CONVERGED)) return 1 / value
  }
}

/** r − 1 − log r. */
function deviance(logRatio: number, { exp, log1p }: Maths): number {
  const excess = exp(logRatio) - 1
  return excess - (Math.abs(logRatio) < 0.5 ? log1p(excess) : logRatio)
}

/** Of log X, where X is Gamma(shape, 1). */
export function logGammaCurve(shape: number, maths: SpecialMaths): Curve {
  const { exp, log, stirlingError } = maths
  const [centre, peak] = [log(shape), Math.sqrt(shape / TAU) * exp(-stirlingError(shape))]
  const density = (place: number) => peak * exp(-shape * deviance(place - centre, maths))

  function temme(place: number): Tails {
    const eta = Math.sign(place - centre) * Math.sqrt(2 * Math.max(deviance(place - centre, maths), 0))
    const first = -1 / 3 + eta * (1 / 12 + eta * (-2 / 135 + eta * (1 / 864 + eta / 2835)))
    const skew = ((first - (1 / 540 + eta / 288) / shape) * density(place)) / shape
    const tail = normalTail(eta * Math.sqrt(shape), maths) + (eta > 0 ? skew : -skew)
    return eta > 0 ? [1 - tail, tail] : [tail, 1 - tail]
  }
  function tails(place: number): Tails {
    const [x, front] = [exp(place), density(place)]
    if (!(front > 0)) return place < centre ? [0, 1] : [1, 0]
    if (shape >= LARGE_SHAPE) return temme(place)
    if (x >= shape + 1) {
      const fraction = continuedFraction(
        (term) => term * (shape - term),
        (term) => x + 2 * term + 1 - shape,
      )
      return [1 - front * fraction, front * fraction]
    }
    let sum = 0
    for (let [term, next] = [1 / shape, shape + 1]; sum + term > sum; term *= x / next++) sum += term
    return [front * sum, 1 - front * sum]
  }
  return { density, tails }
}

function betaFraction(a: number, b: number, x: number): number {
  const top = (term: number) => {
    const half = term >> 1
    return (x * (term % 2 ? -(a + half) * (a + b + half) : half * (b - half))) / ((a + term - 1) * (a + term))
  }
  return continuedFraction(top, () => 1) / a
}

/** Of logit X, where X is Beta(a, b). */
export function logitBetaCurve(a: number, b: number, maths: SpecialMaths): Curve {
  const { exp, log, log1p, stirlingError } = maths
  const sum = a + b
  const peak =
    Math.sqrt((a * b) / (sum * TAU)) * exp(stirlingError(sum) - stirlingError(a) - stirlingError(b))
  const [logA, logB] = [log(a / sum), log(b / sum)]
  const logShare = (place: number) => Math.min(place, 0) - log1p(exp(-Math.abs(place)))
  const density = (place: number) =>
    peak * exp(-a * deviance(logShare(place) - logA, maths) - b * deviance(logShare(-place) - logB, maths))
  const turn = log((a + 1) / (b + 1))

  function tails(place: number): Tails {
    const [front, isLow] = [density(place), place < turn]
    if (!(front > 0)) return isLow ? [0, 1] : [1, 0]
    const share = 1 / (1 + exp(isLow ? -place : place))
    const tail = front * (isLow ? betaFraction(a, b, share) : betaFraction(b, a, share))
    return isLow ? [tail, 1 - tail] : [1 - tail, tail]
  }
  return { density, tails }
}
