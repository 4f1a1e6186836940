import { F32s, F64s, getF64, rowOf, setF32 } from './lib/arrays'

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
  for (let row = from; row < to; row++) {
    const out = rowOf(matrix, stride, row)
    for (let column = 0; column < columnCount; column++) {
      const centred = getF64(staged, column * stagedStride + row) - getF64(offsets, firstColumn + column)
      setF32(out, firstColumn + column, f32(centred * scale))
    }
  }
}
