import { F32s, F64s, getF64, rowOf, setF32, skip32, skip64 } from './lib/arrays'
import { getTwo } from './lib/doubles'
import { setFourColumns } from './lib/transpose'

// @inline
function narrowFour(values: F64s, offset: f64, scale: f64): v128 {
  const low = f64x2.mul(f64x2.sub(getTwo(values, 0), f64x2.splat(offset)), f64x2.splat(scale))
  const high = f64x2.mul(f64x2.sub(getTwo(values, 2), f64x2.splat(offset)), f64x2.splat(scale))
  return v128.shuffle<f64>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2)
}

/**
 * Writes (value − offset) × scale into `columnCount` columns of a matrix, from `firstColumn` on.
 * `staged` holds those columns one after another, `stagedStride` apart; `offsets` has an item per matrix column.
 */
export function narrowColumns(
  from: i32,
  to: i32,
  staged: F64s,
  stagedStride: i32,
  firstColumn: i32,
  columnCount: i32,
  offsets: F64s,
  scale: f64,
  matrix: F32s,
  stride: i32,
): void {
  const ownOffsets = skip64(offsets, firstColumn)
  const squaresEnd = to - ((to - from) % 4)
  const squaresWidth = columnCount - (columnCount % 4)
  for (let row = from; row < squaresEnd; row += 4) {
    for (let column = 0; column < squaresWidth; column += 4) {
      const corner = skip64(staged, column * stagedStride + row)
      setFourColumns(
        skip32(matrix, row * stride + firstColumn + column),
        stride,
        narrowFour(corner, getF64(ownOffsets, column), scale),
        narrowFour(skip64(corner, stagedStride), getF64(ownOffsets, column + 1), scale),
        narrowFour(skip64(corner, 2 * stagedStride), getF64(ownOffsets, column + 2), scale),
        narrowFour(skip64(corner, 3 * stagedStride), getF64(ownOffsets, column + 3), scale),
      )
    }
  }
  for (let row = from; row < to; row++) {
    const out = rowOf(matrix, stride, row)
    for (let column = row < squaresEnd ? squaresWidth : 0; column < columnCount; column++) {
      const centred = getF64(staged, column * stagedStride + row) - getF64(ownOffsets, column)
      setF32(out, firstColumn + column, f32(centred * scale))
    }
  }
}
