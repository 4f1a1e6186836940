// Householder's reduction of a symmetric matrix, from the last row up (Golub and Van Loan, "Matrix Computations").
import { addMultiple, dot } from '../core/vectors.ts'
import { allocateDoubles, doubleRow } from './double-matrix.ts'
import type { DoubleMatrix } from './double-matrix.ts'
import type { Workspace } from './workspace.ts'

const ROWS_PER_CHUNK = 128

/** In a matrix whose largest item is about 1, anything smaller counts as zero. Squares then cannot underflow. */
export const NEGLIGIBLE = 1e-60

export interface Tridiagonal {
  readonly diagonal: Float64Array
  /** Item i links rows i and i + 1. The last is zero. */
  readonly links: Float64Array
}

/** Replaces x by the u for which I − u uᵀ sends x to a multiple of the last axis, and returns that multiple. */
function makeReflection(x: Float64Array): number {
  const last = x[x.length - 1]
  const others = dot(x, x, x.length - 1)
  if (others < NEGLIGIBLE * NEGLIGIBLE) {
    x.fill(0)
    return last
  }
  const length = Math.sqrt(others + last * last)
  // The sign that avoids cancellation.
  const image = last > 0 ? -length : length
  x[x.length - 1] -= image
  const factor = 1 / Math.sqrt(length * (length + Math.abs(last)))
  for (let index = 0; index < x.length; index++) x[index] *= factor
  return image
}

/** Leaves each reflection's u left of the diagonal, in the row that it cleared. */
export async function tridiagonalise(space: Workspace, matrix: DoubleMatrix): Promise<Tridiagonal> {
  const { rows: size, rowStep: stride, values } = matrix
  const diagonal = new Float64Array(size)
  const links = new Float64Array(size)
  const shares = allocateDoubles(space, Math.ceil(size / ROWS_PER_CHUNK), size)
  // A reflection changes the matrix by −v wᵀ − w vᵀ. That is put off until the next one's pass over the rows.
  const [v, w] = [space.allocate(Float64Array, size), space.allocate(Float64Array, size)]
  for (let row = size - 1; row >= 0; row--) {
    const items = doubleRow(matrix, row)
    addMultiple(items, -v.items[row], w.items, row + 1)
    addMultiple(items, -w.items[row], v.items, row + 1)
    diagonal[row] = items[row]
    if (row === 0) break
    const next = values.part(row * stride, row * stride + row)
    links[row - 1] = makeReflection(next.items)
    const grain = ROWS_PER_CHUNK
    const pass = { matrix: values, size: row, stride, v, w, next, shares: shares.values, grain }
    await space.spread('updateAndMultiply', { count: row, grain }, pass)

    w.items.fill(0, 0, row)
    for (let chunk = 0; chunk * grain < row; chunk++) {
      addMultiple(w.items, 1, doubleRow(shares, chunk), row - chunk * grain)
    }
    addMultiple(w.items, -dot(next.items, w.items) / 2, next.items, row)
    v.items.set(next.items)
  }
  space.release(shares.values, v, w)
  return { diagonal, links }
}
