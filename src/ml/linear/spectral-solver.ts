// Ridge regression for any penalty from one eigendecomposition: of XᵀX, or for wide data of XXᵀ.
import { addMultiple, dot } from '../../core/vectors.ts'
import type { DataProducts } from '../../compute/data-products.ts'
import type { DoubleMatrix } from '../../compute/double-matrix.ts'
import { diagonalOf, leadingEigenpairs } from '../../compute/eigen.ts'
import type { Eigenpair } from '../../compute/eigen.ts'
import type { Workspace } from '../../compute/workspace.ts'
import { clarityOf, ROUNDING_CLARITY } from '../decompose/principal-axes.ts'
import { solveInRounds } from './refinement.ts'
import type { RidgeSolver } from './refinement.ts'

/** All of a matrix's eigenpairs, with zero for each value that is only rounding. Frees the matrix. */
export async function spectrumOf(space: Workspace, lower: DoubleMatrix): Promise<Eigenpair[]> {
  const diagonal = diagonalOf(lower)
  const pairs = await leadingEigenpairs(space, lower, diagonal.length)
  return pairs.map((pair) => {
    // Rounding in an eigenvector must not give a coefficient to a column of zeros.
    const vector = pair.vector.map((item, at) => (diagonal[at] > 0 ? item : 0))
    return clarityOf(pair, diagonal) < ROUNDING_CLARITY ? { ...pair, value: 0 } : { ...pair, vector }
  })
}

/** (A + shift × I)⁻¹ × values, within the directions in which A is not zero. */
export async function divideBySpectrum(
  { pacer }: Workspace,
  pairs: readonly Eigenpair[],
  shift: number,
  values: Float64Array,
) {
  const result = new Float64Array(values.length)
  for (const { value, vector } of pairs) {
    if (value > 0) addMultiple(result, dot(vector, values) / (value + shift), vector)
    await pacer.checkpoint()
  }
  return result
}

export function rankOf(pairs: readonly Eigenpair[]): number {
  return pairs.filter(({ value }) => value > 0).length
}

/** `pairs` are the spectrum of XᵀX, or with `byRows` of XXᵀ. */
export function spectralSolver(
  space: Workspace,
  data: DataProducts,
  pairs: readonly Eigenpair[],
  byRows: boolean,
): RidgeSolver {
  return async (target, alpha) => ({
    coefficients: await solveInRounds(data, target, { alpha, byRows }, (values) =>
      divideBySpectrum(space, pairs, alpha, values),
    ),
    rank: rankOf(pairs),
  })
}
