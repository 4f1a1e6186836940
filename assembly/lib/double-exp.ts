import { addDoubleProduct } from './doubles'

/** Adding it leaves a number below 2⁵¹, rounded to a whole one, in the low bits. */
export const ROUNDER: f64 = 6755399441055744

// @inline
function line(x: v128, constant: f64, slope: f64): v128 {
  return addDoubleProduct(f64x2.splat(constant), x, f64x2.splat(slope))
}

/** eˣ for two values that are not above 0, to about 12 digits. Below −700 it gives that of −700. */
// @inline
export function expOfTwo(unbounded: v128): v128 {
  const x = f64x2.pmax(unbounded, f64x2.splat(-700))
  const doublings = line(x, ROUNDER, Math.LOG2E)
  const rest = addDoubleProduct(x, f64x2.sub(doublings, f64x2.splat(ROUNDER)), f64x2.splat(-Math.LN2))
  // Taylor's series, in powers of the square so that its steps do not all wait for each other.
  const square = f64x2.mul(rest, rest)
  let series = addDoubleProduct(line(rest, 1 / 40_320, 1 / 362_880), square, f64x2.splat(1 / 3_628_800))
  series = addDoubleProduct(line(rest, 1 / 720, 1 / 5040), square, series)
  series = addDoubleProduct(line(rest, 1 / 24, 1 / 120), square, series)
  series = addDoubleProduct(line(rest, 0.5, 1 / 6), square, series)
  series = addDoubleProduct(f64x2.add(rest, f64x2.splat(1)), square, series)
  return i64x2.add(series, i64x2.shl(doublings, 52))
}
