import { exponentialPlus } from './exponential'

// As numbered in src/compute/network-pass.ts.
const RELU = 1
const TANH = 2
export const LOGISTIC = 3
export const GELU = 4

// @inline
export function activated(activation: i32, x: v128): v128 {
  if (activation === RELU) return f32x4.pmax(x, f32x4.splat(0))
  if (activation === LOGISTIC) return f32x4.div(f32x4.splat(1), exponentialPlus(f32x4.neg(x), 1))
  if (activation !== TANH) return x
  const grown = exponentialPlus(f32x4.add(x, x), -1)
  return f32x4.div(grown, f32x4.add(grown, f32x4.splat(2)))
}

/** The activation's slope, from its result. GELU's cannot be found that way, so `y` is the slope that was kept. */
// @inline
export function slopeAt(activation: i32, y: v128): v128 {
  const one = f32x4.splat(1)
  if (activation === RELU) return v128.and(one, f32x4.gt(y, f32x4.splat(0)))
  if (activation === LOGISTIC) return f32x4.mul(y, f32x4.sub(one, y))
  if (activation === TANH) return f32x4.sub(one, f32x4.mul(y, y))
  return activation === GELU ? y : one
}
