// A Bayesian neural network by variational inference. Its loss is minus the evidence lower bound, for each row.
import { Random } from '../../../core/random.ts'
import { inSlices } from '../../../core/slices.ts'
import { crossEntropy } from '../../../compute/network-losses.ts'
import type { Loss } from '../../../compute/network-losses.ts'
import type { Layer } from '../../../compute/network-parameters.ts'
import type { Activation } from '../../../compute/network-pass.ts'
import { loadMaths } from '../../../compute/scalar-maths.ts'
import type { Workspace } from '../../../compute/workspace.ts'
import type { Job, Learner, Prediction, Training } from '../../algorithm.ts'
import type { Features } from '../../prepare/preparation.ts'
import type { Scaling } from '../../prepare/scaling.ts'
import { randomLayers } from '../network.ts'
import { inputScalings, uploadInputs } from '../reach.ts'
import type { BayesianDeclaration } from './declarations.ts'
import { batchSizeOf, describeLosses, lossAttributes, runEpochs } from './epochs.ts'
import type { Losses, Objective } from './epochs.ts'
import { answersOf, likeliest, Noises, softmax } from './likelihood.ts'
import type { Outcome } from './likelihood.ts'
import { mapLayers, startPosterior } from './posterior.ts'
import { layerAttributes, outputsOf, trainableStack } from './stack.ts'

// The prior's pull grows over this share of training. At full strength from the start, it switches most units off.
const WARM_UP = 0.7

export interface BayesianState extends Outcome, Losses {
  /** Of each weight and bias. Two classes share one output: the log odds of the second. */
  readonly meanLayers: readonly Layer[]
  readonly deviationLayers: readonly Layer[]
  readonly activation: Activation
  readonly inputScalings: readonly Scaling[]
  /** A regressor's, in the target's units. */
  readonly noise: number
  /** Every prediction draws the same networks. */
  readonly seed: number
  readonly drawCount: number
}

function gaussianLoss(amounts: ArrayLike<number>, noises: Noises): Loss {
  return ({ rows, outputs }, slopes) => {
    let total = 0
    noises.startBatch()
    rows.items.forEach((row, at) => {
      const error = outputs.values.items[at * outputs.stride] - amounts[row]
      total += noises.loss(0, error)
      slopes.values.items[at * slopes.stride] = noises.blame(0, error, 1 / outputs.rows)
    })
    return Promise.resolve(total)
  }
}

export async function poseBayesian(job: Job<BayesianDeclaration>) {
  const { params, features, target, space, random, warn } = job
  const { activation, priorScale, klWeight, nDraws } = params
  const { outcome, values } = answersOf(target)
  const { classCount } = outcome
  const capacity = batchSizeOf(job)
  const sizes = [features.count, ...params.hiddenLayerSizes, classCount > 2 ? classCount : 1]
  const start = await randomLayers(sizes, activation, random, space.pacer)
  const fixed = {
    ...outcome,
    activation,
    inputScalings: inputScalings(features.summaries, warn),
    seed: random.uint32(),
    drawCount: nDraws,
  }
  const data = await uploadInputs(space, features, fixed.inputScalings)
  const drawn = await trainableStack(space, data, { layers: start, activation }, capacity)
  const posterior = await startPosterior(space, random, { start, priorScale, drawn })
  const noises = new Noises(space, 1, await loadMaths())
  const lossOf =
    'codes' in target ? crossEntropy(space, target.codes, classCount, capacity) : gaussianLoss(values, noises)

  const objective: Objective = {
    blocks: classCount > 0 ? posterior.blocks : [...posterior.blocks, noises],
    async evaluate(rows, draw, progress = 1) {
      await posterior.draw(draw)
      const batch = await drawn.forward(rows)
      const misfit = (await lossOf(batch, drawn.slopes)) / rows.length
      await drawn.backward(batch)
      const share = klWeight / features.rowCount
      const ramp = Math.min(progress / WARM_UP, 1)
      return misfit + share * (await posterior.takeSlopes(draw, share * ramp * ramp))
    },
  }
  async function learned(losses: Losses) {
    const noise = classCount > 0 ? 0 : noises.sizes()[0] * outcome.targetScaling.divisor
    return { state: { ...fixed, ...losses, ...(await posterior.copyOut()), noise } }
  }
  return { objective, learned }
}

async function* train(job: Job<BayesianDeclaration>): Training<BayesianState> {
  const { objective, learned } = await poseBayesian(job)
  return yield* runEpochs(job, objective, learned)
}

/** What each drawn network makes of the rows: its amounts in one array, or an array of probabilities for each class. */
export async function* drawnAnswers(state: BayesianState, features: Features, space: Workspace) {
  const { meanLayers: means, deviationLayers: deviations, activation, classCount, targetScaling } = state
  const maths = await loadMaths()
  const random = new Random(state.seed)
  const data = await uploadInputs(space, features, state.inputScalings)
  const scores = new Float64Array(classCount)
  let layers = means
  for (let draw = 0; draw < state.drawCount; draw++) {
    // Every other network mirrors the one before about the mean, which cancels much of the luck of the draw.
    const previous = layers
    layers = await mapLayers(space, means, (mean, at, part, index) =>
      draw % 2 === 0
        ? mean + deviations[index][part][at] * random.normal()
        : 2 * mean - previous[index][part][at],
    )
    const outputs = await outputsOf(space, data, { layers, activation })
    if (classCount === 0) {
      yield [outputs[0].map((value) => value * targetScaling.divisor + targetScaling.offset)]
      continue
    }
    if (classCount === 2) outputs.unshift(new Float64Array(data.rows))
    await inSlices(
      space.pacer,
      data.rows,
      (from, to) => {
        for (let row = from; row < to; row++) {
          for (let code = 0; code < classCount; code++) scores[code] = outputs[code][row]
          softmax(scores, maths)
          for (let code = 0; code < classCount; code++) outputs[code][row] = scores[code]
        }
      },
      Math.ceil(2 ** 16 / classCount),
    )
    yield outputs
  }
}

async function predict(state: BayesianState, features: Features, space: Workspace): Promise<Prediction> {
  const { classCount, drawCount, noise } = state
  const means = Array.from({ length: classCount || 1 }, () => new Float64Array(features.rowCount))
  const squares = means.map((column) => column.slice())
  let count = 0
  for await (const answers of drawnAnswers(state, features, space)) {
    count++
    // Welford's running mean and sum of squares.
    for (const [output, values] of answers.entries()) {
      for (let row = 0; row < values.length; row++) {
        const gap = values[row] - means[output][row]
        means[output][row] += gap / count
        squares[output][row] += gap * (values[row] - means[output][row])
      }
      await space.pacer.checkpoint()
    }
  }
  const values = classCount > 0 ? likeliest(means) : means[0]
  const doubt = values.map((value, row) => Math.sqrt(squares[classCount > 0 ? value : 0][row] / drawCount))
  if (classCount > 0) return { values, probabilities: means, extras: { doubt } }
  return { values, extras: { std: doubt.map((spread) => Math.sqrt(spread * spread + noise * noise)), doubt } }
}

export const learner = {
  train,
  attributes: (state) => ({
    ...lossAttributes(state),
    means: layerAttributes(state.meanLayers),
    deviations: layerAttributes(state.deviationLayers),
    ...(state.classCount === 0 && { noise: state.noise }),
  }),
  describe: (state) => describeLosses(state),
  predict,
} satisfies Learner<BayesianDeclaration, BayesianState>
