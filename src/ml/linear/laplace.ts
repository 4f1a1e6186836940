// Laplace's approximation to the posterior of logistic regression: a normal distribution at the mode, whose covariance
// is the inverse of the Hessian there. Items are in the order of the problem's: each output's columns in turn.
import { CoppiceError } from '../../core/errors.ts'
import { factorCholesky, invertCholesky } from '../../compute/cholesky.ts'
import {
  allocateDoubles,
  doubleRow,
  multiplyDoubles,
  transposedDoubles,
} from '../../compute/double-matrix.ts'
import type { DoubleMatrix } from '../../compute/double-matrix.ts'
import { diagonalOf } from '../../compute/eigen.ts'
import { multiplyBy, takeRows } from './design.ts'
import type { Problem } from './generalised.ts'

/** The lower triangle of the likelihood's Hessian. `chances` has each output's probability for each row. */
async function likelihoodHessian(problem: Problem, chances: readonly Float64Array[]): Promise<DoubleMatrix> {
  const { space, outputs, weights } = problem
  // A Bayesian problem is never posed as sparse.
  const data = problem.data as DoubleMatrix
  const { rows, columns } = data
  const hessian = allocateDoubles(space, outputs * columns, outputs * columns)
  const weighted = allocateDoubles(space, columns, rows)
  for (let first = 0; first < outputs; first++) {
    for (let second = 0; second <= first; second++) {
      const factors = weights.map(
        (weight, row) => weight * chances[first][row] * (Number(first === second) - chances[second][row]),
      )
      for (let column = 0; column < columns; column++) {
        doubleRow(weighted, column).set(doubleRow(transposedDoubles(data), column))
        multiplyBy(doubleRow(weighted, column), factors)
        await space.pacer.checkpoint()
      }
      const block = takeRows(space, await multiplyDoubles(space, weighted, data, { lowerOnly: true }))
      for (let row = 0; row < columns; row++) {
        const items = doubleRow(hessian, first * columns + row).subarray(second * columns)
        for (let column = 0; column < columns; column++)
          items[column] = block[Math.max(row, column)][Math.min(row, column)]
        await space.pacer.checkpoint()
      }
    }
  }
  space.release(weighted.values)
  return hessian
}

/**
 * Adding the same amount to one column's coefficient in every class changes no probability. With several outputs, the
 * covariance is therefore that of the coefficients less their mean over the classes, which at the mode is zero.
 */
export async function laplaceCovariance(
  problem: Problem,
  chances: readonly Float64Array[],
  priorVariance: number,
): Promise<Float64Array[]> {
  const { space, data, outputs, family } = problem
  const { columns } = data
  const hessian = await likelihoodHessian(problem, chances)
  const priors = problem.exceptIntercepts(1 / priorVariance)
  // Stiffening those idle directions keeps the matrix well conditioned, and their variance is then taken out again.
  const stiffness = new Float64Array(columns)
  const isShared = family.likelihood === 'softmax'
  if (isShared)
    for (const [at, item] of diagonalOf(hessian).entries()) stiffness[at % columns] += (item || 1) / outputs
  for (let at = 0; at < hessian.rows; at++) {
    const items = doubleRow(hessian, at)
    items[at] += priors[at]
    for (let other = at % columns; other <= at; other += columns)
      items[other] += stiffness[at % columns] / outputs
  }
  if (!(await factorCholesky(space, hessian))) {
    throw new CoppiceError(
      'invalid-data',
      'The uncertainty cannot be worked out: the prior is too wide for columns in these units. Scale the columns, or lower C.',
    )
  }
  const covariance = takeRows(space, await invertCholesky(space, hessian))
  space.release(hessian.values)
  if (!isShared) return covariance
  for (const [at, items] of covariance.entries()) {
    const idle = 1 / (outputs * (stiffness[at % columns] + priors[at]))
    for (let other = at % columns; other < items.length; other += columns) items[other] -= idle
  }
  return covariance
}
