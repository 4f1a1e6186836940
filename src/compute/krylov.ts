// A few leading eigenpairs of a symmetric matrix that is known only by its products: block Lanczos from a random
// start, with full reorthogonalisation (C. Musco and C. Musco, 2015).
import type { Random } from '../core/random.ts'
import { addMultiple, dot } from '../core/vectors.ts'
import { roundUp } from './block.ts'
import {
  allocateDoubles,
  doubleRow,
  multiplyDoubles,
  transposedDoubles,
  uploadRows,
} from './double-matrix.ts'
import type { DoubleMatrix } from './double-matrix.ts'
import { leadingEigenpairs } from './eigen.ts'
import type { Eigenpair } from './eigen.ts'
import type { Workspace } from './workspace.ts'

const SPARE_VECTORS = 6
// A vector that loses more than this share of its length to the basis is only rounding.
const LEAST_NEW_SHARE = 1e-10

export interface KrylovRequest {
  readonly size: number
  readonly count: number
  readonly times: (vectors: readonly Float64Array[]) => Promise<Float64Array[]>
  /** It stops once |A v − λ v| is below this share of every wanted λ, or after `mostSteps` products. */
  readonly tolerance: number
  readonly mostSteps: number
  readonly random: Random
}

export const krylovWidth = (count: number): number => roundUp(count + SPARE_VECTORS, 4)

/** For each vector, its products with the rows of `basis`. */
async function sharesOf(space: Workspace, vectors: readonly Float64Array[], basis: DoubleMatrix) {
  const block = uploadRows(space, vectors)
  const shares = await multiplyDoubles(space, block, transposedDoubles(basis))
  space.release(block.values)
  return shares
}

/** Takes from each vector its part within the orthonormal rows of `basis`. Returns the shares of those rows. */
async function deflate(space: Workspace, vectors: readonly Float64Array[], basis: DoubleMatrix) {
  const shares = await sharesOf(space, vectors, basis)
  const within = await multiplyDoubles(space, shares, basis)
  for (const [index, vector] of vectors.entries()) addMultiple(vector, -1, doubleRow(within, index))
  const copies = vectors.map((_, index) => doubleRow(shares, index).slice())
  space.release(shares.values, within.values)
  return copies
}

/** Makes the vectors orthonormal, and at right angles to `basis`. One with nothing new in it is drawn afresh. */
async function orthonormalise(
  space: Workspace,
  vectors: readonly Float64Array[],
  basis: DoubleMatrix,
  random: Random,
) {
  // The second round removes the rounding of the first.
  for (let roundsLeft = 2; roundsLeft > 0; roundsLeft--) {
    const before = vectors.map((vector) => Math.sqrt(dot(vector, vector)))
    if (basis.rows > 0) await deflate(space, vectors, basis)
    for (const [index, vector] of vectors.entries()) {
      for (const other of vectors.slice(0, index)) addMultiple(vector, -dot(vector, other), other)
      if (!(Math.sqrt(dot(vector, vector)) > LEAST_NEW_SHARE * before[index])) {
        for (let at = 0; at < vector.length; at++) vector[at] = random.uniform() - 0.5
        roundsLeft = 3
      }
      const length = Math.sqrt(dot(vector, vector))
      for (let at = 0; at < vector.length; at++) vector[at] /= length
      await space.pacer.checkpoint()
    }
  }
}

/** The `count` largest eigenpairs, largest first. `count` is at most `size`. */
export async function krylovEigenpairs(space: Workspace, request: KrylovRequest): Promise<Eigenpair[]> {
  const { size, count, times, tolerance, mostSteps, random } = request
  const width = Math.min(krylovWidth(count), size)
  const room = allocateDoubles(space, Math.min(width * mostSteps, size), size)
  /** The lower triangle of the matrix as the basis sees it. */
  const projected: Float64Array[] = []
  let block: Float64Array[] = Array.from({ length: width }, () => new Float64Array(size))
  for (;;) {
    const first = projected.length
    block = block.slice(0, room.rows - first)
    await orthonormalise(space, block, { ...room, rows: first }, random)
    for (const [index, vector] of block.entries()) doubleRow(room, first + index).set(vector)
    const basis = { ...room, rows: first + block.length }
    block = await times(block)
    projected.push(...(await deflate(space, block, basis)))

    const small = allocateDoubles(space, basis.rows, basis.rows)
    for (const [row, items] of projected.entries()) doubleRow(small, row).set(items)
    const pairs = await leadingEigenpairs(space, small, count)
    // All that the basis misses of A v is what the latest products had outside it.
    const isSettled = ({ value, vector: shares }: Eigenpair) => {
      const missed = new Float64Array(size)
      for (const [index, outside] of block.entries()) addMultiple(missed, shares[first + index], outside)
      return (
        Math.sqrt(dot(missed, missed)) <= tolerance * Math.max(Math.abs(value), tolerance * pairs[0].value)
      )
    }
    if (basis.rows < room.rows && !pairs.toReversed().every(isSettled)) continue

    const shares = uploadRows(
      space,
      pairs.map(({ vector }) => vector),
    )
    const vectors = await multiplyDoubles(space, shares, basis)
    const found = pairs.map(({ value }, index) => ({ value, vector: doubleRow(vectors, index).slice() }))
    space.release(room.values, shares.values, vectors.values)
    return found
  }
}
