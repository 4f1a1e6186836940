// Passes over float64 columns that are staged one after another.
import { F64s, getF64, skip64 } from './lib/arrays'
import { addDoubleProduct, getTwo, setTwo } from './lib/doubles'

/**
 * For pairs `from` to `to` of the columns in `staged`, which are `stride` apart: the sum of the gaps from the first
 * value, the sum of their squares, the least value and the greatest. `results` has each of these twice for a pair.
 * Each lane takes its rows in order, so the bits are those of a plain loop.
 */
export function summariseColumns(
  from: i32,
  to: i32,
  staged: F64s,
  stride: i32,
  rows: i32,
  results: F64s,
): void {
  for (let pair = from; pair < to; pair++) {
    const first = skip64(staged, 2 * pair * stride)
    const second = skip64(first, stride)
    const origins = v128.load64_lane(second, v128.load64_zero(first), 1)
    let sums = f64x2.splat(0)
    let squares = sums
    let least = origins
    let most = origins
    for (let offset: usize = 0; offset < usize(rows) << 3; offset += 8) {
      const values = v128.load64_lane(second + offset, v128.load64_zero(first + offset), 1)
      const gaps = f64x2.sub(values, origins)
      sums = f64x2.add(sums, gaps)
      squares = addDoubleProduct(squares, gaps, gaps)
      least = f64x2.pmin(least, values)
      most = f64x2.pmax(most, values)
    }
    setTwo(results, 8 * pair, sums)
    setTwo(results, 8 * pair + 2, squares)
    setTwo(results, 8 * pair + 4, least)
    setTwo(results, 8 * pair + 6, most)
  }
}

/** Rows `from` (even) to `to`. `scalings` has each column's fill, offset and divisor. A divisor of 0 leaves it alone. */
export function scaleColumns(
  from: i32,
  to: i32,
  staged: F64s,
  stagedStride: i32,
  columnCount: i32,
  scalings: F64s,
): void {
  for (let column = 0; column < columnCount; column++) {
    if (getF64(scalings, 3 * column + 2) === 0) continue
    const fill = f64x2.splat(getF64(scalings, 3 * column))
    const offset = f64x2.splat(getF64(scalings, 3 * column + 1))
    const divisor = f64x2.splat(getF64(scalings, 3 * column + 2))
    const values = skip64(staged, column * stagedStride)
    for (let row = from; row < to; row += 2) {
      const two = getTwo(values, row)
      setTwo(
        values,
        row,
        f64x2.div(f64x2.sub(v128.bitselect(two, fill, f64x2.eq(two, two)), offset), divisor),
      )
    }
  }
}
