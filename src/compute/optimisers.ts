import { loadAllKernels } from './engine.ts'
import type { NetworkParameters } from './network-parameters.ts'
import type { Workspace } from './workspace.ts'

const ITEMS_PER_CHUNK = 8192
// As numbered in assembly/lib/solver-step.ts.
const RULES = { adam: 0, momentum: 1, nesterov: 2, adagrad: 3 }

/**
 * Moves the parameters one step against the gradients, to which it adds `decay` × weight. Gives the sum of the
 * weights' new squares, which is not finite if anything has overflowed.
 */
export type Optimiser = (gradients: NetworkParameters, rate: number, decay: number) => Promise<number>

export interface AdamSettings {
  readonly beta1: number
  readonly beta2: number
  readonly epsilon: number
}

export interface SolverSettings extends AdamSettings {
  readonly solver: 'adam' | 'adamw' | 'sgd' | 'adagrad' | 'rmsprop'
  readonly momentum: number
  readonly nesterovsMomentum: boolean
  readonly rho: number
  readonly weightDecay: number
}

/** One step, in the terms of the `stepParameters` kernel, which serves every solver. */
export interface StepPlan extends AdamSettings {
  readonly rule: number
  readonly rate: number
  readonly shrink: number
}

/** Called once for each step, in order, with its learning rate. */
export type StepPlanner = (rate: number) => StepPlan

/** D. Kingma and J. Ba, 2015, with the bias corrected in the rate. With a `weightDecay`, I. Loshchilov and F. Hutter's AdamW. */
function adamPlanner({ beta1, beta2, epsilon }: AdamSettings, weightDecay = 0): StepPlanner {
  let beta1Power = 1
  let beta2Power = 1
  return (rate) => {
    beta1Power *= beta1
    beta2Power *= beta2
    const corrected = (rate * Math.sqrt(1 - beta2Power)) / (1 - beta1Power)
    return { rule: RULES.adam, rate: corrected, shrink: 1 - rate * weightDecay, beta1, beta2, epsilon }
  }
}

export function stepPlanner(settings: SolverSettings): StepPlanner {
  const { solver, epsilon } = settings
  if (solver === 'adam' || solver === 'adamw')
    return adamPlanner(settings, solver === 'adamw' ? settings.weightDecay : 0)
  const { rule, beta1, beta2 } = {
    sgd: {
      rule: RULES[settings.nesterovsMomentum ? 'nesterov' : 'momentum'],
      beta1: settings.momentum,
      beta2: 0,
    },
    adagrad: { rule: RULES.adagrad, beta1: 0, beta2: 0 },
    rmsprop: { rule: RULES.adam, beta1: 0, beta2: settings.rho },
  }[solver]
  return (rate) => ({ rule, rate, shrink: 1, beta1, beta2, epsilon })
}

/** `moments` are the means and mean squares to go on from. */
export function optimiser(
  space: Workspace,
  parameters: NetworkParameters,
  plan: StepPlanner,
  moments?: readonly NetworkParameters[],
): Optimiser {
  const { values, weightCount } = parameters
  const count = values.items.length
  const grain = ITEMS_PER_CHUNK
  const [means, meanSquares] = [0, 1].map(
    (index) => moments?.[index].values ?? space.allocate(Float32Array, count),
  )
  const squares = space.allocate(Float64Array, Math.ceil(count / grain))
  return async (gradients, givenRate, decay) => {
    const { rule, rate, shrink, beta1, beta2, epsilon } = plan(givenRate)
    const args = {
      rule,
      rate,
      shrink,
      beta1,
      beta2,
      epsilon,
      values,
      gradients: gradients.values,
      means,
      meanSquares,
      weightCount,
      decay,
      squares,
      grain,
    }
    const isPlain = rule === RULES.adam && shrink === 1
    if (!isPlain) await loadAllKernels()
    await space.spread(isPlain ? 'adamStep' : 'stepParameters', { count, grain }, args)
    return squares.items.reduce((sum, part) => sum + part, 0)
  }
}

export function adam(space: Workspace, parameters: NetworkParameters, settings: AdamSettings): Optimiser {
  return optimiser(space, parameters, adamPlanner(settings))
}

/** The L1 penalty: makes a function that adds `pull` × each weight's sign to its gradient, and gives the sum of their sizes. */
export function lassoPull(space: Workspace, { values, weightCount: count }: NetworkParameters) {
  const grain = ITEMS_PER_CHUNK
  const sizes = space.allocate(Float64Array, Math.ceil(count / grain))
  return async (gradients: NetworkParameters, pull: number): Promise<number> => {
    await loadAllKernels()
    await space.spread(
      'pullToZero',
      { count, grain },
      { values, gradients: gradients.values, pull, sizes, grain },
    )
    return sizes.items.reduce((sum, part) => sum + part, 0)
  }
}
