// Classification and regression share one dual problem: minimise ½ cᵀKc − tᵀc + ε Σ|c|, where the coefficients c sum to
// zero and each lies between its bounds. K is the kernel matrix, and t the targets, which are ±1 for classes.
import { itemsAt } from '../core/places.ts'
import { roundUp } from './block.ts'
import { KernelTargets } from './kernel-rows.ts'
import type { KernelPoints } from './kernel-rows.ts'
import type { Workspace } from './workspace.ts'

export interface DualProblem {
  /** Rows of the matrix of points. The other arrays follow this one. */
  readonly rows: Int32Array
  readonly lows: Float64Array
  readonly highs: Float64Array
  readonly epsilon: number
  readonly coefs: Float64Array
  /** t − Kc. */
  readonly residuals: Float64Array
}

/** The problem in which only the coefficients at `places` may move. */
export function partOf(whole: DualProblem, places: Int32Array): DualProblem {
  return {
    rows: itemsAt(whole.rows, places),
    lows: itemsAt(whole.lows, places),
    highs: itemsAt(whole.highs, places),
    epsilon: whole.epsilon,
    coefs: itemsAt(whole.coefs, places),
    residuals: itemsAt(whole.residuals, places),
  }
}

/** A problem small enough for its whole kernel matrix to be worked out, and solved a pair of coefficients at a time. */
export interface PairSolver {
  /** Moves the problem's coefficients and residuals. It takes fewer than `mostSteps` only if it is within `tolerance`. */
  step(tolerance: number, mostSteps: number): number
  release(): void
}

export async function pairSolver(
  space: Workspace,
  points: KernelPoints,
  problem: DualProblem,
): Promise<PairSolver> {
  const { rows, epsilon } = problem
  const targets = await KernelTargets.of(space, points, rows)
  const stride = roundUp(rows.length, 8)
  const gram = space.allocate(Float32Array, stride * stride)
  await targets.fill(new Map(Array.from(rows, (row, at) => [row, gram.part(at * stride)])))
  targets.release()
  // Both bounds of the padding are zero, so it never moves.
  const [coefs, lows, highs, residuals] = [problem.coefs, problem.lows, problem.highs, problem.residuals].map(
    (values) => {
      const block = space.allocate(Float64Array, stride)
      block.items.set(values)
      return block
    },
  )
  const blocks = { gram, coefs, lows, highs, residuals, work: space.allocate(Float64Array, 4 * stride) }
  return {
    step(tolerance, mostSteps) {
      const steps = space.run('stepPairs', { ...blocks, stride, epsilon, tolerance, mostSteps })
      problem.coefs.set(coefs.items.subarray(0, rows.length))
      problem.residuals.set(residuals.items.subarray(0, rows.length))
      return steps
    },
    release: () => space.release(...Object.values(blocks)),
  }
}
