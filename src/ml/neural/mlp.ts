// The multi-layer perceptron, with scikit-learn's losses and stopping rule.
import { CoppiceError } from '../../core/errors.ts'
import { sequence } from '../../core/random.ts'
import { formatCount, formatNumber, plural } from '../../core/words.ts'
import { chooseNetworkTrainer } from '../../compute/gpu/choose-network-trainer.ts'
import type { Layer } from '../../compute/network-parameters.ts'
import { batchesOf } from '../../compute/network-trainer.ts'
import { loadMaths } from '../../compute/scalar-maths.ts'
import { splitRows } from '../../table/split-rows.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import type { mlpClassifier, mlpRegressor, NetworkDeclaration } from './declarations.ts'
import { checkStable, divergenceWarning, witnessRows } from './divergence.ts'
import { drawRows, networkAttributes, predictWithNetwork, randomLayers } from './network.ts'
import type { NetworkState } from './network.ts'
import { classObjective, numberObjective } from './objectives.ts'
import type { Objective } from './objectives.ts'
import { areAlikeInSize, inputScalings, uploadInputs } from './reach.ts'
import { rateSchedule } from './schedule.ts'
import { MOST_EPOCHS } from './training-params.ts'

const AUTOMATIC_BATCH = 200
// A long epoch reports about once a frame. A batch costs as much as this many products before it does any.
const PRODUCTS_PER_REPORT = { wasm: 2 ** 27, webgpu: 2 ** 32 }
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

async function setUp(job: NetworkJob, objective: Objective) {
  const { params, features, space, random, warn } = job
  const { activation } = params
  const { target, classCount, targetScaling } = objective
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
  const problem = {
    data: await uploadInputs(space, features, fixed.inputScalings),
    target,
    start,
    capacity: Math.max(batchSize, Math.min(held.length, AUTOMATIC_BATCH)),
    dropoutSeed: params.dropout > 0 ? random.uint32() : 0,
    mayRound: areAlikeInSize(features.summaries, fixed.inputScalings),
    settings: params,
  }
  const products = start.reduce((sum, { weights }) => sum + weights.length * batchSize, PRODUCTS_PER_BATCH)
  const steps = params.maxIter * Math.ceil(kept.length / batchSize)
  const reads = params.maxIter + (steps * products) / PRODUCTS_PER_REPORT.webgpu
  const trainer = await chooseNetworkTrainer(space, problem, { steps, products, reads })
  const rowsPerReport = batchSize * Math.ceil(PRODUCTS_PER_REPORT[trainer.backend] / products)
  return { kept, held, batchSize, rowsPerReport, fixed, trainer }
}

async function* train(job: NetworkJob, objective: Objective): Training<NetworkState> {
  const { params, random, warn } = job
  const { maxIter, earlyStopping, learningRateInit } = params
  const { kept, held, batchSize, rowsPerReport, fixed, trainer } = await setUp(job, objective)
  const rateAt = rateSchedule(params, Math.ceil(kept.length / batchSize), await loadMaths())
  const [scoreKept, scoreHeld] = [kept, held].map((rows) => objective.scorer(rows))
  const [losses, trainingScores, validationLosses, scores]: number[][] = [[], [], [], []]
  const learned = (layers: readonly Layer[]) => ({
    state: {
      ...fixed,
      layers,
      lossCurve: losses.map(objective.inTargetUnits),
      trainingScores: [...trainingScores],
      validationLossCurve: validationLosses.map(objective.inTargetUnits),
      validationScores: [...scores],
    },
  })
  const snapshot = async () => learned(await trainer.layers())
  const witnesses = witnessRows(kept)
  const before = await trainer.assess(witnesses)

  let bestMerit = -Infinity
  let bestLayers: readonly Layer[] | undefined
  let idleEpochs = 0
  let step = 0
  yield { progress: 0, label: 'epoch 0', snapshot }
  for (let epoch = 1; epoch <= maxIter && idleEpochs <= params.nIterNoChange; epoch++) {
    const sums = { rows: 0, loss: 0, faults: 0 }
    for (const rows of batchesOf(kept, rowsPerReport)) {
      if (sums.rows > 0) {
        const share = sums.rows / kept.length
        const label = `epoch ${epoch}, ${Math.floor(100 * share)}%`
        yield { progress: (epoch - 1 + share) / maxIter, label, snapshot }
      }
      if (params.shuffle) drawRows(kept, sums.rows, rows.length, random)
      const rates: number[] = []
      while (rates.length * batchSize < rows.length) rates.push(rateAt(step++))
      for (const { loss, faults } of await trainer.train(rows, batchSize, rates)) {
        sums.loss += loss
        sums.faults += faults
      }
      sums.rows += rows.length
      checkStable(sums.loss, learningRateInit)
    }
    losses.push(sums.loss / kept.length)
    trainingScores.push(scoreKept(sums.faults))
    if (held.length > 0) {
      const { loss, faults } = await trainer.assess(held)
      checkStable(loss, learningRateInit)
      validationLosses.push(loss / held.length)
      scores.push(scoreHeld(faults))
    }

    const merit = earlyStopping ? scores[epoch - 1] : -losses[epoch - 1]
    idleEpochs = merit < bestMerit + params.tol && epoch > params.warmupEpochs ? idleEpochs + 1 : 0
    if (earlyStopping && merit > bestMerit) bestLayers = await trainer.layers()
    bestMerit = Math.max(bestMerit, merit)
    yield { progress: epoch / maxIter, label: `epoch ${epoch}`, snapshot }
  }

  const after = await trainer.assess(witnesses)
  checkStable(after.loss, learningRateInit)
  const diverged = divergenceWarning(before.loss, after.loss, learningRateInit)
  if (diverged) warn(diverged)
  // A cosine schedule is meant to run to its last epoch.
  else if (idleEpochs <= params.nIterNoChange && params.schedule !== 'cosine') {
    warn({
      code: 'not-converged',
      message: `The network was still learning after ${plural(maxIter, 'epoch')}.`,
      remedy: { label: 'Allow more epochs', params: { maxIter: Math.min(maxIter * 4, MOST_EPOCHS) } },
    })
  }
  return learned(bestLayers ?? (await trainer.layers()))
}

function describe({ lossCurve, isImported, layers }: NetworkState): string {
  if (isImported) return `${plural(layers.length, 'layer')}, trained elsewhere`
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
  train: (job) => train(job, numberObjective(job)),
  attributes: networkAttributes,
  describe,
  predict: predictWithNetwork,
} satisfies Learner<typeof mlpRegressor, NetworkState>
