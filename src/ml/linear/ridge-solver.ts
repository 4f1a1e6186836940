// min ‖y − Xw‖² + α‖w‖² for any α, from one eigendecomposition: of XᵀX, or of XXᵀ if that is smaller. Directions in
// which the data has no spread are left out, so that of many equally good solutions this is the shortest.
import type { DataProducts } from '../../compute/data-products.ts'
import { diagonalOf, leadingEigenpairs } from '../../compute/eigen.ts'
import type { Eigenpair } from '../../compute/eigen.ts'
import { addMultiple, dot } from '../../compute/tridiagonal.ts'
import type { Workspace } from '../../compute/workspace.ts'
import { clarityOf, ROUNDING_CLARITY } from '../decompose/principal-axes.ts'

// Forming XᵀX squares the condition number. Each solve for what the last left over wins back digits.
const ROUNDS = 3

export interface RidgeSolver {
  /** Of XᵀX or XXᵀ, largest first. Those that are only rounding have the value zero. */
  readonly pairs: readonly Eigenpair[]
  readonly rank: number
  solve(target: Float64Array, alpha: number): Promise<Float64Array>
  residuals(target: Float64Array, coefficients: Float64Array): Promise<Float64Array>
}

export async function ridgeSolver(space: Workspace, data: DataProducts, byRows = data.rows < data.columns): Promise<RidgeSolver> {
  const turned = data.transposed()
  const gram = await (byRows ? turned : data).gram()
  const diagonal = diagonalOf(gram)
  const pairs = (await leadingEigenpairs(space, gram, diagonal.length)).map((pair) =>
    clarityOf(pair, diagonal) < ROUNDING_CLARITY ? { ...pair, value: 0 } : pair,
  )
  const clear = pairs.filter(({ value }) => value > 0)

  async function residuals(target: Float64Array, coefficients: Float64Array): Promise<Float64Array> {
    const left = target.slice()
    addMultiple(left, -1, (await data.times([coefficients]))[0])
    return left
  }

  async function solve(target: Float64Array, alpha: number): Promise<Float64Array> {
    const unknowns = new Float64Array(diagonal.length)
    let coefficients: Float64Array = new Float64Array(data.columns)
    for (let round = 0; round < ROUNDS; round++) {
      const left = round === 0 ? target.slice() : await residuals(target, coefficients)
      const pull = byRows ? left : (await turned.times([left]))[0]
      addMultiple(pull, -alpha, unknowns)
      for (const { value, vector } of clear) {
        addMultiple(unknowns, dot(vector, pull) / (value + alpha), vector)
        await space.pacer.checkpoint()
      }
      coefficients = byRows ? (await turned.times([unknowns]))[0] : unknowns
    }
    // Rounding in the eigenvectors must not give a coefficient to a column of zeros.
    return byRows ? coefficients : coefficients.map((value, column) => (diagonal[column] > 0 ? value : 0))
  }

  return { pairs, rank: clear.length, solve, residuals }
}
