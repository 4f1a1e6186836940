// The shape that the classes share, as a map W under which it is a unit ball: W Wᵀ is the inverse of its covariance.
import { dot, sumOf } from '../../core/vectors.ts'
import { factorCholesky, solveLower, solveUpper } from '../../compute/cholesky.ts'
import { doubleProducts } from '../../compute/data-products.ts'
import {
  allocateDoubles,
  doubleRow,
  transposedDoubles,
  uploadDoubles,
  uploadRows,
} from '../../compute/double-matrix.ts'
import type { DoubleMatrix } from '../../compute/double-matrix.ts'
import { diagonalOf } from '../../compute/eigen.ts'
import type { Workspace } from '../../compute/workspace.ts'
import { principalAxes } from '../decompose/principal-axes.ts'
import { takeRows } from './design.ts'

export interface Sphering {
  /** Wᵀ v for each v. */
  into(vectors: readonly Float64Array[]): Promise<Float64Array[]>
  /** W v for each v. */
  back(vectors: readonly Float64Array[]): Promise<Float64Array[]>
}

/** `gaps` holds each row less its class's mean, and is overwritten. Directions with less spread than `tol` are dropped. */
export async function spherePooled(space: Workspace, gaps: DoubleMatrix, tol: number): Promise<Sphering> {
  const { rows, columns } = gaps
  const units = new Float64Array(columns)
  for (let column = 0; column < columns; column++) {
    const values = doubleRow(transposedDoubles(gaps), column)
    units[column] = Math.sqrt(dot(values, values) / rows) || 1
    for (let row = 0; row < rows; row++) values[row] /= units[column]
    await space.pacer.checkpoint()
  }
  const axes = await principalAxes(space, doubleProducts(space, gaps), Math.min(rows, columns))
  const kept = axes
    .filter(({ squares }) => Math.sqrt(squares / rows) > tol)
    .map(({ direction, squares }) =>
      direction.map((item, column) => item / (units[column] * Math.sqrt(squares / rows))),
    )
  const map = doubleProducts(space, uploadRows(space, kept.length > 0 ? kept : [new Float64Array(columns)]))
  return { into: (vectors) => map.times(vectors), back: (vectors) => map.transposed().times(vectors) }
}

/** Ledoit and Wolf's (2004) share of shrinkage for standardised columns, and the diagonal that it shrinks towards. */
async function ledoitWolf(space: Workspace, gaps: DoubleMatrix, scatter: DoubleMatrix) {
  const { rows, columns } = gaps
  const diagonal = diagonalOf(scatter)
  const variances = diagonal.map((squares) => squares / rows || 1)
  const lengths = new Float64Array(rows)
  let squaredItems = 0
  for (let column = 0; column < columns; column++) {
    const [values, products] = [doubleRow(transposedDoubles(gaps), column), doubleRow(scatter, column)]
    for (let row = 0; row < rows; row++) lengths[row] += (values[row] * values[row]) / variances[column]
    for (let other = 0; other <= column; other++) {
      const product = products[other] / rows
      squaredItems += (other < column ? 2 : 1) * (product / variances[column]) * (product / variances[other])
    }
    await space.pacer.checkpoint()
  }
  const level = diagonal.filter((squares) => squares > 0).length / columns
  const noise = (dot(lengths, lengths) / rows - squaredItems) / rows
  const distance = squaredItems - columns * level * level
  const share = noise > 0 && distance > 0 ? Math.min(noise / distance, 1) : 0
  return { share, towards: variances.map((variance) => variance * level) }
}

/** Averages the classes' shrunk covariances by their priors. Undefined if that is still singular. */
export async function sphereShrunk(
  space: Workspace,
  gaps: DoubleMatrix,
  classes: readonly { readonly members: readonly number[]; readonly prior: number }[],
  shrinkage: number | 'auto',
): Promise<Sphering | undefined> {
  const { columns } = gaps
  const factor = allocateDoubles(space, columns, columns)
  for (const { members, prior } of classes) {
    function read(column: number, into: Float64Array): void {
      const values = doubleRow(transposedDoubles(gaps), column)
      for (let index = 0; index < members.length; index++) into[index] = values[members[index]]
    }
    const own = await uploadDoubles(space, { rowCount: members.length, count: columns, read })
    const scatter = await doubleProducts(space, own).gram()
    const { share, towards } =
      shrinkage === 'auto'
        ? await ledoitWolf(space, own, scatter)
        : {
            share: shrinkage,
            towards: new Float64Array(columns).fill(sumOf(diagonalOf(scatter)) / (members.length * columns)),
          }
    for (let column = 0; column < columns; column++) {
      const [items, products] = [doubleRow(factor, column), doubleRow(scatter, column)]
      for (let other = 0; other <= column; other++)
        items[other] += (prior * (1 - share) * products[other]) / members.length
      items[column] += prior * share * towards[column]
      await space.pacer.checkpoint()
    }
    space.release(own.values, scatter.values)
  }
  if (!(await factorCholesky(space, factor))) return undefined
  const through = (solve: typeof solveLower) => async (vectors: readonly Float64Array[]) => {
    const matrix = uploadRows(space, vectors)
    await solve(space, factor, matrix)
    return takeRows(space, matrix)
  }
  return { into: through(solveLower), back: through(solveUpper) }
}
