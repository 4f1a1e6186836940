// Gradient descent, momentum and Adam, stepped by the kernel that trains the networks.
import { dot } from '../../core/vectors.ts'
import { NetworkParameters } from '../../compute/network-parameters.ts'
import { optimiser, stepPlanner } from '../../compute/optimisers.ts'
import { largestSize } from './lbfgs.ts'
import { along, minus, placeAt } from './problem.ts'
import type { End, Means, Move, Place, Problem } from './problem.ts'

const ADAM = { beta1: 0.9, beta2: 0.999, epsilon: 1e-8 }
/** As shares of the start's size: Adam's automatic rate, and the longest first step of the others. */
const [ADAM_STRIDE, FIRST_STRIDE] = [0.05, 0.2]
/** Momentum gathers speed, so its automatic rate is this share of plain descent's. */
const MOMENTUM_CAUTION = 0.5

function curvatureBetween(from: Place, to: Place): number {
  const [step, change] = [minus(to.point, from.point), minus(to.gradient, from.gradient)]
  return Math.sqrt(dot(change, change) / dot(step, step)) || 0
}

async function* descend(
  problem: Problem,
  { space, tol, learningRate }: Means,
  solver: 'sgd' | 'adam',
  momentum: number,
): AsyncGenerator<Move, End> {
  const size = problem.start.length
  const [steps, gradients] = [0, 1].map(() => new NetworkParameters(space, [{ inputs: 0, units: size }]))
  const plan = stepPlanner({ ...ADAM, solver, momentum, nesterovsMomentum: false, rho: 0, weightDecay: 0 })
  const takeStep = optimiser(space, steps, plan)
  let here = placeAt(problem, problem.start)
  const [scale, steepness] = [Math.max(largestSize(here.point), 1), largestSize(here.gradient)]
  if (steepness <= tol) return 'converged'

  // The automatic rate of descent is the inverse of the sharpest curvature met so far.
  const nearby = placeAt(problem, along(here.point, (-1e-4 * scale) / steepness, here.gradient))
  let sharpest = Math.max(curvatureBetween(here, nearby), steepness / (FIRST_STRIDE * scale))
  const automaticRate = () =>
    solver === 'adam' ? ADAM_STRIDE * scale : (momentum > 0 ? MOMENTUM_CAUTION : 1) / sharpest

  while (largestSize(here.gradient) > tol) {
    // The kernel is float32. Starting it from zero gives the step alone, and so the point keeps all its digits.
    steps.values.items.fill(0)
    gradients.values.items.set(here.gradient)
    const check = await takeStep(gradients, learningRate === 'auto' ? automaticRate() : learningRate, 0)
    if (!Number.isFinite(check)) return 'diverged'
    const step = steps.values.items
    const next = placeAt(
      problem,
      here.point.map((item, at) => item + step[at]),
    )
    sharpest = Math.max(sharpest, curvatureBetween(here, next))
    yield (here = next)
  }
  return here.gradient.every(Number.isFinite) ? 'converged' : 'diverged'
}

export const gradientDescent = (problem: Problem, means: Means) => descend(problem, means, 'sgd', 0)
export const momentum = (problem: Problem, means: Means) => descend(problem, means, 'sgd', means.momentum)
export const adam = (problem: Problem, means: Means) => descend(problem, means, 'adam', 0)
