// A flat map's points are stored as x, y. A "deep" map has three dimensions, and its points are x, y, z, 0.
// Callers pass `isDeep` as a literal where it matters, so that inlining leaves a loop for each case.
import { F32s, skip64 } from './arrays'
import { addProduct } from './vectors'

// @inline
export function pointAt(points: F32s, index: i32, isDeep: bool): F32s {
  return skip64(points, isDeep ? 2 * index : index)
}

/** The points of a flat map at two indexes, in one vector. */
// @inline
export function twoPairs(pairs: F32s, first: i32, second: i32): v128 {
  return v128.load64_lane(skip64(pairs, second), v128.load64_zero(skip64(pairs, first)), 1)
}

/** The first items of two points, then their second items. */
// @inline
export function interleaved(first: F32s, second: F32s): v128 {
  return v128.shuffle<f32>(v128.load64_zero(first), v128.load64_zero(second), 0, 4, 1, 5)
}

/** The first items of four points, from two `interleaved` vectors. */
// @inline
export function firsts(low: v128, high: v128): v128 {
  return v128.shuffle<f64>(low, high, 0, 2)
}

// @inline
export function seconds(low: v128, high: v128): v128 {
  return v128.shuffle<f64>(low, high, 1, 3)
}

// @inline
export function depthsOf(a: F32s, b: F32s, c: F32s, d: F32s): v128 {
  return firsts(interleaved(a + 8, b + 8), interleaved(c + 8, d + 8))
}

/** base + d² */
// @inline
export function plusSquares(base: v128, dx: v128, dy: v128, dz: v128, isDeep: bool): v128 {
  const flat = addProduct(addProduct(base, dx, dx), dy, dy)
  return isDeep ? addProduct(flat, dz, dz) : flat
}
