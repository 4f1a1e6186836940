import { doubleProducts } from '../../compute/data-products.ts'
import { doubleRow, transposedDoubles } from '../../compute/double-matrix.ts'
import type { DoubleMatrix } from '../../compute/double-matrix.ts'
import type { Workspace } from '../../compute/workspace.ts'

const ROWS_PER_PASS = 64

/** xᵀ Σ x for each row x of the data: the variance of its score, if the coefficients have the covariance Σ. */
export async function scoreVariances(
  space: Workspace,
  data: DoubleMatrix,
  covariance: readonly Float64Array[],
): Promise<Float64Array> {
  const variances = new Float64Array(data.rows)
  for (let first = 0; first < covariance.length; first += ROWS_PER_PASS) {
    const products = await doubleProducts(space, data).times(covariance.slice(first, first + ROWS_PER_PASS))
    for (const [index, product] of products.entries()) {
      const column = doubleRow(transposedDoubles(data), first + index)
      for (let row = 0; row < data.rows; row++) variances[row] += column[row] * product[row]
      await space.pacer.checkpoint()
    }
  }
  return variances.map((variance) => Math.max(variance, 0))
}
