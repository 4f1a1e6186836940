// A = L Lᵀ in place, on the lower triangle of a row-major float64 matrix, and solves with L.
import { F64s, getF64, setF64, skip64 } from './lib/arrays'
import { addDoubles, dotDoubles } from './lib/double-rows'

/** Forward substitution in items `first` to `end` of a vector whose earlier items are done. */
function substitute(vector: F64s, factor: F64s, stride: i32, first: i32, end: i32): void {
  for (let index = first; index < end; index++) {
    const row = skip64(factor, index * stride)
    setF64(vector, index, (getF64(vector, index) - dotDoubles(vector, row, index)) / getF64(row, index))
  }
}

/** Finishes rows `first` to `end`. False if one keeps no more than `leastShare` of its diagonal item. */
export function factorCorner(matrix: F64s, stride: i32, first: i32, end: i32, leastShare: f64): bool {
  for (let index = first; index < end; index++) {
    const row = skip64(matrix, index * stride)
    substitute(row, matrix, stride, first, index)
    const pivot = getF64(row, index) - dotDoubles(row, row, index)
    if (!(pivot > leastShare * getF64(row, index) && pivot > 0)) return false
    setF64(row, index, Math.sqrt(pivot))
  }
  return true
}

/** Items `first` to `end` of L⁻¹ b, for each row b of `vectors`. */
export function solveForward(
  from: i32,
  to: i32,
  vectors: F64s,
  vectorStride: i32,
  factor: F64s,
  stride: i32,
  first: i32,
  end: i32,
): void {
  for (let row = from; row < to; row++)
    substitute(skip64(vectors, row * vectorStride), factor, stride, first, end)
}

/** L⁻ᵀ b, for each row b of `vectors`. */
export function solveBackward(
  from: i32,
  to: i32,
  vectors: F64s,
  vectorStride: i32,
  factor: F64s,
  stride: i32,
  size: i32,
): void {
  for (let which = from; which < to; which++) {
    const vector = skip64(vectors, which * vectorStride)
    for (let index = size - 1; index >= 0; index--) {
      const row = skip64(factor, index * stride)
      const value = getF64(vector, index) / getF64(row, index)
      setF64(vector, index, value)
      addDoubles(vector, -value, row, index)
    }
  }
}
