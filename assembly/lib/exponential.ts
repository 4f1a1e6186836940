import { addProduct } from './vectors'

// e to the minus this is still above SMALLEST_FACTOR.
const LARGEST_EXPONENT: f32 = 39
// Adding 1.5 × 2²³ rounds to a whole number, which is left in the low bits.
const ROUNDER: f32 = 12582912
// ln 2 in two parts. The first is so short that its multiples are exact.
const LN2_HIGH: f32 = 0.693359375
const LN2_LOW: f32 = f32(Math.LN2 - 0.693359375)

// The constants are kept in memory, because V8 builds a vector literal anew, in three instructions, on each turn of a loop.
const BOUNDS = memory.data<f32>([-LARGEST_EXPONENT, LARGEST_EXPONENT])
const REDUCTION = memory.data<f32>([ROUNDER, Mathf.LOG2E, -LN2_HIGH, -LN2_LOW])
const INVERSE_FACTORIALS = memory.data<f32>([1, 1, 0.5, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040])

// @inline
function fourOf(constants: usize, index: usize): v128 {
  return v128.load32_splat(constants + (index << 2))
}

/** eˣ + `addend`, as 2ⁿ (eʳ − 1) + (2ⁿ + addend), which keeps the digits of eˣ − 1 near zero. */
// @inline
export function exponentialPlus(unbounded: v128, addend: f32): v128 {
  const x = f32x4.pmin(f32x4.pmax(unbounded, fourOf(BOUNDS, 0)), fourOf(BOUNDS, 1))
  const rounder = fourOf(REDUCTION, 0)
  const rounded = addProduct(rounder, x, fourOf(REDUCTION, 1))
  const n = f32x4.sub(rounded, rounder)
  const r = addProduct(addProduct(x, n, fourOf(REDUCTION, 2)), n, fourOf(REDUCTION, 3))
  const one = fourOf(INVERSE_FACTORIALS, 1)
  let series = addProduct(fourOf(INVERSE_FACTORIALS, 6), r, fourOf(INVERSE_FACTORIALS, 7))
  series = addProduct(fourOf(INVERSE_FACTORIALS, 5), r, series)
  series = addProduct(fourOf(INVERSE_FACTORIALS, 4), r, series)
  series = addProduct(fourOf(INVERSE_FACTORIALS, 3), r, series)
  series = addProduct(fourOf(INVERSE_FACTORIALS, 2), r, series)
  series = addProduct(one, r, series)
  const power = i32x4.add(i32x4.shl(rounded, 23), one)
  return addProduct(f32x4.add(power, f32x4.splat(addend)), power, f32x4.mul(r, series))
}
