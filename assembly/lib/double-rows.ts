// Operations on float64 arrays of any length.
import { F64s, getF64, setF64 } from './arrays'
import { addDoubleProduct, getTwo, setTwo, sumOfTwo } from './doubles'

export function dotDoubles(a: F64s, b: F64s, length: i32): f64 {
  let low = f64x2.splat(0)
  let high = low
  let index = 0
  for (; index + 4 <= length; index += 4) {
    low = addDoubleProduct(low, getTwo(a, index), getTwo(b, index))
    high = addDoubleProduct(high, getTwo(a, index + 2), getTwo(b, index + 2))
  }
  let sum = sumOfTwo(f64x2.add(low, high))
  for (; index < length; index++) sum += getF64(a, index) * getF64(b, index)
  return sum
}

/** target += factor × values */
export function addDoubles(target: F64s, factor: f64, values: F64s, length: i32): void {
  const factors = f64x2.splat(factor)
  let index = 0
  for (; index + 2 <= length; index += 2) {
    setTwo(target, index, addDoubleProduct(getTwo(target, index), factors, getTwo(values, index)))
  }
  if (index < length) setF64(target, index, getF64(target, index) + factor * getF64(values, index))
}
