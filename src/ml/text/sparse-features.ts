import type { Pacer } from '../../core/pacer.ts'
import { eachSparseRow, emptySparse } from '../../compute/sparse-matrix.ts'
import type { SparseMatrix } from '../../compute/sparse-matrix.ts'
import type { Features } from '../prepare/preparation.ts'

type Visitor = (row: number, feature: number, value: number) => void

/** Goes through the features in order, so each row's entries come in order too. */
export async function eachEntry(features: Features, pacer: Pacer, visit: Visitor): Promise<void> {
  const column = new Float64Array(features.rowCount)
  for (let feature = 0; feature < features.count;) {
    const first = feature
    const terms = features.texts?.find((text) => text.first === first)?.values
    if (terms) {
      await eachSparseRow(terms, pacer, (row, from, to) => {
        for (let at = from; at < to; at++) visit(row, first + terms.columns[at], terms.values[at])
      })
    } else {
      features.read(feature, column)
      for (let row = 0; row < column.length; row++) if (column[row] !== 0) visit(row, feature, column[row])
      await pacer.checkpoint()
    }
    feature += terms?.columnCount ?? 1
  }
}

/** All the features, of whatever kind, without their zeros. It may be the features' own matrix: do not write to it. */
export async function sparseRowsOf(features: Features, pacer: Pacer): Promise<SparseMatrix> {
  const whole = features.texts?.find(({ values }) => values.columnCount === features.count)
  if (whole) return whole.values
  const lengths = new Int32Array(features.rowCount)
  await eachEntry(features, pacer, (row) => lengths[row]++)
  const [matrix, next] = emptySparse(lengths, features.count)
  await eachEntry(features, pacer, (row, feature, value) => {
    matrix.columns[next[row]] = feature
    matrix.values[next[row]++] = value
  })
  return matrix
}
