// Features with terms among them, as the linear methods want them, without ever being written out in full.
import { eachSparseRow } from '../../compute/sparse-matrix.ts'
import { SparseRows } from '../../compute/sparse-products.ts'
import type { SparseDesign } from '../../compute/sparse-products.ts'
import type { Workspace } from '../../compute/workspace.ts'
import type { Features } from '../prepare/preparation.ts'
import { sparseRowsOf } from './sparse-features.ts'

export interface SparseLayout {
  /** What is taken from each feature. */
  readonly offsets?: Float64Array
  /** The value of a last column to add. */
  readonly constant?: number
  /** What each feature is then multiplied by. */
  readonly scaleOf?: (feature: number) => number
  /** And each row. */
  readonly roots?: Float64Array
}

export async function uploadSparse(
  space: Workspace,
  features: Features,
  { offsets: given = new Float64Array(features.count), constant, scaleOf, roots }: SparseLayout = {},
): Promise<SparseDesign> {
  const count = features.count + Number(constant !== undefined)
  const offsets = new Float64Array(count)
  offsets.set(given)
  function read(feature: number, into: Float64Array): void {
    if (feature === features.count) return void into.fill(constant!)
    features.read(feature, into)
    // A column far from zero, such as a date, has no zeros to keep, and would lose digits to being centred later.
    if (Math.abs(given[feature]) <= 1) return
    for (let row = 0; row < into.length; row++) into[row] -= given[feature]
    offsets[feature] = 0
  }
  let matrix = await sparseRowsOf({ ...features, count, read }, space.pacer)
  if (scaleOf || roots) {
    const scales = offsets.map((_, feature) => (scaleOf && feature < features.count ? scaleOf(feature) : 1))
    const { columns } = matrix
    const values = matrix.values.slice()
    await eachSparseRow(matrix, space.pacer, (row, from, to) => {
      for (let at = from; at < to; at++) values[at] *= scales[columns[at]] * (roots ? roots[row] : 1)
    })
    for (let feature = 0; feature < count; feature++) offsets[feature] *= scales[feature]
    matrix = { ...matrix, values }
  }
  const rows = await SparseRows.upload(space, matrix)
  return { rows, offsets, roots: roots ?? new Float64Array(features.rowCount).fill(1) }
}
