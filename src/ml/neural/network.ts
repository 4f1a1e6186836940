// A multi-layer perceptron as plain data: how it starts, what it shows of itself, and how it predicts.
import { CoppiceError } from '../../core/errors.ts'
import type { Pacer } from '../../core/pacer.ts'
import { sequence } from '../../core/random.ts'
import type { Random } from '../../core/random.ts'
import { formatCount } from '../../core/words.ts'
import { chooseNetworkOutputs } from '../../compute/gpu/choose-network-outputs.ts'
import { likeliestClass, probabilityMaker } from '../../compute/network-losses.ts'
import type { Layer } from '../../compute/network-parameters.ts'
import type { Activation } from '../../compute/network-pass.ts'
import { batchesOf } from '../../compute/network-trainer.ts'
import type { Workspace } from '../../compute/workspace.ts'
import type { Prediction } from '../algorithm.ts'
import type { Features } from '../prepare/preparation.ts'
import type { Scaling } from '../prepare/scaling.ts'
import { AS_GIVEN, uploadInputs } from './reach.ts'

const MOST_WEIGHTS = 20_000_000

/** An item for each finished epoch. The validation curves are empty unless rows are held out. */
export interface Curves {
  /** The mean over the epoch's batches, with the weight penalty. */
  readonly lossCurve: readonly number[]
  /** Accuracy or R² over the epoch's batches, each before it was learned from. */
  readonly trainingScores: readonly number[]
  /** At the end of the epoch, without the penalty. */
  readonly validationLossCurve: readonly number[]
  /** Accuracy or R². */
  readonly validationScores: readonly number[]
}

export interface NetworkState extends Curves {
  /** The hidden layers, then the output layer. Two classes share one output: the log odds of the second. */
  readonly layers: readonly Layer[]
  readonly activation: Activation
  /** From the prepared features and the target to what the layers see; see reach.ts. */
  readonly inputScalings: readonly Scaling[]
  readonly targetScaling: Scaling
  /** Zero for a regressor. */
  readonly classCount: number
  /** Whether another tool trained it, so that it has no curves. */
  readonly isImported?: boolean
}

/** Uniform weights that keep the signal's variance level (X. Glorot and Y. Bengio, 2010). `sizes` starts with the inputs. */
export async function randomLayers(
  sizes: readonly number[],
  activation: Activation,
  random: Random,
  pacer: Pacer,
): Promise<Layer[]> {
  const shapes = sizes.slice(1).map((units, index) => ({ inputs: sizes[index], units }))
  const weightCount = shapes.reduce((sum, { inputs, units }) => sum + inputs * units, 0)
  if (weightCount > MOST_WEIGHTS) {
    throw new CoppiceError(
      'limit-exceeded',
      `The network would have ${formatCount(weightCount)} weights; the limit is ${formatCount(MOST_WEIGHTS)}. ` +
        'Make hiddenLayerSizes smaller.',
    )
  }
  const layers: Layer[] = []
  for (const { inputs, units } of shapes) {
    const bound = Math.sqrt((activation === 'logistic' ? 2 : 6) / (inputs + units))
    const draw = () => bound * (2 * random.uniform() - 1)
    const weights = new Float32Array(inputs * units)
    for (let input = 0; input < inputs; input++) {
      for (let unit = 0; unit < units; unit++) weights[input * units + unit] = draw()
      await pacer.checkpoint()
    }
    layers.push({ inputs, units, weights, biases: Float32Array.from({ length: units }, draw) })
  }
  return layers
}

/** Shuffles just the next `count` places, so that a long table causes no pause at the start of each epoch. */
export function drawRows(rows: Int32Array, first: number, count: number, random: Random): void {
  for (let place = first; place < first + count; place++) {
    const other = place + random.below(rows.length - place)
    const drawn = rows[other]
    rows[other] = rows[place]
    rows[place] = drawn
  }
}

/** The weights and biases that do to the prepared features what the layers do to their own inputs. */
function inDataUnits({ layers, inputScalings, targetScaling }: NetworkState, index: number) {
  const { inputs, units, weights, biases } = layers[index]
  const after = index === layers.length - 1 ? targetScaling : AS_GIVEN
  const intercept = Array.from(biases, (bias) => bias * after.divisor + after.offset)
  const coef = Array.from({ length: inputs }, (_, input) => {
    const { offset, divisor } = index === 0 ? inputScalings[input] : AS_GIVEN
    const given = weights.subarray(input * units, (input + 1) * units)
    const row = Array.from(given, (weight) => (weight * after.divisor) / divisor)
    for (let unit = 0; unit < units; unit++) intercept[unit] -= offset * row[unit]
    return row
  })
  return { coef, intercept }
}

export function networkAttributes(state: NetworkState) {
  const layers = state.layers.map((_, index) => inDataUnits(state, index))
  return {
    coefs: layers.map(({ coef }) => coef),
    intercepts: layers.map(({ intercept }) => intercept),
    loss: state.lossCurve.at(-1) ?? null,
    lossCurve: [...state.lossCurve],
    nIter: state.lossCurve.length,
    trainingScores: [...state.trainingScores],
    validationScores: [...state.validationScores],
    validationLossCurve: [...state.validationLossCurve],
  }
}

export async function predictWithNetwork(
  state: NetworkState,
  features: Features,
  space: Workspace,
): Promise<Prediction> {
  const { classCount, targetScaling } = state
  const { rowCount } = features
  const data = await uploadInputs(space, features, state.inputScalings)
  const { capacity, outputsOf } = await chooseNetworkOutputs(space, data, state)
  const probabilitiesOf = probabilityMaker(space, classCount, capacity)
  const values = new Float64Array(rowCount)
  const probabilities = Array.from({ length: classCount }, () => new Float64Array(rowCount))

  for (const rows of batchesOf(sequence(rowCount), capacity)) {
    const batch = { outputs: await outputsOf(rows) }
    const { values: outputs, stride } = batch.outputs
    if (classCount === 0) {
      rows.forEach((row, index) => {
        values[row] =
          finite(outputs.items[index * stride], row) * targetScaling.divisor + targetScaling.offset
      })
      continue
    }
    const { items } = await probabilitiesOf(batch.outputs)
    rows.forEach((row, index) => {
      values[row] = likeliestClass(batch, index, classCount)
      for (let code = 0; code < classCount; code++)
        probabilities[code][row] = finite(items[index * classCount + code], row)
    })
  }
  return classCount === 0 ? { values } : { values, probabilities }
}

export function finite(output: number, row: number): number {
  if (Number.isFinite(output)) return output
  throw new CoppiceError(
    'invalid-data',
    `Row ${row + 1} makes the network overflow: its numbers are on a far larger scale than those it was trained on.`,
  )
}
