import { roundUp } from './block.ts'
import type { Block } from './block.ts'
import { loadAllKernels } from './engine.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

/** Row-major float32, padded with zeros as assembly/lib/arrays.ts describes. */
export interface Matrix {
  readonly values: Block<Float32Array>
  readonly rows: number
  readonly columns: number
  readonly stride: number
}

/** A column that is (value − offset) / divisor, with `fill` for a missing value. */
export interface ScaledColumn {
  readonly values: Float64Array
  /** Fill, offset and divisor. */
  readonly scaling: readonly [number, number, number]
}

/** Float64 columns that are produced one at a time. */
export interface ColumnSource {
  readonly rowCount: number
  readonly count: number
  readonly read: {
    /** Fills `into`, which has `rowCount` items. */
    (column: number, into: Float64Array): void
    /** What it works from, if a kernel could do the same. A source that replaces `read` rightly loses this too. */
    readonly scaled?: (column: number) => ScaledColumn | undefined
  }
}

/** Maps data into the range where float32 is accurate: (value − offset) × scale. */
export interface Frame {
  readonly offsets: Float64Array
  readonly scale: number
}

/** Centres each column, and scales all by one power of two, which is exact, so that squares cannot overflow. */
export function centredFrame(columns: readonly { mean: number; min: number; max: number }[]): Frame {
  const reach = columns.reduce((most, { mean, min, max }) => Math.max(most, max - mean, mean - min), 0)
  let scale = 1
  while (reach * scale > 1) scale /= 2
  while (reach > 0 && reach * scale < 0.5 && scale < 1e150) scale *= 2
  return { offsets: Float64Array.from(columns, ({ mean }) => mean), scale }
}

export function allocateMatrix(space: Workspace, rows: number, columns: number): Matrix {
  const stride = roundUp(columns, 4)
  return { values: space.allocate(Float32Array, roundUp(rows, 8) * stride), rows, columns, stride }
}

/** A view of one row, without its padding. */
export function matrixRow({ values, stride, columns }: Matrix, row: number): Float32Array {
  return values.items.subarray(row * stride, row * stride + columns)
}

/** Copies some rows into the start of another matrix, and returns that. */
export function gatherRows(source: Matrix, rows: readonly number[], into: Matrix): Matrix {
  rows.forEach((row, index) => into.values.items.set(matrixRow(source, row), index * into.stride))
  return into
}

// Sixteen float32 values fill a cache line of the matrix.
const COLUMNS_PER_PASS = 16
const LEAST_VALUES_TO_SCALE_IN_KERNEL = 2 ** 21

export async function uploadMatrix(space: Workspace, source: ColumnSource, frame?: Frame): Promise<Matrix> {
  const { rowCount, count } = source
  const stride = roundUp(count, 4)
  const values = await space.allocateLarge(Float32Array, roundUp(rowCount, 8) * stride)
  // An odd number of cache lines keeps the staged columns out of each other's cache sets.
  const stagedStride = roundUp(rowCount, 16) + 8
  const staged = await space.allocateLarge(Float64Array, Math.min(count, COLUMNS_PER_PASS) * stagedStride)
  const offsets = space.copyIn(Float64Array, frame?.offsets ?? new Float64Array(count))
  const isLarge = rowCount * count >= LEAST_VALUES_TO_SCALE_IN_KERNEL
  if (isLarge) await loadAllKernels()
  const scalings = space.allocate(Float64Array, 3 * COLUMNS_PER_PASS)
  for (let firstColumn = 0; firstColumn < count; firstColumn += COLUMNS_PER_PASS) {
    const columnCount = Math.min(COLUMNS_PER_PASS, count - firstColumn)
    for (let column = 0; column < columnCount; column++) {
      const start = column * stagedStride
      const scaled = isLarge ? source.read.scaled?.(firstColumn + column) : undefined
      if (scaled) staged.items.set(scaled.values, start)
      else source.read(firstColumn + column, staged.items.subarray(start, start + rowCount))
      scalings.items.set(scaled?.scaling ?? [0, 0, 0], 3 * column)
      await space.pacer.checkpoint()
    }
    if (scalings.items.some(Boolean))
      await space.spread('scaleColumns', chunksOf(rowCount, 16 * columnCount, 2), {
        staged,
        stagedStride,
        columnCount,
        scalings,
      })
    await space.spread('narrowColumns', chunksOf(rowCount, 16 * columnCount), {
      staged,
      stagedStride,
      firstColumn,
      columnCount,
      offsets,
      scale: frame?.scale ?? 1,
      matrix: values,
      stride,
    })
  }
  space.release(staged, offsets, scalings)
  return { values, rows: rowCount, columns: count, stride }
}
