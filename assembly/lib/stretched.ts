// For lib/rounded-tile, vectors that are each stretched to the same length before rounding. No product then overflows,
// and rounding moves one by about 1e-5 of the product of the two lengths.

const STRETCHED_LENGTH: f32 = 32_000
const LEAST_SQUARED_LENGTH: f32 = 1e-30
// Adding this leaves the nearest whole number in the low bits of a float32.
const ROUNDER: f32 = 12_582_912

/** What 1 stands for in a stretched vector. */
// @inline
export function unitOf(squaredLength: f32): f32 {
  return sqrt(max(squaredLength, LEAST_SQUARED_LENGTH)) / STRETCHED_LENGTH
}

// @inline
export function roundFour(values: v128): v128 {
  const rounder = f32x4.splat(ROUNDER)
  return i32x4.sub(f32x4.add(values, rounder), rounder)
}
