import { addProduct } from './vectors'

// e to the minus this is still above SMALLEST_FACTOR.
const LARGEST_EXPONENT: f32 = 39
// Adding 1.5 × 2²³ rounds to a whole number, which is left in the low bits.
const ROUNDER: f32 = 12582912
// ln 2 in two parts. The first is so short that its multiples are exact.
const LN2_HIGH: f32 = 0.693359375
const LN2_LOW: f32 = f32(Math.LN2 - 0.693359375)

/** eˣ + `addend`, as 2ⁿ (eʳ − 1) + (2ⁿ + addend), which keeps the digits of eˣ − 1 near zero. */
// @inline
export function exponentialPlus(unbounded: v128, addend: f32): v128 {
  const x = f32x4.pmin(f32x4.pmax(unbounded, f32x4.splat(-LARGEST_EXPONENT)), f32x4.splat(LARGEST_EXPONENT))
  const rounded = addProduct(f32x4.splat(ROUNDER), x, f32x4.splat(Mathf.LOG2E))
  const n = f32x4.sub(rounded, f32x4.splat(ROUNDER))
  const r = addProduct(addProduct(x, n, f32x4.splat(-LN2_HIGH)), n, f32x4.splat(-LN2_LOW))
  let series = addProduct(f32x4.splat(1.0 / 720), r, f32x4.splat(1.0 / 5040))
  series = addProduct(f32x4.splat(1.0 / 120), r, series)
  series = addProduct(f32x4.splat(1.0 / 24), r, series)
  series = addProduct(f32x4.splat(1.0 / 6), r, series)
  series = addProduct(f32x4.splat(0.5), r, series)
  series = addProduct(f32x4.splat(1), r, series)
  const power = i32x4.add(i32x4.shl(rounded, 23), f32x4.splat(1))
  return addProduct(f32x4.add(power, f32x4.splat(addend)), power, f32x4.mul(r, series))
}
