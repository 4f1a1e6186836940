// Lloyd's algorithm (1982): give each point to its nearest centre, move each centre to the mean of its points.
import { sequence } from '../../core/random.ts'
import { dot, squaredGap } from '../../core/vectors.ts'
import type { CentreAssigner } from '../../compute/centre-assigner.ts'
import { matrixRow } from '../../compute/matrix.ts'
import type { Matrix } from '../../compute/matrix.ts'
import type { Centres, FramedPoints } from './centres.ts'

export interface LloydProblem {
  readonly points: Matrix
  readonly assigner: CentreAssigner
  /** The sum of the points' squared norms. */
  readonly totalSquares: number
  readonly maxRounds: number
  /** The squared movement of all centres below which they count as settled. */
  readonly tolerance: number
}

export interface LloydRound {
  /** The centres that the points have just been given to. */
  readonly centres: Centres
  readonly inertia: number
  /** How often the centres have moved. */
  readonly moves: number
}

export function lloydProblem(
  { points, variance }: FramedPoints,
  assigner: CentreAssigner,
  { maxIter = 300, tol = 1e-4 } = {},
): LloydProblem {
  const tolerance = (tol * variance) / points.columns
  return { points, assigner, totalSquares: variance * points.rows, maxRounds: maxIter, tolerance }
}

export function squaredMovement(before: Centres, after: Centres): number {
  return before.reduce((sum, centre, index) => sum + squaredGap(centre, after[index]), 0)
}

function meanOf(sums: ArrayLike<number>, count: number): Float64Array {
  const mean = new Float64Array(sums.length)
  for (let column = 0; column < sums.length; column++) mean[column] = sums[column] / count
  return mean
}

/** Puts each centre that has no points on one of the points that lie farthest from their own centre. */
async function refillEmpty(
  { points, assigner }: LloydProblem,
  centres: Float64Array[],
  empty: number[],
): Promise<void> {
  const distances = await assigner.distances()
  const farthest = sequence(points.rows).sort((a, b) => distances[b] - distances[a] || a - b)
  empty.forEach((centre, rank) => {
    if (distances[farthest[rank]] > 0) centres[centre] = Float64Array.from(matrixRow(points, farthest[rank]))
  })
}

/** Yields after each assignment, so the assigner's labels always belong to the centres last yielded. */
export async function* lloydRounds(
  problem: LloydProblem,
  start: Centres,
): AsyncGenerator<LloydRound, { rounds: number; converged: boolean }, void> {
  const { assigner, totalSquares, maxRounds, tolerance } = problem
  assigner.reset()
  let centres = start
  let movement = Infinity
  for (let moves = 0; ; moves++) {
    const { changed, counts, sums } = await assigner.assign(centres)
    // Σ|x − c|² expanded, which needs no pass over the points.
    const inertia = centres.reduce(
      (sum, centre, index) => sum + counts[index] * dot(centre, centre) - 2 * dot(centre, sums[index]),
      totalSquares,
    )
    const next = centres.map((centre, index) =>
      counts[index] > 0 ? meanOf(sums[index], counts[index]) : centre,
    )
    const empty = centres.flatMap((_, index) => (counts[index] > 0 ? [] : [index]))
    yield { centres, inertia: Math.max(inertia, 0), moves }

    if (movement <= tolerance) return { rounds: moves, converged: true }
    if (moves === maxRounds) return { rounds: moves, converged: changed === 0 }
    // scikit-learn counts the round that finds nothing to change.
    if (changed === 0) return { rounds: moves + 1, converged: true }
    if (empty.length > 0) await refillEmpty(problem, next, empty)
    movement = squaredMovement(centres, next)
    centres = next
  }
}

/** Runs the rounds unwatched. The assigner is left with the labels of the centres that it returns. */
export async function settleCentres(problem: LloydProblem, start: Centres): Promise<Centres> {
  let settled = start
  for await (const { centres } of lloydRounds(problem, start)) settled = centres
  return settled
}
