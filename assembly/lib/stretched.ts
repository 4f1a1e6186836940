// For lib/rounded-tile, vectors that are each stretched to the same length before rounding. No product then overflows,
// and rounding moves one by about 1e-5 of the product of the two lengths. A vector's "unit" is what 1 then stands for.
import { F32s, getF32, getFour, rowOf, setF32, setFour, skip32 } from './arrays'
import { addProduct } from './vectors'

const STRETCHED_LENGTH: f32 = 32_000
const LEAST_SQUARED_LENGTH: f32 = 1e-30
// Adding this leaves the nearest whole number in the low bits of a float32.
const ROUNDER: f32 = 12_582_912

// @inline
export function unitOf(squaredLength: f32): f32 {
  return sqrt(max(squaredLength, LEAST_SQUARED_LENGTH)) / STRETCHED_LENGTH
}

/** Writes the units of the first `width` columns, a multiple of 4. */
export function findColumnUnits(matrix: F32s, stride: i32, rows: i32, width: i32, units: F32s): void {
  memory.fill(units, 0, usize(width) << 2)
  for (let row = 0; row < rows; row += 2) {
    const upper = rowOf(matrix, stride, row)
    for (let column = 0; column < width; column += 4) {
      const first = getFour(upper, column)
      const second = row + 1 < rows ? getFour(skip32(upper, stride), column) : f32x4.splat(0)
      setFour(units, column, addProduct(addProduct(getFour(units, column), first, first), second, second))
    }
  }
  for (let column = 0; column < width; column++) setF32(units, column, unitOf(getF32(units, column)))
}

/** Each whole number is the low half of its lane. */
// @inline
function roundFour(values: v128, stretch: v128): v128 {
  return addProduct(f32x4.splat(ROUNDER), values, stretch)
}

/** Four words, each with one item of `first` and one of `second`. */
// @inline
export function roundAbreast(first: v128, second: v128, stretch: v128): v128 {
  const raised = i32x4.shl(roundFour(second, stretch), 16)
  return v128.shuffle<i16>(roundFour(first, stretch), raised, 0, 9, 2, 11, 4, 13, 6, 15)
}

/** Four words, with the items of `first` and then those of `second`. */
// @inline
export function roundInTurn(first: v128, second: v128, stretch: v128): v128 {
  const rounder = f32x4.splat(ROUNDER)
  return i16x8.narrow_i32x4_s(
    i32x4.sub(roundFour(first, stretch), rounder),
    i32x4.sub(roundFour(second, stretch), rounder),
  )
}
