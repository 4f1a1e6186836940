// Points in the plane are stored as pairs: x, y, x, y, …
import { F32s, skip64 } from './arrays'

/** The pairs at two indexes, in one vector. */
// @inline
export function twoPairs(pairs: F32s, first: i32, second: i32): v128 {
  return v128.load64_lane(skip64(pairs, second), v128.load64_zero(skip64(pairs, first)), 1)
}

// @inline
export function xsOf(low: v128, high: v128): v128 {
  return v128.shuffle<f32>(low, high, 0, 2, 4, 6)
}

// @inline
export function ysOf(low: v128, high: v128): v128 {
  return v128.shuffle<f32>(low, high, 1, 3, 5, 7)
}

/** base + dx² + dy². With a base of 1, it is the reciprocal of Student's t kernel. */
// @inline
export function plusSquares(base: v128, dx: v128, dy: v128): v128 {
  return f32x4.add(f32x4.add(base, f32x4.mul(dx, dx)), f32x4.mul(dy, dy))
}
