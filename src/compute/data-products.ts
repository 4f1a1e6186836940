// The products of a data matrix that a decomposition needs, in either precision.
import { allocateDoubles, doubleRow, multiplyDoubles, transposedDoubles } from './double-matrix.ts'
import type { DoubleMatrix } from './double-matrix.ts'
import { Multiplier, shapeOf, transposed } from './gemm.ts'
import type { Operand } from './gemm.ts'
import { allocateMatrix, matrixRow } from './matrix.ts'
import { roundedGram } from './rounded-gram.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

// Float32 sums this many rows before float64 takes over, so the error does not grow with the table.
const ROWS_PER_SUM = 1024
// Enough rows for the rounding to average out, and enough work for the saving to show.
const LEAST_ROWS_TO_ROUND = 2 ** 14
const LEAST_PRODUCTS_TO_ROUND = 2 ** 30

export interface DataProducts {
  readonly rows: number
  readonly columns: number
  /** The lower triangle of XᵀX, row-major. */
  gram(): Promise<DoubleMatrix>
  /** X v for each v: an item for each row, which depends on that row alone. */
  times(vectors: readonly Float64Array[]): Promise<Float64Array[]>
  transposed(): DataProducts
  /** Frees the data. */
  release(): void
}

/** The constructor is several times slower at copying from shared memory. */
function copyOf(source: Float32Array | Float64Array): Float64Array {
  const copy = new Float64Array(source.length)
  for (let index = 0; index < source.length; index++) copy[index] = source[index]
  return copy
}

async function copyRows(
  space: Workspace,
  count: number,
  rowAt: (row: number) => Float32Array | Float64Array,
) {
  const rows: Float64Array[] = []
  while (rows.length < count) {
    rows.push(copyOf(rowAt(rows.length)))
    await space.pacer.checkpoint()
  }
  return rows
}

/** With `mayRound`, a very large table's Gram matrix comes from 16-bit products. */
export function singleProducts(space: Workspace, data: Operand, mayRound = false): DataProducts {
  const [rows, columns] = shapeOf(data)
  return {
    rows,
    columns,
    transposed: () => singleProducts(space, transposed(data)),
    release: () => space.release(data.values),

    async gram() {
      const isVeryLarge = rows >= LEAST_ROWS_TO_ROUND && rows * columns * columns >= LEAST_PRODUCTS_TO_ROUND
      if (mayRound && isVeryLarge) return roundedGram(space, data)
      const total = allocateDoubles(space, columns, columns)
      const part = allocateMatrix(space, columns, columns)
      const multiplier = new Multiplier(space)
      const addition = { part: part.values, total: total.values, stride: part.stride }
      for (let first = 0; first < rows; first += ROWS_PER_SUM) {
        const steps = [first, Math.min(first + ROWS_PER_SUM, rows)] as const
        await multiplier.multiply(transposed(data), data, part, { steps, lowerOnly: true })
        await space.spread('addLowerTriangle', chunksOf(columns, 4 * columns), addition)
      }
      multiplier.release()
      space.release(part.values)
      return total
    },

    async times(vectors) {
      const weights = allocateMatrix(space, vectors.length, columns)
      for (const [index, vector] of vectors.entries()) {
        matrixRow(weights, index).set(vector)
        await space.pacer.checkpoint()
      }
      const out = allocateMatrix(space, vectors.length, rows)
      const multiplier = new Multiplier(space)
      await multiplier.multiply(weights, transposed(data), out)
      const results = await copyRows(space, vectors.length, (row) => matrixRow(out, row))
      multiplier.release()
      space.release(weights.values, out.values)
      return results
    },
  }
}

export function doubleProducts(space: Workspace, data: DoubleMatrix): DataProducts {
  return {
    rows: data.rows,
    columns: data.columns,
    transposed: () => doubleProducts(space, transposedDoubles(data)),
    release: () => space.release(data.values),
    gram: () => multiplyDoubles(space, transposedDoubles(data), data, { lowerOnly: true }),

    async times(vectors) {
      const weights = allocateDoubles(space, vectors.length, data.columns)
      for (const [index, vector] of vectors.entries()) {
        doubleRow(weights, index).set(vector)
        await space.pacer.checkpoint()
      }
      const out = await multiplyDoubles(space, weights, transposedDoubles(data))
      const results = await copyRows(space, vectors.length, (row) => doubleRow(out, row))
      space.release(weights.values, out.values)
      return results
    },
  }
}
