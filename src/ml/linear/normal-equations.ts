// Ridge regression on tall data. The equations are scaled to a diagonal of ones, so that the columns' units decide
// neither the accuracy nor which columns count as following from others.
import { addMultiple, dot } from '../../core/vectors.ts'
import { factorCholesky, solveCholesky } from '../../compute/cholesky.ts'
import type { DataProducts } from '../../compute/data-products.ts'
import { allocateDoubles, doubleRow, uploadRows } from '../../compute/double-matrix.ts'
import type { DoubleMatrix } from '../../compute/double-matrix.ts'
import { diagonalOf } from '../../compute/eigen.ts'
import type { Workspace } from '../../compute/workspace.ts'
import { normalised } from '../decompose/principal-axes.ts'
import { takeRows } from './design.ts'
import { residualsOf, solveInRounds } from './refinement.ts'
import type { RidgeSolver } from './refinement.ts'
import { divideBySpectrum, rankOf, spectrumOf } from './spectral-solver.ts'

// A smaller pivot may be rounding, and the slower eigendecomposition decides.
const LEAST_CLEAR_PIVOT = 1e-7
// A column with less part than this in the idle directions has none.
const LEAST_PART = 1e-18
// The share of the target's squares by which shortening may worsen the fit.
const HARMLESS = 1e-12

async function scaledEquations(
  space: Workspace,
  gram: DoubleMatrix,
  alpha: number,
  units: Float64Array,
): Promise<DoubleMatrix> {
  const scaled = allocateDoubles(space, gram.rows, gram.rows)
  for (let row = 0; row < gram.rows; row++) {
    const [items, products] = [doubleRow(scaled, row), doubleRow(gram, row)]
    for (let column = 0; column < row; column++) items[column] = products[column] / units[row] / units[column]
    items[row] = Number(products[row] + alpha > 0)
    await space.pacer.checkpoint()
  }
  return scaled
}

/** The coefficients less their part along some directions, which are given in scaled units. */
async function shortened(
  { pacer }: Workspace,
  coefficients: Float64Array,
  idle: readonly Float64Array[],
  units: Float64Array,
) {
  const parts = units.map((_, column) =>
    idle.reduce((sum, vector) => sum + vector[column] * vector[column], 0),
  )
  const result = coefficients.slice()
  const basis: Float64Array[] = []
  for (const vector of idle) {
    const direction = normalised(
      vector.map((item, column) => (parts[column] > LEAST_PART ? item / units[column] : 0)),
    )
    // The second round removes the rounding of the first.
    for (const earlier of [...basis, ...basis]) addMultiple(direction, -dot(direction, earlier), earlier)
    if (!direction.some(Boolean)) continue
    const fresh = normalised(direction)
    addMultiple(result, -dot(result, fresh), fresh)
    basis.push(fresh)
    await pacer.checkpoint()
  }
  return result
}

export function normalEquationsSolver(space: Workspace, data: DataProducts, gram: DoubleMatrix): RidgeSolver {
  const diagonal = diagonalOf(gram)
  return async (target, alpha) => {
    const units = diagonal.map((squares) => Math.sqrt(squares + alpha) || 1)
    const perUnit = (values: Float64Array) =>
      values.map((value, column) => (diagonal[column] > 0 ? value / units[column] : 0))
    const solveBy = (divide: (values: Float64Array) => Promise<Float64Array>) =>
      solveInRounds(data, target, { alpha, byRows: false }, async (values) =>
        perUnit(await divide(perUnit(values))),
      )

    const factor = await scaledEquations(space, gram, alpha, units)
    const isClear = await factorCholesky(space, factor, LEAST_CLEAR_PIVOT)
    async function divideByFactor(values: Float64Array): Promise<Float64Array> {
      const vectors = uploadRows(space, [values])
      await solveCholesky(space, factor, vectors)
      return takeRows(space, vectors)[0]
    }
    const only = isClear && (await solveBy(divideByFactor))
    space.release(factor.values)
    if (only) return { coefficients: only, rank: data.columns }

    const pairs = await spectrumOf(space, await scaledEquations(space, gram, alpha, units))
    const some = await solveBy((values) => divideBySpectrum(space, pairs, 0, values))
    const idle = pairs.filter(({ value }) => value === 0).map(({ vector }) => vector)
    const shortest = (await shortened(space, some, idle, units)).map((value, column) =>
      diagonal[column] > 0 ? value : 0,
    )
    // Along a direction that is only nearly idle, such as among high powers, a long move does change the fit.
    const [before, after] = [await residualsOf(data, target, some), await residualsOf(data, target, shortest)]
    const isHarmless = dot(after, after) - dot(before, before) <= HARMLESS * dot(target, target)
    return { coefficients: isHarmless ? shortest : some, rank: rankOf(pairs) }
  }
}
