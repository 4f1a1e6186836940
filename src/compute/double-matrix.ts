// Float64 matrices, for problems that are small or that float32 cannot resolve.
import { roundUp } from './block.ts'
import type { Block } from './block.ts'
import type { ColumnSource, Frame } from './matrix.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

const TILE = 4
const DEPTH_PER_PASS = 1024

/** An item is at row × `rowStep` + column × `columnStep`. Both sides are padded with zeros to a multiple of 4. */
export interface DoubleMatrix {
  readonly values: Block<Float64Array>
  readonly rows: number
  readonly columns: number
  readonly rowStep: number
  readonly columnStep: number
}

/** Row-major. */
export function allocateDoubles(space: Workspace, rows: number, columns: number): DoubleMatrix {
  const rowStep = roundUp(columns, TILE)
  const values = space.allocate(Float64Array, roundUp(rows, TILE) * rowStep)
  return { values, rows, columns, rowStep, columnStep: 1 }
}

export function transposedDoubles({
  values,
  rows,
  columns,
  rowStep,
  columnStep,
}: DoubleMatrix): DoubleMatrix {
  return { values, rows: columns, columns: rows, rowStep: columnStep, columnStep: rowStep }
}

/** A view of one row of a row-major matrix. */
export function doubleRow({ values, rowStep, columns }: DoubleMatrix, row: number): Float64Array {
  return values.items.subarray(row * rowStep, row * rowStep + columns)
}

/** A row-major copy of a few vectors. */
export function uploadRows(space: Workspace, rows: readonly Float64Array[]): DoubleMatrix {
  const matrix = allocateDoubles(space, rows.length, rows[0].length)
  for (const [index, row] of rows.entries()) doubleRow(matrix, index).set(row)
  return matrix
}

export async function uploadDoubles(
  space: Workspace,
  source: ColumnSource,
  frame?: Frame,
): Promise<DoubleMatrix> {
  const byColumn = allocateDoubles(space, source.count, source.rowCount)
  for (let column = 0; column < source.count; column++) {
    const values = doubleRow(byColumn, column)
    source.read(column, values)
    if (frame) {
      const { offsets, scale } = frame
      for (let row = 0; row < values.length; row++) values[row] = (values[row] - offsets[column]) * scale
    }
    await space.pacer.checkpoint()
  }
  return transposedDoubles(byColumn)
}

/** left × right, as a new row-major matrix. With `lowerOnly`, what is above the diagonal is undefined. */
export async function multiplyDoubles(
  space: Workspace,
  left: DoubleMatrix,
  right: DoubleMatrix,
  { lowerOnly = false } = {},
): Promise<DoubleMatrix> {
  const out = allocateDoubles(space, left.rows, right.columns)
  const tilesDown = Math.ceil(left.rows / TILE)
  const tiles = tilesDown * Math.ceil(right.columns / TILE)
  for (let firstStep = 0; firstStep < left.columns; firstStep += DEPTH_PER_PASS) {
    const endStep = Math.min(firstStep + DEPTH_PER_PASS, left.columns)
    await space.spread('multiplyDoubleTiles', chunksOf(tiles, TILE * TILE * (endStep - firstStep)), {
      left: left.values,
      leftRowStep: left.rowStep,
      leftColumnStep: left.columnStep,
      right: right.values,
      rightRowStep: right.rowStep,
      rightColumnStep: right.columnStep,
      out: out.values,
      outStride: out.rowStep,
      tilesDown,
      firstStep,
      endStep,
      lowerOnly: Number(lowerOnly),
    })
  }
  return out
}
