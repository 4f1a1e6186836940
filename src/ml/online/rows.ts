// The features a row at a time.
import { sequence } from '../../core/random.ts'
import type { Workspace } from '../../compute/workspace.ts'
import type { Features } from '../prepare/preparation.ts'
import { sparseRowsOf } from '../text/sparse-features.ts'

/** A place in a matrix: the row's entry k is `values[firstValue + k]`, of the feature `columns[firstColumn + k]`. */
export interface Row {
  readonly values: ArrayLike<number>
  readonly columns: Int32Array
  readonly firstValue: number
  readonly firstColumn: number
  readonly length: number
}

export interface Rows {
  readonly isSparse: boolean
  readonly entryCount: number
  at(row: number): Row
}

async function sparseRows(features: Features, { pacer }: Workspace): Promise<Rows> {
  const { starts, columns, values } = await sparseRowsOf(features, pacer)
  return {
    isSparse: true,
    entryCount: values.length,
    at: (row) => ({
      values,
      columns,
      firstValue: starts[row],
      firstColumn: starts[row],
      length: starts[row + 1] - starts[row],
    }),
  }
}

export async function rowsOf(features: Features, space: Workspace): Promise<Rows> {
  if (features.texts) return sparseRows(features, space)
  const { rowCount, count } = features
  const { items: values } = await space.allocateLarge(Float64Array, rowCount * count)
  const column = new Float64Array(rowCount)
  for (let feature = 0; feature < count; feature++) {
    features.read(feature, column)
    for (let row = 0; row < rowCount; row++) values[row * count + feature] = column[row]
    await space.pacer.checkpoint()
  }
  const columns = sequence(count)
  return {
    isSparse: false,
    entryCount: values.length,
    at: (row) => ({ values, columns, firstValue: row * count, firstColumn: 0, length: count }),
  }
}
