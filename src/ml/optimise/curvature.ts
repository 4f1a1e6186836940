// Methods for smooth functions that learn or use their curvature (Nocedal and Wright, "Numerical Optimization").
import { dot } from '../../core/vectors.ts'
import { factorCholesky, solveCholesky } from '../../compute/cholesky.ts'
import { doubleRow, uploadRows } from '../../compute/double-matrix.ts'
import type { Workspace } from '../../compute/workspace.ts'
import { largestSize, lbfgs } from './lbfgs.ts'
import type { Objective } from './lbfgs.ts'
import { flatPlaceAlong } from './line-search.ts'
import { along, minus, placeAt } from './problem.ts'
import type { End, Means, Move, Place, Problem } from './problem.ts'

/** L-BFGS on any objective, with the L1 term of a problem. */
export function lbfgsFrom(
  start: Float64Array,
  objective: Objective,
  l1: number,
  { space, maxIter, tol }: Pick<Means, 'space' | 'maxIter' | 'tol'>,
) {
  const weights = l1 > 0 ? start.map(() => l1) : undefined
  return lbfgs(objective, start, { maxIter, tol, l1: weights, pacer: space.pacer })
}

export async function* limitedMemory(problem: Problem, means: Means): AsyncGenerator<Move, End> {
  let end: End | undefined
  for await (const iterate of lbfgsFrom(problem.start, problem.objective.evaluate, problem.l1, means)) {
    if (iterate.iteration > 0) yield iterate
    end = iterate.end
  }
  return end!
}

/** Straight down, and no longer than 1. */
function downhill({ gradient }: Place): Float64Array {
  const length = Math.max(Math.sqrt(dot(gradient, gradient)), 1)
  return gradient.map((item) => -item / length)
}

/** Polak and Ribière's rule, which starts afresh whenever its direction leads nowhere. */
export function* conjugateGradient(problem: Problem, { tol }: Means): Generator<Move, End> {
  const flatness = 0.1
  let here = placeAt(problem, problem.start)
  let direction: Float64Array | undefined
  let lastFall = 0
  while (!(largestSize(here.gradient) <= tol)) {
    const { point, gradient } = here
    // The first try expects to fall as far as the last step did.
    const reach = direction ? lastFall / dot(gradient, direction) : 0
    const guess = reach > 0 ? direction?.map((item) => item * reach) : undefined
    const onward = guess && flatPlaceAlong(problem, here, guess, flatness)
    const next = onward ?? flatPlaceAlong(problem, here, downhill(here), flatness)
    if (!next) return 'stalled'
    const taken = onward ? direction! : gradient.map((item) => -item)
    const share = Math.max(dot(next.gradient, minus(next.gradient, gradient)) / dot(gradient, gradient), 0)
    direction = next.gradient.map((item, at) => share * taken[at] - item)
    lastFall = dot(gradient, minus(next.point, point))
    yield (here = next)
  }
  return 'converged'
}

/** Where the Hessian is not positive definite, its diagonal is raised until it is, so that the step leads down. */
async function newtonStep(space: Workspace, hessian: readonly Float64Array[], gradient: Float64Array) {
  const largest = hessian.reduce((most, row) => Math.max(most, largestSize(row)), 0)
  if (!(largest > 0 && largest < Infinity)) return undefined
  for (let shift = 0; shift < Infinity; shift = Math.max(4 * shift, 1e-3 * largest, Number.MIN_VALUE)) {
    const factor = uploadRows(
      space,
      hessian.map((row, at) => row.with(at, row[at] + shift)),
    )
    const solution = uploadRows(space, [along(new Float64Array(gradient.length), -1, gradient)])
    const isDefinite = await factorCholesky(space, factor)
    if (isDefinite) await solveCholesky(space, factor, solution)
    const step = doubleRow(solution, 0).slice()
    space.release(factor.values, solution.values)
    if (isDefinite) return step
  }
  return undefined
}

export async function* newton(problem: Problem, { space, tol }: Means): AsyncGenerator<Move, End> {
  const flatness = 0.9
  let here = placeAt(problem, problem.start)
  while (!(largestSize(here.gradient) <= tol)) {
    const hessian: Float64Array[] = []
    for (const row of here.point.keys()) {
      hessian.push(problem.objective.bend(here.point, row))
      await space.pacer.checkpoint()
    }
    const step = await newtonStep(space, hessian, here.gradient)
    const next =
      (step && flatPlaceAlong(problem, here, step, flatness)) ??
      flatPlaceAlong(problem, here, downhill(here), flatness)
    if (!next) return 'stalled'
    yield (here = next)
  }
  return 'converged'
}
