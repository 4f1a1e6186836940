// Runs any of the optimisers, and judges how it ended.
import { optimiserTerms } from '../../core/optimiser-terms.ts'
import type { Extra, OptimiserName } from '../../core/optimiser-terms.ts'
import { CoppiceError } from '../../core/errors.ts'
import { formatNumber, listWords } from '../../core/words.ts'
import { loadAllKernels } from '../../compute/engine.ts'
import { annealing } from './annealing.ts'
import { cmaes } from './cma.ts'
import { augmentedLagrangian, projectedGradient } from './constrained.ts'
import { conjugateGradient, limitedMemory, newton } from './curvature.ts'
import { differentialEvolution, genetic, harmonySearch } from './evolution.ts'
import { largestSize } from './lbfgs.ts'
import { adam, gradientDescent, momentum } from './network-steps.ts'
import { particleSwarm } from './particle-swarm.ts'
import { LEEWAY, moveTo, violationAt } from './problem.ts'
import type { End, Means, Method, Move, Problem, Smooth } from './problem.ts'
import { admm, coordinateDescent, fista } from './proximal.ts'

/** A point this many times further out than the start has run away. */
const RUNAWAY = 1e15

const methods: Record<OptimiserName, Method> = {
  gradientDescent,
  momentum,
  adam,
  lbfgs: limitedMemory,
  conjugateGradient,
  newton,
  fista,
  coordinateDescent,
  admm,
  projectedGradient,
  augmentedLagrangian,
  differentialEvolution,
  particleSwarm,
  annealing,
  genetic,
  harmonySearch,
  cmaes,
}

export interface Stage extends Move {
  /** 0 for the start. */
  readonly iteration: number
  /** By how much the most broken constraint or bound is broken. */
  readonly violation: number
}

export function extrasOf({ l1, low, high, constraints }: Omit<Problem, 'objective' | 'start'>): Extra[] {
  const present: Record<Extra, boolean> = {
    inequalities: constraints.length > 0,
    equalities: constraints.some(({ isEquality }) => isEquality),
    bounds: low.some(Number.isFinite) || high.some(Number.isFinite),
    l1: l1 > 0,
  }
  return (Object.keys(present) as Extra[]).filter((extra) => present[extra])
}

/** A value, a value with its gradient, and a row of the Hessian are each one call. */
export function counted({ value, evaluate, bend }: Smooth, onCall: () => void): Smooth {
  const counting =
    <Args extends unknown[], Result>(work: (...args: Args) => Result) =>
    (...args: Args) => {
      onCall()
      return work(...args)
    }
  return { value: counting(value), evaluate: counting(evaluate), bend: counting(bend) }
}

function firstMove(name: OptimiserName, problem: Problem): Move {
  const { objective, start: point } = problem
  if (optimiserTerms[name].searches) return moveTo(problem, { point, value: objective.value(point) })
  const { value, gradient } = objective.evaluate(point)
  if (Number.isFinite(value) && gradient.every(Number.isFinite)) return moveTo(problem, { point, value })
  const place = listWords(Array.from(point, (item) => formatNumber(item)))
  throw new CoppiceError(
    'invalid-parameter',
    `The function has no finite ${Number.isFinite(value) ? 'slope' : 'value'} at the start, ${place}. Start elsewhere.`,
  )
}

/** Tells `onStage` of the start and of each step, and gives the last that was finite. */
export async function runMethod(
  name: OptimiserName,
  problem: Problem,
  means: Means,
  onStage: (stage: Stage) => unknown,
): Promise<Stage & { readonly end: End }> {
  await loadAllKernels()
  const { low, high, start } = problem
  const { searches } = optimiserTerms[name]
  const furthest = RUNAWAY * Math.max(largestSize(start), 1)
  function stageOf({ point, value, crowd }: Move, iteration: number): Stage {
    const violation = point.reduce(
      (worst, item, axis) => Math.max(worst, low[axis] - item, item - high[axis]),
      violationAt(problem, point),
    )
    return { point, value, crowd, iteration, violation }
  }
  let stage = stageOf(firstMove(name, problem), 0)
  let end: End = 'out of iterations'
  await onStage(stage)
  const moves = methods[name](problem, means)
  while (stage.iteration < means.maxIter) {
    await means.space.pacer.checkpoint()
    const next = await moves.next()
    if (next.done) {
      end = next.value
      break
    }
    const { point, value } = next.value
    if (!searches && !(Number.isFinite(value) && largestSize(point) <= furthest))
      return { ...stage, end: 'diverged' }
    stage = stageOf(next.value, stage.iteration + 1)
    await onStage(stage)
  }
  if (Number.isFinite(stage.value)) return { ...stage, end: stage.violation > LEEWAY ? 'infeasible' : end }
  throw new CoppiceError('invalid-parameter', 'The function has no finite value anywhere that was tried.')
}
