// What a network does between its matrix products. Matrices of one layer share a stride.
import { activated, slopeAt } from './lib/activation'
import { F32s, getFour, getI32, I32s, rowOf, setF32, setFour } from './lib/arrays'
import { flushed, SMALLEST_FACTOR } from './lib/flush'

/** Row i of `batch` becomes row `rows[i]` of `data`. */
export function gatherBatch(from: i32, to: i32, data: F32s, stride: i32, rows: I32s, batch: F32s): void {
  // Four rows at once keep more cache misses in flight. A short group repeats its last row.
  for (let index = from; index < to; index += 4) {
    const second = min(index + 1, to - 1)
    const third = min(index + 2, to - 1)
    const fourth = min(index + 3, to - 1)
    const rowA = rowOf(data, stride, getI32(rows, index))
    const rowB = rowOf(data, stride, getI32(rows, second))
    const rowC = rowOf(data, stride, getI32(rows, third))
    const rowD = rowOf(data, stride, getI32(rows, fourth))
    for (let column = 0; column < stride; column += 4) {
      setFour(batch, index * stride + column, getFour(rowA, column))
      setFour(batch, second * stride + column, getFour(rowB, column))
      setFour(batch, third * stride + column, getFour(rowC, column))
      setFour(batch, fourth * stride + column, getFour(rowD, column))
    }
  }
}

/** Adds the biases to each row and applies the activation, in place. */
export function activateRows(
  from: i32,
  to: i32,
  values: F32s,
  columns: i32,
  stride: i32,
  biases: F32s,
  activation: i32,
): void {
  for (let index = from; index < to; index++) {
    const row = rowOf(values, stride, index)
    for (let column = 0; column < stride; column += 4) {
      setFour(row, column, activated(activation, f32x4.add(getFour(row, column), getFour(biases, column))))
    }
    // The logistic function of zero is not zero.
    for (let padding = columns; padding < stride; padding++) setF32(row, padding, 0)
  }
}

/** Multiplies `deltas` by the slope of the activation that gave `values`. */
export function applySlopes(
  from: i32,
  to: i32,
  values: F32s,
  deltas: F32s,
  stride: i32,
  activation: i32,
): void {
  const least = f32x4.splat(SMALLEST_FACTOR)
  for (let index = from * stride; index < to * stride; index += 4) {
    const slopes = slopeAt(activation, getFour(values, index))
    setFour(deltas, index, flushed(f32x4.mul(getFour(deltas, index), slopes), least))
  }
}

/** Sums columns `from` to `to`, in row order. `from` is a multiple of 4. */
export function sumColumns(from: i32, to: i32, values: F32s, rows: i32, stride: i32, sums: F32s): void {
  for (let column = from; column < to; column += 4) {
    let sum = f32x4.splat(0)
    for (let row = 0; row < rows; row++) sum = f32x4.add(sum, getFour(values, row * stride + column))
    setFour(sums, column, sum)
  }
}
