// The multi-layer perceptron, trained by Adam with scikit-learn's losses and stopping rule.
import { CoppiceError } from '../../core/errors.ts'
import { sequence } from '../../core/random.ts'
import type { Random } from '../../core/random.ts'
import { formatCount, formatNumber, plural } from '../../core/words.ts'
import type { Layer } from '../../compute/network-parameters.ts'
import { splitRows } from '../../table/split-rows.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import { MOST_EPOCHS } from './declarations.ts'
import type { mlpClassifier, mlpRegressor, NetworkDeclaration } from './declarations.ts'
import { startDescent } from './descent.ts'
import { batchesOf, networkAttributes, predictWithNetwork, randomLayers } from './network.ts'
import type { NetworkState } from './network.ts'
import { classObjective, numberObjective } from './objectives.ts'
import type { Objective } from './objectives.ts'
import { inputScalings, uploadInputs } from './reach.ts'

const AUTOMATIC_BATCH = 200
// A long epoch reports about once a frame. A batch costs as much as this many products before it does any.
const PRODUCTS_PER_REPORT = 2 ** 27
const PRODUCTS_PER_BATCH = 2 ** 17

type NetworkJob = Job<NetworkDeclaration>

function holdOut({ params, features, random, warn }: NetworkJob, { strata }: Objective) {
  const { rowCount } = features
  const { earlyStopping, trackValidation, validationFraction } = params
  const all = { kept: sequence(rowCount), held: new Int32Array(0) }
  if (!earlyStopping && !trackValidation) return all
  const heldCount = Math.ceil(validationFraction * rowCount)
  if (heldCount >= 2 && heldCount < rowCount) return splitRows(rowCount, heldCount, random, strata)
  const reason =
    `a validationFraction of ${validationFraction} holds out ${formatCount(heldCount)} of ${plural(rowCount, 'row')}, ` +
    'and it takes at least 2 held out and 1 to train on'
  if (earlyStopping) throw new CoppiceError('invalid-data', `The network cannot stop early: ${reason}.`)
  warn({ code: 'no-validation', message: `There is no validation loss: ${reason}.` })
  return all
}

function batchSizeFor(rowCount: number, { params: { batchSize }, warn }: NetworkJob): number {
  if (batchSize !== 'auto' && batchSize > rowCount) {
    warn({
      code: 'batch-clamped',
      message: `A batch of ${formatCount(batchSize)} is more than the ${plural(rowCount, 'row')} to train on, so each takes them all.`,
    })
  }
  return Math.min(batchSize === 'auto' ? AUTOMATIC_BATCH : batchSize, rowCount)
}

/** Shuffles just the next `count` places, so that a long table causes no pause at the start of each epoch. */
function drawRows(rows: Int32Array, first: number, count: number, random: Random): void {
  for (let place = first; place < first + count; place++) {
    const other = place + random.below(rows.length - place)
    const drawn = rows[other]
    rows[other] = rows[place]
    rows[place] = drawn
  }
}

async function* train(job: NetworkJob, objective: Objective): Training<NetworkState> {
  const { params, features, space, random, warn } = job
  const { activation, maxIter, earlyStopping } = params
  const { classCount, targetScaling } = objective
  const { kept, held } = holdOut(job, objective)
  const batchSize = batchSizeFor(kept.length, job)
  const sizes = [features.count, ...params.hiddenLayerSizes, objective.outputCount]
  const start = await randomLayers(sizes, activation, random, space.pacer)
  const fixed = {
    activation,
    classCount,
    targetScaling,
    inputScalings: inputScalings(features.summaries, warn),
  }
  const data = await uploadInputs(space, features, fixed.inputScalings)
  const capacity = Math.max(batchSize, Math.min(held.length, AUTOMATIC_BATCH))
  const descent = await startDescent(space, { data, objective, start, capacity, settings: params })

  const [losses, validationLosses, scores]: number[][] = [[], [], []]
  const inTargetUnits = (loss: number) => loss * targetScaling.divisor * targetScaling.divisor
  const learned = (layers: readonly Layer[]) => ({
    state: {
      ...fixed,
      layers,
      lossCurve: losses.map(inTargetUnits),
      validationLossCurve: validationLosses.map(inTargetUnits),
      validationScores: [...scores],
    },
  })
  const snapshot = async () => learned(await descent.layers())
  const products = start.reduce((sum, { weights }) => sum + weights.length * batchSize, PRODUCTS_PER_BATCH)
  const rowsPerReport = batchSize * Math.ceil(PRODUCTS_PER_REPORT / products)

  let bestMerit = -Infinity
  let bestLayers: readonly Layer[] | undefined
  let idleEpochs = 0
  yield { progress: 0, label: 'epoch 0', snapshot }
  for (let epoch = 1; epoch <= maxIter && idleEpochs <= params.nIterNoChange; epoch++) {
    let total = 0
    let done = 0
    for (const rows of batchesOf(kept, batchSize)) {
      if (done > 0 && done % rowsPerReport === 0) {
        const share = done / kept.length
        const label = `epoch ${epoch}, ${Math.floor(100 * share)}%`
        yield { progress: (epoch - 1 + share) / maxIter, label, snapshot }
      }
      if (params.shuffle) drawRows(kept, done, rows.length, random)
      total += await descent.learnFrom(rows)
      done += rows.length
    }
    losses.push(total / kept.length)
    if (held.length > 0) {
      const { loss, score } = await descent.assess(held)
      validationLosses.push(loss)
      scores.push(score)
    }

    const merit = earlyStopping ? scores[epoch - 1] : -losses[epoch - 1]
    idleEpochs = merit < bestMerit + params.tol ? idleEpochs + 1 : 0
    if (earlyStopping && merit > bestMerit) bestLayers = await descent.layers()
    bestMerit = Math.max(bestMerit, merit)
    yield { progress: epoch / maxIter, label: `epoch ${epoch}`, snapshot }
  }

  if (idleEpochs <= params.nIterNoChange) {
    warn({
      code: 'not-converged',
      message: `The network was still learning after ${plural(maxIter, 'epoch')}.`,
      remedy: { label: 'Allow more epochs', params: { maxIter: Math.min(maxIter * 4, MOST_EPOCHS) } },
    })
  }
  return learned(bestLayers ?? (await descent.layers()))
}

function describe({ lossCurve }: NetworkState): string {
  const loss = lossCurve.at(-1)
  return loss === undefined
    ? 'not yet trained'
    : `loss ${formatNumber(loss, 3)} after ${plural(lossCurve.length, 'epoch')}`
}

export const classifier = {
  train: (job) => train(job, classObjective(job.target)),
  attributes: networkAttributes,
  describe,
  predict: predictWithNetwork,
} satisfies Learner<typeof mlpClassifier, NetworkState>

export const regressor = {
  train: (job) => train(job, numberObjective(job.target, job.warn)),
  attributes: networkAttributes,
  describe,
  predict: predictWithNetwork,
} satisfies Learner<typeof mlpRegressor, NetworkState>
