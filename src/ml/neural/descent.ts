// Gradient descent on a network, a batch at a time.
import { CoppiceError } from '../../core/errors.ts'
import { formatNumber } from '../../core/words.ts'
import type { Matrix } from '../../compute/matrix.ts'
import { NetworkParameters } from '../../compute/network-parameters.ts'
import type { Layer } from '../../compute/network-parameters.ts'
import { allocatePerLayer, NetworkPass } from '../../compute/network-pass.ts'
import type { Activation } from '../../compute/network-pass.ts'
import { adam } from '../../compute/optimisers.ts'
import type { AdamSettings } from '../../compute/optimisers.ts'
import type { Workspace } from '../../compute/workspace.ts'
import { batchesOf } from './network.ts'
import type { Objective } from './objectives.ts'

export interface DescentProblem {
  readonly data: Matrix
  readonly objective: Objective
  readonly start: readonly Layer[]
  /** The most rows in a batch. */
  readonly capacity: number
  readonly settings: AdamSettings & {
    readonly activation: Activation
    readonly learningRateInit: number
    readonly alpha: number
  }
}

export interface Descent {
  /** Takes one step. Gives the sum of the rows' losses before it, plus the weight penalty. */
  learnFrom(rows: Int32Array): Promise<number>
  /** The mean loss and the score, for any number of rows. */
  assess(rows: Int32Array): Promise<{ loss: number; score: number }>
  layers(): Promise<Layer[]>
}

async function sumOfSquaredWeights(layers: readonly Layer[], { pacer }: Workspace): Promise<number> {
  let sum = 0
  for (const { weights, units } of layers) {
    for (let start = 0; start < weights.length; start += units) {
      for (let index = start; index < start + units; index++) sum += weights[index] * weights[index]
      await pacer.checkpoint()
    }
  }
  return sum
}

export async function startDescent(space: Workspace, problem: DescentProblem): Promise<Descent> {
  const { data, objective, start, capacity, settings } = problem
  const { activation, learningRateInit, alpha } = settings
  const parameters = await NetworkParameters.of(space, start)
  const gradients = new NetworkParameters(space, start)
  let squaredWeights = await sumOfSquaredWeights(start, space)
  const pass = new NetworkPass(space, data, parameters, activation, capacity)
  const deltas = allocatePerLayer(space, parameters, capacity)
  const outputDeltas = deltas[deltas.length - 1]
  const lossOf = objective.loss(space, capacity)
  const optimise = adam(space, parameters, settings)

  function checkStable(value: number): void {
    if (Number.isFinite(value)) return
    throw new CoppiceError(
      'invalid-data',
      "Training diverged: the network's numbers grew without bound. " +
        `Scale the columns, or lower the learning rate (learningRateInit is ${formatNumber(learningRateInit)}).`,
    )
  }

  return {
    layers: () => parameters.copyOut(),

    async learnFrom(rows) {
      const batch = await pass.forward(rows)
      const loss = (await lossOf(batch, outputDeltas)) + (alpha / 2) * squaredWeights
      await pass.backward(batch, deltas, gradients)
      squaredWeights = await optimise(gradients, learningRateInit, alpha / rows.length)
      checkStable(loss + squaredWeights)
      return loss
    },

    async assess(rows) {
      let loss = 0
      let faults = 0
      for (const some of batchesOf(rows, capacity)) {
        const batch = await pass.forward(some)
        loss += await lossOf(batch, outputDeltas)
        faults += objective.faults(batch)
      }
      checkStable(loss)
      return { loss: loss / rows.length, score: objective.score(faults, rows) }
    },
  }
}
