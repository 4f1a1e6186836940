// Least squares with L1 and L2 penalties, one coefficient at a time (Friedman, Hastie and Tibshirani, 2010).
import { F64s, getF64, setF64, skip64 } from './lib/arrays'
import { addDoubles, dotDoubles } from './lib/double-rows'

/**
 * Moves each of coefficients `first` to `end` to its best value, and returns the largest move. `vectors` has a row for
 * each: its column of X, with `left` the residuals; or, if `isGram`, its row of XᵀX, with `left` = Xᵀ × the residuals.
 */
export function descendCoordinates(
  first: i32,
  end: i32,
  vectors: F64s,
  stride: i32,
  length: i32,
  isGram: bool,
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
    const vector = skip64(vectors, index * stride)
    const before = getF64(coefficients, index)
    const pull = (isGram ? getF64(left, index) : dotDoubles(vector, left, length)) + square * before
    const excess = (positive ? pull : Math.abs(pull)) - l1
    const after = excess > 0 ? copysign<f64>(excess, pull) / (square + l2) : 0
    if (after === before) continue
    setF64(coefficients, index, after)
    addDoubles(left, before - after, vector, length)
    largest = Math.max(largest, Math.abs(after - before))
  }
  return largest
}
