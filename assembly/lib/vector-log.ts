import { addProduct } from './vectors'

// V8 rebuilds a literal vector at every turn of a loop, but can use one that is loaded.
const CONSTANTS = memory.data<f32>([1, 0.70710678, 0.69314718, 2, 0.66666667, 0.4])

/** Natural logarithms of positive values, good to 2e-6. */
// @inline
export function logOfFour(values: v128): v128 {
  const one = v128.load32_splat(CONSTANTS)
  // value = 2ᵉ m with m near 1, and log m = 2 atanh((m − 1) / (m + 1)), of which this takes three terms.
  const exponent = i32x4.shr_s(i32x4.sub(values, v128.load32_splat(CONSTANTS, 4)), 23)
  const mantissa = i32x4.sub(values, i32x4.shl(exponent, 23))
  const ratio = f32x4.div(f32x4.sub(mantissa, one), f32x4.add(mantissa, one))
  const squared = f32x4.mul(ratio, ratio)
  const tail = addProduct(v128.load32_splat(CONSTANTS, 16), squared, v128.load32_splat(CONSTANTS, 20))
  const whole = f32x4.mul(f32x4.convert_i32x4_s(exponent), v128.load32_splat(CONSTANTS, 8))
  return addProduct(whole, ratio, addProduct(v128.load32_splat(CONSTANTS, 12), squared, tail))
}
