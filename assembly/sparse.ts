// Compressed sparse rows in float64. Row r is at `starts[r]` up to `starts[r + 1]` of `columns` and `values`.
import { F64s, getF64, getI32, I32s, setF64, skip64 } from './lib/arrays'
import { addDoubleProduct, getTwo } from './lib/doubles'

// @inline
function sparseDot(first: i32, end: i32, columns: I32s, values: F64s, vector: F64s): f64 {
  let even: f64 = 0
  let odd: f64 = 0
  let at = first
  for (; at + 1 < end; at += 2) {
    even += getF64(values, at) * getF64(vector, getI32(columns, at))
    odd += getF64(values, at + 1) * getF64(vector, getI32(columns, at + 1))
  }
  if (at < end) even += getF64(values, at) * getF64(vector, getI32(columns, at))
  return even + odd
}

export function sparseTimesOne(
  from: i32,
  to: i32,
  starts: I32s,
  columns: I32s,
  values: F64s,
  vectors: F64s,
  out: F64s,
): void {
  for (let row = from; row < to; row++)
    setF64(out, row, sparseDot(getI32(starts, row), getI32(starts, row + 1), columns, values, vectors))
}

/** The items of four vectors alternate in `vectors`, and so do their products in `out`. */
export function sparseTimesFour(
  from: i32,
  to: i32,
  starts: I32s,
  columns: I32s,
  values: F64s,
  vectors: F64s,
  out: F64s,
): void {
  for (let row = from; row < to; row++) {
    let low = f64x2.splat(0)
    let high = low
    for (let at = getI32(starts, row), end = getI32(starts, row + 1); at < end; at++) {
      const value = v128.load64_splat(skip64(values, at))
      const items = skip64(vectors, 4 * getI32(columns, at))
      low = addDoubleProduct(low, value, getTwo(items, 0))
      high = addDoubleProduct(high, value, getTwo(items, 2))
    }
    v128.store(skip64(out, 4 * row), low)
    v128.store(skip64(out, 4 * row), high, 16)
  }
}

/**
 * `descendCoordinates` for a sparse row for each coefficient, which is centred without being filled in: the residuals
 * are `left` plus a constant. `shift` holds that constant times the rows' total weight.
 */
export function descendSparseCoordinates(
  first: i32,
  end: i32,
  starts: I32s,
  columns: I32s,
  values: F64s,
  offsets: F64s,
  totalWeight: f64,
  shift: F64s,
  left: F64s,
  squares: F64s,
  coefficients: F64s,
  l1: f64,
  l2: f64,
  positive: bool,
): f64 {
  let largest: f64 = 0
  for (let index = first; index < end; index++) {
    const square = getF64(squares, index)
    if (square === 0) continue
    const from = getI32(starts, index)
    const to = getI32(starts, index + 1)
    const offset = getF64(offsets, index)
    const before = getF64(coefficients, index)
    const pull = sparseDot(from, to, columns, values, left) + offset * getF64(shift, 0) + square * before
    const excess = (positive ? pull : Math.abs(pull)) - l1
    const move = (excess > 0 ? copysign<f64>(excess, pull) / (square + l2) : 0) - before
    if (move === 0) continue
    setF64(coefficients, index, before + move)
    for (let at = from; at < to; at++) {
      const row = getI32(columns, at)
      setF64(left, row, getF64(left, row) - move * getF64(values, at))
    }
    setF64(shift, 0, getF64(shift, 0) + move * offset * totalWeight)
    largest = Math.max(largest, Math.abs(move))
  }
  return largest
}
