// Products with chosen rows of a row-major float64 matrix, whose stride is a multiple of 4.
import { F64s, getF64, getI32, I32s, setF64, skip64 } from './lib/arrays'
import { addDoubleProduct, getTwo, setTwo, sumOfTwo } from './lib/doubles'

// As numbered in src/compute/row-sums.ts.
const PROJECTED = 1
const SQUARED = 2

// @inline
function productOf(row: F64s, vector: F64s, stride: i32): f64 {
  let low = f64x2.splat(0)
  let high = low
  for (let at = 0; at < stride; at += 4) {
    low = addDoubleProduct(low, getTwo(row, at), getTwo(vector, at))
    high = addDoubleProduct(high, getTwo(row, at + 2), getTwo(vector, at + 2))
  }
  return sumOfTwo(f64x2.add(low, high))
}

export function chosenRowProducts(
  from: i32,
  to: i32,
  data: F64s,
  stride: i32,
  rows: I32s,
  vector: F64s,
  values: F64s,
): void {
  for (let at = from; at < to; at++)
    setF64(values, at, productOf(skip64(data, getI32(rows, at) * stride), vector, stride))
}

/** Each chunk's sum of rows times their `values`: plain, also times their product with `vector`, or squared. */
export function chosenRowSums(
  from: i32,
  to: i32,
  grain: i32,
  mode: i32,
  data: F64s,
  stride: i32,
  rows: I32s,
  vector: F64s,
  values: F64s,
  shares: F64s,
): void {
  const share = skip64(shares, (from / grain) * stride)
  for (let column = 0; column < stride; column += 2) setTwo(share, column, f64x2.splat(0))
  for (let at = from; at < to; at++) {
    const row = skip64(data, getI32(rows, at) * stride)
    const factors = f64x2.splat(
      getF64(values, at) * (mode === PROJECTED ? productOf(row, vector, stride) : 1),
    )
    for (let column = 0; column < stride; column += 2) {
      const two = getTwo(row, column)
      setTwo(
        share,
        column,
        addDoubleProduct(getTwo(share, column), factors, mode === SQUARED ? f64x2.mul(two, two) : two),
      )
    }
  }
}
