// Each function takes a row's scores, returns its negative log-likelihood, and leaves in their place the slopes of
// that, times the row's weight.
import { F64s, getF64, setF64 } from './arrays'
import { LEAST_FOR_SERIES, stirlingTail, stirlingTailSlope } from './gamma'

// @inline
export function logitLoss(score: F64s, truth: f64, weight: f64): f64 {
  const sign: f64 = truth > 0 ? -1 : 1
  const against = sign * getF64(score, 0)
  const small = Math.exp(-Math.abs(against))
  setF64(score, 0, (weight * sign * (against > 0 ? 1 : small)) / (1 + small))
  return Math.max(against, 0) + Math.log1p(small)
}

/** The classes' scores are `step` apart. */
// @inline
export function softmaxLoss(scores: F64s, step: i32, classes: i32, truth: i32, weight: f64): f64 {
  const end = classes * step
  let top = f64x2.splat(-Infinity)
  for (let at = 0; at < end; at += step) top = f64x2.pmax(top, f64x2.splat(getF64(scores, at)))
  const largest = f64x2.extract_lane(top, 0)
  const shortfall = largest - getF64(scores, truth * step)
  let total: f64 = 0
  for (let at = 0; at < end; at += step) {
    const odds = Math.exp(getF64(scores, at) - largest)
    setF64(scores, at, odds)
    total += odds
  }
  const share = weight / total
  for (let at = 0; at < end; at += step) setF64(scores, at, getF64(scores, at) * share)
  setF64(scores, truth * step, getF64(scores, truth * step) - weight)
  return shortfall + Math.log(total)
}

/** Half the deviance, which differs from the negative log-likelihood by a constant. */
// @inline
export function poissonLoss(score: F64s, count: f64, weight: f64): f64 {
  const logMean = getF64(score, 0)
  const excess = Math.exp(logMean) - count
  setF64(score, 0, weight * excess)
  return count > 0 ? excess - count * (logMean - Math.log(count)) : excess
}

/** log Γ(shape + count) − log Γ(shape) − count × log shape, without the cancellation of a large shape. */
function logRising(count: f64, shape: f64): f64 {
  let sum: f64 = 0
  let x = shape
  for (; x < LEAST_FOR_SERIES; x += 1) sum -= Math.log1p(count / x)
  sum += (x + count - 0.5) * Math.log1p(count / x) - count + count * Math.log(x / shape)
  return sum + stirlingTail(x + count) - stirlingTail(x)
}

/** ψ(shape + count) − ψ(shape) */
function digammaRise(count: f64, shape: f64): f64 {
  let sum: f64 = 0
  let x = shape
  for (; x < LEAST_FOR_SERIES; x += 1) sum += count / (x * (x + count))
  sum += Math.log1p(count / x) + count / (2 * x * (x + count))
  return sum + stirlingTailSlope(x + count) - stirlingTailSlope(x)
}

/** The variance is mean + mean² / shape. Adds the weighted slope along log shape to `shapeSlope`. */
export function negativeBinomialLoss(
  score: F64s,
  count: f64,
  weight: f64,
  shape: f64,
  shapeSlope: F64s,
): f64 {
  const logMean = getF64(score, 0)
  const mean = Math.exp(logMean)
  const spread = Math.log1p(mean / shape)
  const slope = (mean - count) / (1 + mean / shape)
  setF64(score, 0, weight * slope)
  const rise = count > 0 ? digammaRise(count, shape) : 0
  setF64(shapeSlope, 0, getF64(shapeSlope, 0) + weight * (shape * (spread - rise) - slope))
  const ways = count > 0 ? logRising(count, shape) - logRising(count, 1) : 0
  return (count + shape) * spread - count * logMean - ways
}
