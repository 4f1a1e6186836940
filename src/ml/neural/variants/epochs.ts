// Adam with a cosine schedule, on any loss of some blocks of parameters.
import type { ParamValues } from '../../../core/params.ts'
import { sequence } from '../../../core/random.ts'
import { formatNumber, plural } from '../../../core/words.ts'
import type { NetworkParameters } from '../../../compute/network-parameters.ts'
import { batchesOf } from '../../../compute/network-trainer.ts'
import { adam } from '../../../compute/optimisers.ts'
import { loadMaths } from '../../../compute/scalar-maths.ts'
import type { Job, Learned, Training } from '../../algorithm.ts'
import { checkStable, divergenceWarning, witnessRows } from '../divergence.ts'
import { drawRows } from '../network.ts'
import { rateSchedule } from '../schedule.ts'
import type { TrainingParams } from './declarations.ts'

const ADAM = { beta1: 0.9, beta2: 0.99, epsilon: 1e-8 }
const [LEAST_BATCH, MOST_BATCH, BATCHES_PER_EPOCH] = [32, 256, 10]
const PRODUCTS_PER_REPORT = 2 ** 28
const PRODUCTS_PER_ROW = 2 ** 11
// Adam's steps are bounded, so a run can be lost without ever overflowing.
const RUNAWAY = 1000

export interface Trainable {
  readonly parameters: NetworkParameters
  readonly gradients: NetworkParameters
}

export interface Objective {
  readonly blocks: readonly Trainable[]
  /**
   * Gives the mean loss of a batch, and writes its slopes to the gradients. Any randomness follows from `draw`. While
   * `progress` is short of 1, they may be the slopes of an easier loss.
   */
  evaluate(rows: Int32Array, draw: number, progress?: number): Promise<number>
}

/** The mean loss of each epoch's batches. */
export interface Losses {
  readonly lossCurve: readonly number[]
}

type EpochsJob = Pick<Job, 'features' | 'space' | 'random' | 'warn'> & {
  readonly params: ParamValues<TrainingParams> & { readonly alpha?: number }
}

export function batchSizeOf({ params: { batchSize }, features: { rowCount } }: EpochsJob): number {
  const automatic = Math.min(Math.max(Math.ceil(rowCount / BATCHES_PER_EPOCH), LEAST_BATCH), MOST_BATCH)
  return Math.min(batchSize === 'auto' ? automatic : batchSize, rowCount)
}

export async function* runEpochs<State>(
  job: EpochsJob,
  objective: Objective,
  learned: (losses: Losses) => Promise<Learned<State>>,
): Training<State> {
  const { params, features, space, random, warn } = job
  const { maxIter, learningRateInit, alpha = 0 } = params
  const { rowCount } = features
  const batchSize = batchSizeOf(job)
  const schedule = {
    learningRateInit,
    maxIter,
    schedule: 'cosine',
    warmupEpochs: 0,
    decayFactor: 1,
    decayEpochs: 1,
  } as const
  const stepsPerEpoch = Math.ceil(rowCount / batchSize)
  const rateAt = rateSchedule(schedule, stepsPerEpoch, await loadMaths())
  const optimisers = objective.blocks.map(({ parameters }) => adam(space, parameters, ADAM))
  const products = objective.blocks.reduce(
    (sum, { parameters }) => sum + parameters.weightCount,
    PRODUCTS_PER_ROW,
  )
  const rowsPerReport = batchSize * Math.ceil(PRODUCTS_PER_REPORT / products / batchSize)
  const order = sequence(rowCount)
  const lossCurve: number[] = []
  const snapshot = () => learned({ lossCurve: [...lossCurve] })

  const witnesses = witnessRows(order).filter((_, at, all) => at % Math.ceil(all.length / batchSize) === 0)
  const before = await objective.evaluate(witnesses, 0)
  checkStable(before, learningRateInit)
  let [now, step] = [before, 0]

  async function learnFrom(rows: Int32Array): Promise<number> {
    const loss = await objective.evaluate(rows, random.uint32(), step / (stepsPerEpoch * maxIter))
    const rate = rateAt(step++)
    for (const [index, optimise] of optimisers.entries())
      checkStable(
        loss + (await optimise(objective.blocks[index].gradients, rate, alpha / rows.length)),
        learningRateInit,
      )
    return loss * rows.length
  }

  yield { progress: 0, label: 'epoch 0', snapshot }
  for (let epoch = 1; epoch <= maxIter; epoch++) {
    let [total, done] = [0, 0]
    for (const part of batchesOf(order, rowsPerReport)) {
      drawRows(order, done, part.length, random)
      for (const rows of batchesOf(part, batchSize)) total += await learnFrom(rows)
      done += part.length
      // Tried before anyone sees them, so that no snapshot has run away.
      now = await objective.evaluate(witnesses, 0)
      checkStable(now > RUNAWAY * Math.max(before, 1) ? Infinity : now, learningRateInit)
      if (done === rowCount) lossCurve.push(total / rowCount)
      const within = done < rowCount ? `, ${Math.floor((100 * done) / rowCount)}%` : ''
      yield { progress: (epoch - 1 + done / rowCount) / maxIter, label: `epoch ${epoch}${within}`, snapshot }
    }
  }
  const diverged = before > 0 && divergenceWarning(before, now, learningRateInit)
  if (diverged) warn(diverged)
  return snapshot()
}

export function lossAttributes({ lossCurve }: Losses) {
  return { loss: lossCurve.at(-1) ?? null, lossCurve: [...lossCurve], nIter: lossCurve.length }
}

export function describeLosses(
  { lossCurve }: Losses,
  inWords = (loss: number) => `loss ${formatNumber(loss, 3)}`,
): string {
  return lossCurve.length === 0
    ? 'not yet trained'
    : `${inWords(lossCurve.at(-1)!)} after ${plural(lossCurve.length, 'epoch')}`
}
