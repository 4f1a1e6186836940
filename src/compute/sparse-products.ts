// Products with a sparse matrix. Centring would fill it in, so the offsets are taken from each product instead.
import { inSlices } from '../core/slices.ts'
import { addMultiple, dot } from '../core/vectors.ts'
import type { DataProducts } from './data-products.ts'
import { allocateDoubles, doubleRow } from './double-matrix.ts'
import { eachSparseRow, transposeSparse } from './sparse-matrix.ts'
import type { SparseMatrix } from './sparse-matrix.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

const WIDTH = 4
const OPERATIONS_PER_ENTRY = 16

/** A sparse matrix in WASM memory. */
export class SparseRows {
  readonly matrix: SparseMatrix
  readonly blocks
  readonly #space: Workspace
  #turned: Promise<SparseRows> | undefined

  private constructor(space: Workspace, matrix: SparseMatrix) {
    this.matrix = matrix
    this.#space = space
    this.blocks = {
      starts: space.copyIn(Int32Array, matrix.starts),
      columns: space.allocate(Int32Array, matrix.columns.length),
      values: space.allocate(Float64Array, matrix.values.length),
      vectors: space.allocate(Float64Array, WIDTH * matrix.columnCount),
      out: space.allocate(Float64Array, WIDTH * matrix.rowCount),
    }
  }

  static async upload(space: Workspace, matrix: SparseMatrix): Promise<SparseRows> {
    const rows = new SparseRows(space, matrix)
    await inSlices(space.pacer, matrix.values.length, (from, to) => {
      rows.blocks.columns.items.set(matrix.columns.subarray(from, to), from)
      rows.blocks.values.items.set(matrix.values.subarray(from, to), from)
    })
    return rows
  }

  /** Made on first use. With it, every sum belongs to one thread, and so has one order. */
  transposed(): Promise<SparseRows> {
    const space = this.#space
    return (this.#turned ??= transposeSparse(this.matrix, space.pacer).then((turned) =>
      SparseRows.upload(space, turned),
    ))
  }

  /** X v for each v. */
  async times(vectors: readonly Float64Array[]): Promise<Float64Array[]> {
    const { rowCount, columnCount, values } = this.matrix
    const [given, out] = [this.blocks.vectors.items, this.blocks.out.items]
    const chunks = chunksOf(rowCount, (OPERATIONS_PER_ENTRY * values.length) / Math.max(rowCount, 1))
    const [width, kernel] =
      vectors.length === 1 ? ([1, 'sparseTimesOne'] as const) : ([WIDTH, 'sparseTimesFour'] as const)
    const products: Float64Array[] = []
    while (products.length < vectors.length) {
      const some = vectors.slice(products.length, products.length + width)
      for (const [lane, vector] of some.entries())
        for (let at = 0; at < columnCount; at++) given[at * width + lane] = vector[at]
      await this.#space.spread(kernel, chunks, this.blocks)
      for (const lane of some.keys()) {
        const product = new Float64Array(rowCount)
        for (let row = 0; row < rowCount; row++) product[row] = out[row * width + lane]
        products.push(product)
      }
    }
    return products
  }

  release(): void {
    this.#space.release(...Object.values(this.blocks))
    this.#turned?.then(
      (turned) => turned.release(),
      () => {},
    )
  }
}

/** The matrix `rows` − `roots` `offsets`ᵀ. */
export interface SparseDesign {
  readonly rows: SparseRows
  /** The square root of each row's weight, which `rows` is already multiplied by. */
  readonly roots: Float64Array
  readonly offsets: Float64Array
}

export function sparseProducts(space: Workspace, design: SparseDesign, isTurned = false): DataProducts {
  const [down, across] = isTurned ? [design.offsets, design.roots] : [design.roots, design.offsets]
  const products: DataProducts = {
    rows: down.length,
    columns: across.length,
    transposed: () => sparseProducts(space, design, !isTurned),
    release: () => design.rows.release(),

    async times(vectors) {
      const results = await (isTurned ? await design.rows.transposed() : design.rows).times(vectors)
      for (const [index, result] of results.entries()) {
        addMultiple(result, -dot(across, vectors[index]), down)
        await space.pacer.checkpoint()
      }
      return results
    },

    async gram() {
      const side = across.length
      const gram = allocateDoubles(space, side, side)
      for (let first = 0; first < side; first += WIDTH) {
        const units = Array.from({ length: Math.min(WIDTH, side - first) }, (_, at) =>
          new Float64Array(side).fill(1, first + at, first + at + 1),
        )
        const rows = await products.transposed().times(await products.times(units))
        for (const [at, row] of rows.entries()) doubleRow(gram, first + at).set(row)
      }
      return gram
    },
  }
  return products
}

/** Each column's sum of squares. */
export async function columnSquares(
  { pacer }: Workspace,
  { rows, roots, offsets }: SparseDesign,
): Promise<Float64Array> {
  const { columns, values } = rows.matrix
  const squares = new Float64Array(offsets.length)
  const weightOfZeros = new Float64Array(offsets.length).fill(dot(roots, roots))
  await eachSparseRow(rows.matrix, pacer, (row, from, to) => {
    for (let at = from; at < to; at++) {
      const centred = values[at] - roots[row] * offsets[columns[at]]
      squares[columns[at]] += centred * centred
      weightOfZeros[columns[at]] -= roots[row] * roots[row]
    }
  })
  return squares.map(
    (sum, column) => sum + Math.max(weightOfZeros[column], 0) * offsets[column] * offsets[column],
  )
}
