// The components of a Gaussian mixture: from sums of rows to means and covariances, and on to densities.
import { CoppiceError } from '../../core/errors.ts'
import { portableLog } from '../../core/random.ts'
import { factorCholesky, logDeterminant, solveLower } from '../../compute/cholesky.ts'
import { allocateDoubles, doubleRow } from '../../compute/double-matrix.ts'
import type { Densities, Moments } from '../../compute/mixture-rows.ts'
import type { Workspace } from '../../compute/workspace.ts'
import { total } from '../metrics/contingency.ts'

// Keeps the weight of a component without rows above zero.
const LEAST_MASS = 10 * Number.EPSILON
const LOG_TWO_PI = portableLog(2 * Math.PI)

export type CovarianceType = 'full' | 'tied' | 'diag' | 'spherical'

export interface Gaussians {
  readonly covarianceType: CovarianceType
  readonly weights: readonly number[]
  readonly means: readonly Float64Array[]
  /** Squares where `hasSquares`, and otherwise diagonals. If they are tied there is one. */
  readonly covariances: readonly Float64Array[]
}

export const hasSquares = (type: CovarianceType) => type === 'full' || type === 'tied'

/** The products about the rows' own mean, which lies `shift` from the point that they were summed about. */
function scatterOf({ products, mass }: Moments, shift: Float64Array, isSquare: boolean): Float64Array {
  if (!isSquare) return products.map((product, at) => Math.max(product - mass * shift[at] * shift[at], 0))
  const size = shift.length
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      const item = products[row * size + column] - mass * shift[row] * shift[column]
      products[row * size + column] = products[column * size + row] = item
    }
  }
  return products
}

/** The maximisation step, from moments about the given points. It spoils the moments. */
export function estimateGaussians(
  moments: readonly Moments[],
  about: readonly Float64Array[],
  { covarianceType, regCovar }: { covarianceType: CovarianceType; regCovar: number },
): Gaussians {
  const size = about[0].length
  const isSquare = hasSquares(covarianceType)
  const masses = moments.map(({ mass }) => mass + LEAST_MASS)
  const wholeMass = total(masses)
  const shifts = moments.map(({ sums }, index) => sums.map((sum) => sum / masses[index]))
  const scatters = moments.map((own, index) => scatterOf(own, shifts[index], isSquare))
  const covariances =
    covarianceType === 'tied'
      ? [scatters[0].map((_, at) => scatters.reduce((sum, scatter) => sum + scatter[at], 0) / wholeMass)]
      : scatters.map((scatter, index) => scatter.map((item) => item / masses[index]))
  for (const covariance of covariances) {
    if (covarianceType === 'spherical') covariance.fill(total([...covariance]) / size)
    for (let at = 0; at < covariance.length; at += isSquare ? size + 1 : 1) covariance[at] += regCovar
  }
  return {
    covarianceType,
    weights: masses.map((mass) => mass / wholeMass),
    means: about.map((point, index) => point.map((value, column) => value + shifts[index][column])),
    covariances,
  }
}

function collapsed(): CoppiceError {
  return new CoppiceError(
    'invalid-data',
    'A component has collapsed: its rows do not vary in some direction, as with copies of a row or of a column. ' +
      'Scale the columns, raise regCovar, or ask for fewer components.',
  )
}

async function squareFactor(space: Workspace, covariance: Float64Array, size: number) {
  const [lower, inverse] = [allocateDoubles(space, size, size), allocateDoubles(space, size, size)]
  for (let row = 0; row < size; row++) {
    doubleRow(lower, row).set(covariance.subarray(row * size, (row + 1) * size))
    doubleRow(inverse, row)[row] = 1
  }
  if (!(await factorCholesky(space, lower))) throw collapsed()
  await solveLower(space, lower, inverse)
  const factor = new Float64Array(size * size)
  for (let column = 0; column < size; column++) {
    const items = doubleRow(inverse, column)
    for (let row = column; row < size; row++) factor[row * size + column] = items[row]
  }
  const logVolume = await logDeterminant(lower)
  space.release(lower.values, inverse.values)
  return { factor, logVolume }
}

function diagonalFactor(variances: Float64Array) {
  if (!variances.every((variance) => variance > 0 && variance < Infinity)) throw collapsed()
  return {
    factor: variances.map((variance) => 1 / Math.sqrt(variance)),
    logVolume: variances.reduce((sum, variance) => sum + portableLog(variance), 0),
  }
}

export async function densitiesOf(space: Workspace, gaussians: Gaussians): Promise<Densities> {
  const { covarianceType, weights, means, covariances } = gaussians
  const size = means[0].length
  const shapes: { factor: Float64Array; logVolume: number }[] = []
  for (const covariance of covariances) {
    shapes.push(
      hasSquares(covarianceType) ? await squareFactor(space, covariance, size) : diagonalFactor(covariance),
    )
    await space.pacer.checkpoint()
  }
  const heights = weights.map(
    (weight, index) =>
      portableLog(weight) - (size * LOG_TWO_PI + shapes[index % shapes.length].logVolume) / 2,
  )
  return { means, factors: shapes.map(({ factor }) => factor), heights }
}

/** How many numbers are free to vary, which the information criteria charge for. */
export function freeParameters({ covarianceType, means, covariances }: Gaussians): number {
  const size = means[0].length
  const triangle = (size * (size + 1)) / 2
  const each = { full: triangle, tied: triangle, diag: size, spherical: 1 }[covarianceType]
  return covariances.length * each + means.length * (size + 1) - 1
}

/** In the shape that scikit-learn gives for the type. */
export function plainCovariances({ covarianceType, means, covariances }: Gaussians) {
  const size = means[0].length
  if (covarianceType === 'spherical') return covariances.map(([variance]) => variance)
  if (covarianceType === 'diag') return covariances.map((variances) => [...variances])
  const squares = covariances.map((items) =>
    Array.from({ length: size }, (_, row) => [...items.subarray(row * size, (row + 1) * size)]),
  )
  return covarianceType === 'tied' ? squares[0] : squares
}
