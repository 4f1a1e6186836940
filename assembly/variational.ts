// A Gaussian for each of a network's parameters, in units of its prior's standard deviation, `scales`. Padding has a
// scale, a mean and a log spread of zero, and so neither adds to the divergence nor ever moves.
import { F32s, F64s, getFour, setF64, setFour } from './lib/arrays'
import { exponentialPlus } from './lib/exponential'
import { addProduct, sumOfLanes } from './lib/vectors'

/** drawn = scale × (mean + spread × noise), for items `from` to `to`, both multiples of 4. */
export function drawParameters(
  from: i32,
  to: i32,
  means: F32s,
  logSpreads: F32s,
  scales: F32s,
  noise: F32s,
  drawn: F32s,
): void {
  for (let index = from; index < to; index += 4) {
    const spread = exponentialPlus(getFour(logSpreads, index), 0)
    const value = addProduct(getFour(means, index), spread, getFour(noise, index))
    setFour(drawn, index, f32x4.mul(getFour(scales, index), value))
  }
}

/**
 * Turns `slopes` along the drawn parameters into slopes along the means, and writes those along the log spreads. Both
 * gain `share` × the slope of the KL divergence from the prior, which each chunk of `grain` sums into `divergences`.
 */
export function posteriorSlopes(
  from: i32,
  to: i32,
  means: F32s,
  logSpreads: F32s,
  scales: F32s,
  noise: F32s,
  share: f32,
  slopes: F32s,
  spreadSlopes: F32s,
  divergences: F64s,
  grain: i32,
): void {
  const shares = f32x4.splat(share)
  let twiceDivergence = f32x4.splat(0)
  for (let index = from; index < to; index += 4) {
    const mean = getFour(means, index)
    const logSpread = getFour(logSpreads, index)
    const logVariance = f32x4.add(logSpread, logSpread)
    const excessVariance = exponentialPlus(logVariance, -1)
    const slope = f32x4.mul(getFour(slopes, index), getFour(scales, index))
    const offset = f32x4.mul(exponentialPlus(logSpread, 0), getFour(noise, index))
    setFour(slopes, index, addProduct(slope, shares, mean))
    setFour(spreadSlopes, index, addProduct(f32x4.mul(slope, offset), shares, excessVariance))
    twiceDivergence = f32x4.add(
      twiceDivergence,
      addProduct(f32x4.sub(excessVariance, logVariance), mean, mean),
    )
  }
  setF64(divergences, from / grain, f64(sumOfLanes(twiceDivergence)) / 2)
}
