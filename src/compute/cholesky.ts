// A = L Lᵀ for a symmetric positive definite matrix, and what follows from L. Matrices are row-major.
import { allocateDoubles, doubleRow } from './double-matrix.ts'
import type { DoubleMatrix } from './double-matrix.ts'
import { diagonalOf } from './eigen.ts'
import { loadMaths } from './scalar-maths.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

const PANEL = 32

/**
 * Replaces a matrix's lower triangle by L, and neither reads nor writes what is above it. Returns false, with the matrix
 * spoilt, if the earlier rows explain all but `leastShare` of a diagonal item: it is then singular, to within rounding.
 */
export async function factorCholesky(
  space: Workspace,
  lower: DoubleMatrix,
  leastShare = 1e-14,
): Promise<boolean> {
  const { rows: size, rowStep: stride, values } = lower
  for (let first = 0; first < size; first += PANEL) {
    const end = Math.min(first + PANEL, size)
    if (!space.run('factorCorner', { matrix: values, stride, first, end, leastShare })) return false
    const below = { vectors: values.part(end * stride), vectorStride: stride }
    await space.spread('solveForward', chunksOf(size - end, PANEL * end), {
      ...below,
      factor: values,
      stride,
      first,
      end,
    })
  }
  return true
}

function solving(factor: DoubleMatrix, vectors: DoubleMatrix) {
  return {
    chunks: chunksOf(vectors.rows, factor.rows * factor.rows),
    args: {
      vectors: vectors.values,
      vectorStride: vectors.rowStep,
      factor: factor.values,
      stride: factor.rowStep,
    },
  }
}

/** Replaces each row b of `vectors` by L⁻¹ b, whose squared length is bᵀ A⁻¹ b. */
export function solveLower(space: Workspace, factor: DoubleMatrix, vectors: DoubleMatrix): Promise<void> {
  const { chunks, args } = solving(factor, vectors)
  return space.spread('solveForward', chunks, { ...args, first: 0, end: factor.rows })
}

/** Replaces each row b of `vectors` by L⁻ᵀ b. */
export function solveUpper(space: Workspace, factor: DoubleMatrix, vectors: DoubleMatrix): Promise<void> {
  const { chunks, args } = solving(factor, vectors)
  return space.spread('solveBackward', chunks, { ...args, size: factor.rows })
}

/** Replaces each row b of `vectors` by A⁻¹ b. */
export async function solveCholesky(
  space: Workspace,
  factor: DoubleMatrix,
  vectors: DoubleMatrix,
): Promise<void> {
  await solveLower(space, factor, vectors)
  await solveUpper(space, factor, vectors)
}

/** A⁻¹, as a new matrix. */
export async function invertCholesky(space: Workspace, factor: DoubleMatrix): Promise<DoubleMatrix> {
  const inverse = allocateDoubles(space, factor.rows, factor.rows)
  for (let row = 0; row < factor.rows; row++) doubleRow(inverse, row)[row] = 1
  await solveCholesky(space, factor, inverse)
  return inverse
}

/** log det A. */
export async function logDeterminant(factor: DoubleMatrix): Promise<number> {
  const { log } = await loadMaths()
  return 2 * diagonalOf(factor).reduce((sum, item) => sum + log(item), 0)
}
