// Sequential minimal optimisation of the problem in src/compute/dual-problem.ts, on rows whose whole kernel matrix is
// at hand. Pairs are chosen by second-order gain (Fan, Chen and Lin, 2005). Arrays are padded to `stride`.
import { F32s, F64s, getF32, getF64, rowOf, setF64, skip32 } from './lib/arrays'
import { addDoubleProduct, getTwo, setTwo } from './lib/doubles'
import { widenLow } from './lib/vectors'

// Two identical rows have no curvature between them.
const LEAST_CURVATURE: f64 = 1e-12

/** What to add to a residual for the slope of raising, or lowering, its coefficient. Infinite at a bound. */
// @inline
function setOffsets(
  row: i32,
  coefs: F64s,
  lows: F64s,
  highs: F64s,
  epsilon: f64,
  rises: F64s,
  falls: F64s,
): void {
  const coef = getF64(coefs, row)
  const rise = coef < 0 ? epsilon : -epsilon
  const fall = coef > 0 ? -epsilon : epsilon
  setF64(rises, row, coef < getF64(highs, row) ? rise : -Infinity)
  setF64(falls, row, coef > getF64(lows, row) ? fall : Infinity)
}

// @inline
function twoOf(row: F32s, index: i32): v128 {
  return widenLow(v128.load64_zero(skip32(row, index)))
}

// @inline
function largestOf(lanes: v128): f64 {
  return max(f64x2.extract_lane(lanes, 0), f64x2.extract_lane(lanes, 1))
}

/** The first place of the largest value, which must be there. */
// @inline
function placeOf(largest: f64, values: F64s, count: i32): i32 {
  const wanted = f64x2.splat(largest)
  for (let at = 0; at < count; at += 2) {
    const found = i64x2.bitmask(f64x2.eq(getTwo(values, at), wanted))
    if (found) return at + ctz(found)
  }
  return 0
}

/**
 * Takes steps until no pair's slopes differ by `tolerance`, or `mostSteps` are taken, and returns how many it took.
 * `work` has room for four arrays.
 */
export function stepPairs(
  gram: F32s,
  stride: i32,
  coefs: F64s,
  lows: F64s,
  highs: F64s,
  residuals: F64s,
  epsilon: f64,
  tolerance: f64,
  mostSteps: i32,
  work: F64s,
): i32 {
  const bytes = usize(stride) << 3
  const rises = work
  const falls = rises + bytes
  const diagonal = falls + bytes
  const merits = diagonal + bytes
  for (let row = 0; row < stride; row++) {
    setOffsets(row, coefs, lows, highs, epsilon, rises, falls)
    setF64(diagonal, row, getF32(gram, row * stride + row))
  }
  let raisedRow = gram
  let loweredRow = gram
  let shift: f64 = 0
  let steps = 0
  for (; ; steps++) {
    const shifts = f64x2.splat(shift)
    let highest = f64x2.splat(-Infinity)
    let lowest = f64x2.splat(Infinity)
    for (let at = 0; at < stride; at += 2) {
      const residual = addDoubleProduct(
        getTwo(residuals, at),
        shifts,
        f64x2.sub(twoOf(loweredRow, at), twoOf(raisedRow, at)),
      )
      const slope = f64x2.add(residual, getTwo(rises, at))
      setTwo(residuals, at, residual)
      setTwo(merits, at, slope)
      highest = f64x2.pmax(highest, slope)
      lowest = f64x2.pmin(lowest, f64x2.add(residual, getTwo(falls, at)))
    }
    const top = largestOf(highest)
    if (steps === mostSteps || !(top + largestOf(f64x2.neg(lowest)) >= tolerance)) break
    const raised = placeOf(top, merits, stride)
    raisedRow = rowOf(gram, stride, raised)

    const tops = f64x2.splat(top)
    const own = f64x2.splat(getF64(diagonal, raised))
    const least = f64x2.splat(LEAST_CURVATURE)
    const zeros = f64x2.splat(0)
    let best = zeros
    for (let at = 0; at < stride; at += 2) {
      const gap = f64x2.pmax(f64x2.sub(tops, f64x2.add(getTwo(residuals, at), getTwo(falls, at))), zeros)
      const between = twoOf(raisedRow, at)
      const curvature = f64x2.sub(f64x2.add(own, getTwo(diagonal, at)), f64x2.add(between, between))
      const gain = f64x2.div(f64x2.mul(gap, gap), f64x2.pmax(curvature, least))
      setTwo(merits, at, gain)
      best = f64x2.pmax(best, gain)
    }
    const lowered = placeOf(largestOf(best), merits, stride)
    loweredRow = rowOf(gram, stride, lowered)

    // A step also ends at zero, where epsilon puts a corner.
    const up = getF64(coefs, raised)
    const down = getF64(coefs, lowered)
    const ceiling = up < 0 ? 0 : getF64(highs, raised)
    const floor = down > 0 ? 0 : getF64(lows, lowered)
    const bend = getF64(diagonal, raised) + getF64(diagonal, lowered) - 2 * f64(getF32(raisedRow, lowered))
    const wanted = (top - (getF64(residuals, lowered) + getF64(falls, lowered))) / max(bend, LEAST_CURVATURE)
    shift = min(wanted, min(ceiling - up, down - floor))
    setF64(coefs, raised, shift === ceiling - up ? ceiling : up + shift)
    setF64(coefs, lowered, shift === down - floor ? floor : down - shift)
    setOffsets(raised, coefs, lows, highs, epsilon, rises, falls)
    setOffsets(lowered, coefs, lows, highs, epsilon, rises, falls)
  }
  return steps
}
