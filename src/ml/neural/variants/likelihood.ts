// What a network that gives a whole distribution for its target needs: classes by softmax, or amounts with Gaussian noise.
import { NetworkParameters } from '../../../compute/network-parameters.ts'
import type { Workspace } from '../../../compute/workspace.ts'
import type { Maths } from '../../../table/formula/values.ts'
import { summarise } from '../../../table/summary.ts'
import type { ClassTarget } from '../../algorithm.ts'
import { standardScaling } from '../../prepare/scaling.ts'
import type { Scaling } from '../../prepare/scaling.ts'
import { AS_GIVEN } from '../reach.ts'
import type { Trainable } from './epochs.ts'

// In standard deviations of the target. Without it, rows that fit exactly would drive the loss down for ever.
const LEAST_NOISE = 0.01
const HALF_LOG_TWO_PI = 0.9189385332046727

export interface Outcome {
  /** Zero for a regressor. */
  readonly classCount: number
  readonly targetScaling: Scaling
}

export interface Answers {
  readonly outcome: Outcome
  /** Each row's class, or its standardised amount. */
  readonly values: Int32Array | Float64Array
}

export function answersOf(target: ClassTarget | Float64Array): Answers {
  if ('codes' in target)
    return { outcome: { classCount: target.classCount, targetScaling: AS_GIVEN }, values: target.codes }
  const targetScaling = standardScaling(summarise(target))
  const values = target.map((value) => (value - targetScaling.offset) / targetScaling.divisor)
  return { outcome: { classCount: 0, targetScaling }, values }
}

/** Turns scores into probabilities in place, and gives the logarithm of the sum of their exponentials. */
export function softmax(scores: Float64Array, { exp, log }: Maths): number {
  let [highest, total] = [-Infinity, 0]
  for (const score of scores) highest = Math.max(highest, score)
  for (let at = 0; at < scores.length; at++) total += scores[at] = exp(scores[at] - highest)
  for (let at = 0; at < scores.length; at++) scores[at] /= total
  return highest + log(total)
}

/** The first of each row's likeliest classes. */
export function likeliest(probabilities: readonly Float64Array[]): Float64Array {
  return probabilities[0].map((_, row) => {
    let best = 0
    for (let code = 1; code < probabilities.length; code++)
      if (probabilities[code][row] > probabilities[best][row]) best = code
    return best
  })
}

/** Standard deviations of noise, which are learned by their logarithms. Each starts at about 1. */
export class Noises implements Trainable {
  readonly parameters: NetworkParameters
  readonly gradients: NetworkParameters
  readonly #maths: Maths
  #sizes: number[] = []
  #logs: number[] = []

  constructor(space: Workspace, count: number, maths: Maths) {
    this.parameters = new NetworkParameters(space, [{ inputs: 0, units: count }])
    this.gradients = new NetworkParameters(space, [{ inputs: 0, units: count }])
    this.#maths = maths
  }

  sizes(): number[] {
    return Array.from(this.parameters.layers[0].biases.items, (log) => LEAST_NOISE + this.#maths.exp(log))
  }

  startBatch(): void {
    this.#sizes = this.sizes()
    this.#logs = this.#sizes.map((size) => this.#maths.log(size) + HALF_LOG_TWO_PI)
    this.gradients.values.items.fill(0)
  }

  /** Minus the log density of an error. */
  loss(index: number, error: number): number {
    const ratio = error / this.#sizes[index]
    return (ratio * ratio) / 2 + this.#logs[index]
  }

  /** Adds `share` × the slope of that loss to the noise's gradient, and gives the same along the error. */
  blame(index: number, error: number, share: number): number {
    const size = this.#sizes[index]
    const ratio = error / size
    this.gradients.values.items[index] += share * (1 - ratio * ratio) * (1 - LEAST_NOISE / size)
    return (share * ratio) / size
  }
}
