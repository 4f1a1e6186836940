// Gradient descent on a network, some batches at a time.
import type { Backend } from './backend.ts'
import type { Matrix } from './matrix.ts'
import { crossEntropy, errorLoss, likeliestClass } from './network-losses.ts'
import type { ErrorShape } from './network-losses.ts'
import { NetworkParameters } from './network-parameters.ts'
import type { Layer } from './network-parameters.ts'
import { allocatePerLayer, NetworkPass } from './network-pass.ts'
import type { Activation, Batch } from './network-pass.ts'
import { lassoPull, optimiser, stepPlanner } from './optimisers.ts'
import type { SolverSettings } from './optimisers.ts'
import type { Workspace } from './workspace.ts'

/** What each row of the data should give. Two classes share one output: the log odds of the second. */
export type NetworkTarget =
  | { readonly codes: Int32Array; readonly classCount: number }
  | { readonly amounts: Float64Array; readonly shape: ErrorShape }

export interface NetworkProblem {
  readonly data: Matrix
  readonly target: NetworkTarget
  readonly start: readonly Layer[]
  /** To go on from an earlier trainer: how many steps it took, and its solver's means and mean squares. */
  readonly resumed?: { readonly step: number; readonly moments: readonly (readonly Layer[])[] }
  /** The most rows in a batch. */
  readonly capacity: number
  readonly dropoutSeed: number
  /** Whether 16 bits of a row leave each of its columns enough. */
  readonly mayRound?: boolean
  readonly settings: SolverSettings & {
    readonly activation: Activation
    readonly dropout: number
    /** A batch's summed loss gains `alpha` / 2 × the weights' squares, and `l1Alpha` × their sizes. */
    readonly alpha: number
    readonly l1Alpha: number
  }
}

/** Sums over some rows. The loss is not finite if anything has overflowed. */
export interface Tally {
  readonly loss: number
  /** Wrong rows, or squared errors. */
  readonly faults: number
}

/** The part of training that touches every row and weight. Each backend has one. */
export interface NetworkTrainer {
  readonly backend: Backend
  /** Takes a step for each `batchSize` of the rows, each at its own rate. A tally is from before its step, with penalties and dropout. */
  train(rows: Int32Array, batchSize: number, rates: readonly number[]): Promise<Tally[]>
  /** For any number of rows, without penalties or dropout. */
  assess(rows: Int32Array): Promise<Tally>
  layers(): Promise<Layer[]>
}

export function* batchesOf(rows: Int32Array, size: number): Generator<Int32Array> {
  for (let start = 0; start < rows.length; start += size) yield rows.subarray(start, start + size)
}

export async function sumOfSquaredWeights(layers: readonly Layer[], { pacer }: Workspace): Promise<number> {
  let sum = 0
  for (const { weights, units } of layers) {
    for (let start = 0; start < weights.length; start += units) {
      for (let index = start; index < start + units; index++) sum += weights[index] * weights[index]
      await pacer.checkpoint()
    }
  }
  return sum
}

function faultsOf(batch: Batch, target: NetworkTarget): number {
  const rows = batch.rows.items
  const { values, stride } = batch.outputs
  let sum = 0
  if ('codes' in target) {
    for (let index = 0; index < rows.length; index++)
      sum += Number(likeliestClass(batch, index, target.classCount) !== target.codes[rows[index]])
    return sum
  }
  for (let index = 0; index < rows.length; index++) {
    const error = values.items[index * stride] - target.amounts[rows[index]]
    sum += error * error
  }
  return sum
}

export async function wasmNetworkTrainer(space: Workspace, problem: NetworkProblem): Promise<NetworkTrainer> {
  const { data, target, start, resumed, capacity, dropoutSeed: seed, settings } = problem
  const { activation, dropout, alpha, l1Alpha } = settings
  const parameters = await NetworkParameters.of(space, start)
  const gradients = new NetworkParameters(space, start)
  const pass = new NetworkPass(space, data, parameters, activation, capacity, problem.mayRound)
  const deltas = allocatePerLayer(space, parameters, capacity)
  const outputDeltas = deltas[deltas.length - 1]
  const lossOf =
    'codes' in target
      ? crossEntropy(space, target.codes, target.classCount, capacity)
      : errorLoss(space, target.amounts, capacity, target.shape)
  const plan = stepPlanner(settings)
  const moments =
    resumed && (await Promise.all(resumed.moments.map((some) => NetworkParameters.of(space, some))))
  const optimise = optimiser(space, parameters, plan, moments)
  const pullToZero = lassoPull(space, parameters)
  let squaredWeights = await sumOfSquaredWeights(start, space)
  let step = 0
  for (; step < (resumed?.step ?? 0); step++) plan(0)

  return {
    backend: 'wasm',
    layers: () => parameters.copyOut(),

    async train(rows, batchSize, rates) {
      const tallies: Tally[] = []
      for (const some of batchesOf(rows, batchSize)) {
        const batch = await pass.forward(some, dropout > 0 ? { rate: dropout, seed, step } : undefined)
        let loss = (await lossOf(batch, outputDeltas)) + (alpha / 2) * squaredWeights
        await pass.backward(batch, deltas, gradients)
        if (l1Alpha > 0) loss += l1Alpha * (await pullToZero(gradients, l1Alpha / some.length))
        squaredWeights = await optimise(gradients, rates[tallies.length], alpha / some.length)
        tallies.push({ loss: Number.isFinite(squaredWeights) ? loss : NaN, faults: faultsOf(batch, target) })
        step++
      }
      return tallies
    },

    async assess(rows) {
      const sums = { loss: 0, faults: 0 }
      for (const some of batchesOf(rows, capacity)) {
        const batch = await pass.forward(some)
        sums.loss += await lossOf(batch, outputDeltas)
        sums.faults += faultsOf(batch, target)
      }
      return sums
    },
  }
}
