// G. Hinton and R. Salakhutdinov, "Reducing the dimensionality of data with neural networks", 2006, without pre-training.
import { CoppiceError } from '../../../core/errors.ts'
import { formatPercent } from '../../../core/words.ts'
import { uploadMatrix } from '../../../compute/matrix.ts'
import type { Layer } from '../../../compute/network-parameters.ts'
import type { Activation } from '../../../compute/network-pass.ts'
import type { Workspace } from '../../../compute/workspace.ts'
import { isConstant } from '../../../table/summary.ts'
import type { Job, Learner, Training } from '../../algorithm.ts'
import { featuresFrom } from '../../prepare/preparation.ts'
import type { Features } from '../../prepare/preparation.ts'
import { randomLayers } from '../network.ts'
import type { autoencoder } from './declarations.ts'
import { batchSizeOf, describeLosses, lossAttributes, runEpochs } from './epochs.ts'
import type { Losses, Objective } from './epochs.ts'
import { layerAttributes, outputsOf, trainableStack } from './stack.ts'
import type { Stack } from './stack.ts'

type AutoencoderJob = Job<typeof autoencoder>

/** The layers see (row − offsets) × scale, whose mean square is 1. So a loss is the share of the variance that is lost. */
export interface AutoencoderState extends Losses {
  readonly offsets: Float64Array
  readonly scale: number
  readonly activation: Activation
  /** The last layer of each has no activation. */
  readonly encoder: readonly Layer[]
  readonly decoder: readonly Layer[]
}

function frameOf({ features: { summaries, count } }: AutoencoderJob) {
  if (summaries.every(isConstant))
    throw new CoppiceError(
      'invalid-data',
      'An autoencoder needs rows that differ, and these have no variation.',
    )
  const variance = summaries.reduce((sum, summary) => sum + summary.variance / count, 0)
  return { offsets: Float64Array.from(summaries, ({ mean }) => mean), scale: 1 / Math.sqrt(variance) }
}

function rebuilding(stack: Stack): Objective {
  return {
    blocks: [stack],
    async evaluate(rows) {
      const batch = await stack.forward(rows)
      const { columns, stride } = batch.outputs
      const [given, rebuilt, slopes] = [batch.values[0], batch.outputs, stack.slopes].map(
        ({ values }) => values.items,
      )
      const share = 1 / (rows.length * columns)
      let squares = 0
      // Padding is zero in both.
      for (let at = 0; at < rows.length * stride; at++) {
        const error = rebuilt[at] - given[at]
        squares += error * error
        slopes[at] = 2 * share * error
      }
      await stack.backward(batch)
      return share * squares
    },
  }
}

export async function poseAutoencoder(job: AutoencoderJob) {
  const { params, features, space, random } = job
  const { activation, hiddenLayerSizes: hidden, nComponents } = params
  const frame = frameOf(job)
  const sizes = [features.count, ...hidden, nComponents, ...hidden.toReversed(), features.count]
  const layers = await randomLayers(sizes, activation, random, space.pacer)
  const activations = layers.map((_, index) => (index === hidden.length ? 'identity' : activation))
  const data = await uploadMatrix(space, features, frame)
  const stack = await trainableStack(space, data, { layers, activation: activations }, batchSizeOf(job))
  async function learned(losses: Losses) {
    const now = await stack.parameters.copyOut()
    const [encoder, decoder] = [now.slice(0, hidden.length + 1), now.slice(hidden.length + 1)]
    const components = await outputsOf(space, data, { layers: encoder, activation })
    return { state: { ...frame, ...losses, activation, encoder, decoder }, output: { components } }
  }
  return { objective: rebuilding(stack), learned }
}

async function* train(job: AutoencoderJob): Training<AutoencoderState> {
  const { objective, learned } = await poseAutoencoder(job)
  return yield* runEpochs(job, objective, learned)
}

async function transform(state: AutoencoderState, features: Features, space: Workspace) {
  return outputsOf(space, await uploadMatrix(space, features, state), {
    layers: state.encoder,
    activation: state.activation,
  })
}

async function inverse(state: AutoencoderState, components: readonly Float64Array[], space: Workspace) {
  const { decoder, activation, offsets, scale } = state
  const readers = components.map((values) => (into: Float64Array) => into.set(values))
  const data = await uploadMatrix(space, featuresFrom(readers, components[0].length))
  const rebuilt = await outputsOf(space, data, { layers: decoder, activation })
  return rebuilt.map((values, feature) => values.map((value) => value / scale + offsets[feature]))
}

export const learner = {
  train,
  attributes: (state) => ({
    ...lossAttributes(state),
    mean: Array.from(state.offsets),
    scale: state.scale,
    encoder: layerAttributes(state.encoder),
    decoder: layerAttributes(state.decoder),
  }),
  describe: (state) =>
    describeLosses(state, (loss) => `rebuilds ${formatPercent(Math.max(1 - loss, 0))} of the variance`),
  transform,
  inverse,
} satisfies Learner<typeof autoencoder, AutoencoderState>
