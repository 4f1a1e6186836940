import { addDoubleProduct } from './doubles'

/** Adding it leaves a number below 2⁵¹, rounded to a whole one, in the low bits. */
export const ROUNDER: f64 = 6755399441055744

// In memory for the reason that lib/exponential gives.
const REDUCTION = memory.data<f64>([-700, ROUNDER, Math.LOG2E, -Math.LN2])
const INVERSE_FACTORIALS = memory.data<f64>([
  1,
  1,
  0.5,
  1 / 6,
  1 / 24,
  1 / 120,
  1 / 720,
  1 / 5040,
  1 / 40_320,
  1 / 362_880,
  1 / 3_628_800,
])

// @inline
function twoOf(constants: usize, index: usize): v128 {
  return v128.load64_splat(constants + (index << 3))
}

/** The terms of Taylor's series for `power` and the next, divided by x to that power. */
// @inline
function twoTerms(x: v128, power: usize): v128 {
  return addDoubleProduct(twoOf(INVERSE_FACTORIALS, power), x, twoOf(INVERSE_FACTORIALS, power + 1))
}

/** eˣ for two values that are not above 0, to about 12 digits. Below −700 it gives that of −700. */
// @inline
export function expOfTwo(unbounded: v128): v128 {
  const x = f64x2.pmax(unbounded, twoOf(REDUCTION, 0))
  const rounder = twoOf(REDUCTION, 1)
  const doublings = addDoubleProduct(rounder, x, twoOf(REDUCTION, 2))
  const rest = addDoubleProduct(x, f64x2.sub(doublings, rounder), twoOf(REDUCTION, 3))
  // In powers of the square, so that the steps do not all wait for each other.
  const square = f64x2.mul(rest, rest)
  let series = addDoubleProduct(twoTerms(rest, 8), square, twoOf(INVERSE_FACTORIALS, 10))
  series = addDoubleProduct(twoTerms(rest, 6), square, series)
  series = addDoubleProduct(twoTerms(rest, 4), square, series)
  series = addDoubleProduct(twoTerms(rest, 2), square, series)
  series = addDoubleProduct(twoTerms(rest, 0), square, series)
  return i64x2.add(series, i64x2.shl(doublings, 52))
}
