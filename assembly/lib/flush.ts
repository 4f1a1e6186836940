// Processors take up to a hundred times longer over denormal numbers, and WASM cannot switch them off. Values that
// decay, such as a dead unit's moments and weights, are set to zero while their products are still normal.

export const SMALLEST_FACTOR: f32 = 1e-17

/** Zero for each lane smaller in size than `least`. NaN stays NaN. */
// @inline
export function flushed(lanes: v128, least: v128): v128 {
  return v128.andnot(lanes, f32x4.lt(f32x4.abs(lanes), least))
}
