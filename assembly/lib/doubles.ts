// Vectors of two float64 values.
import { F64s, skip64 } from './arrays'

// @inline
export function getTwo(array: F64s, index: i32): v128 {
  return v128.load(skip64(array, index))
}

// @inline
export function setTwo(array: F64s, index: i32, value: v128): void {
  v128.store(skip64(array, index), value)
}

// @inline
export function addDoubleProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b))
}

// @inline
export function sumOfTwo(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1)
}
