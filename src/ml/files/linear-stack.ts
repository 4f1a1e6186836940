// A network from another tool: tensors named `<layer>.weight`, of outputs by inputs, and `<layer>.bias`.
import { checkKeys, checkParams } from '../../core/check-params.ts'
import { CoppiceError } from '../../core/errors.ts'
import type { Warning } from '../../core/warnings.ts'
import { listWords, plural, quote } from '../../core/words.ts'
import type { Layer } from '../../compute/network-parameters.ts'
import type { Activation } from '../../compute/network-pass.ts'
import type { ReadJob } from '../../formats/read-job.ts'
import type { Safetensors } from '../../formats/safetensors.ts'
import type { Label } from '../../table/labels.ts'
import { findAlgorithm } from '../find-algorithm.ts'
import { Model } from '../model.ts'
import type { NetworkState } from '../neural/network.ts'
import { AS_GIVEN } from '../neural/reach.ts'
import type { NumberRecipe } from '../prepare/preparation.ts'
import { denseLayersIn } from './dense-layers.ts'

/** Each may also be in the file's metadata, with lists as JSON. */
export interface NetworkOptions {
  /** Between the layers. Default: 'relu'. */
  readonly activation?: Activation
  /** The column for each input. Default: x1, x2, … */
  readonly features?: readonly string[]
  /** One for each output, or two for a single output that is the log odds of the second. Default: 0, 1, … or none. */
  readonly classes?: readonly Label[]
  /** The column that it predicts. Default: 'target'. */
  readonly target?: string
}

const OPTIONS = ['activation', 'features', 'classes', 'target'] as const
const TANH_GELU = {
  code: 'network-approximate',
  message: 'GELU here is the tanh form, which differs from the exact one by up to 0.0005 in each unit.',
}
const UNKNOWN_SPREAD = { count: 0, mean: 0, variance: 1, min: -1, max: 1 }

function settle(given: NetworkOptions, metadata: Safetensors['metadata'], job: ReadJob): NetworkOptions {
  checkKeys('network', given, OPTIONS)
  function stored(name: (typeof OPTIONS)[number]): unknown {
    const text = metadata[name] as string | undefined
    try {
      return text !== undefined && (name === 'features' || name === 'classes') ? JSON.parse(text) : text
    } catch (cause) {
      throw job.unreadable(`has ${name} in its metadata that are not a JSON list.`, cause)
    }
  }
  return Object.fromEntries(OPTIONS.map((name) => [name, given[name] ?? stored(name)]))
}

function checkNames(option: string, names: unknown, count: number, types: string[], job: ReadJob): void {
  const list: unknown[] = Array.isArray(names) ? names : []
  const isAlike = types.some((type) => list.every((name) => typeof name === type))
  if (isAlike && list.length === count && new Set(list).size === count) return
  throw new CoppiceError(
    'invalid-parameter',
    `${job.subject} needs ${option} to be ${plural(count, 'different name')}; got ${list.length}: ${quote(names)}.`,
  )
}

/** Our networks give two classes one output: the second's score less the first's. */
function asLogOdds({ inputs, weights, biases }: Layer): Layer {
  const differences = Float32Array.from(
    { length: inputs },
    (_, input) => weights[2 * input + 1] - weights[2 * input],
  )
  return { inputs, units: 1, weights: differences, biases: Float32Array.of(biases[1] - biases[0]) }
}

function guessesIn(
  options: NetworkOptions,
  layers: readonly Layer[],
  features: readonly string[],
): Warning[] {
  const { units } = layers[layers.length - 1]
  const guesses = [
    !options.activation && layers.length > 1 && 'the activation between its layers is ReLU',
    !options.features && `its inputs are the columns ${listWords(features, 'and', 3)}`,
    !options.classes &&
      (units === 1 ? 'its output is an amount' : `its outputs are scores for the classes 0 to ${units - 1}`),
  ].filter((guess) => guess !== false)
  const message = `The file holds only weights, so this assumes that ${guesses.join('; ')}.`
  return guesses.length > 0 ? [{ code: 'network-guessed', message }] : []
}

export async function networkFrom(file: Safetensors, given: NetworkOptions, job: ReadJob): Promise<Model> {
  const layers = await denseLayersIn(file.tensors, job)
  const options = settle(given, file.metadata, job)
  const [{ inputs }, last] = [layers[0], layers[layers.length - 1]]
  const {
    activation = 'relu',
    features = Array.from({ length: inputs }, (_, index) => `x${index + 1}`),
    classes = last.units > 1 ? Array.from({ length: last.units }, (_, index) => index) : undefined,
    target = 'target',
  } = options
  checkNames('features', features, inputs, ['string'], job)
  if (classes) checkNames('classes', classes, Math.max(last.units, 2), ['string', 'number'], job)
  checkNames('target', [target], 1, ['string'], job)

  const { declaration, load } = await findAlgorithm(classes ? 'MLPClassifier' : 'MLPRegressor')
  const hiddenLayerSizes = layers.slice(0, -1).map(({ units }) => units)
  const state: NetworkState = {
    layers: last.units === 2 ? layers.with(-1, asLogOdds(last)) : layers,
    activation,
    inputScalings: features.map(() => AS_GIVEN),
    targetScaling: AS_GIVEN,
    classCount: classes?.length ?? 0,
    isImported: true,
    lossCurve: [],
    trainingScores: [],
    validationLossCurve: [],
    validationScores: [],
  }
  const recipeFor = (column: string): NumberRecipe => ({
    kind: 'number',
    column,
    isDate: false,
    fill: 0,
    summary: UNKNOWN_SPREAD,
    ...AS_GIVEN,
  })
  const asGiven = {
    code: 'network-imported',
    message: 'It reads numbers as they are, unscaled, and a missing one as 0.',
  }
  return new Model(
    {
      algorithm: declaration.name,
      task: declaration.task,
      params: checkParams(job.subject, declaration.params, { activation, hiddenLayerSizes }),
      preparation: { recipes: features.map(recipeFor), mixers: [], flagged: [] },
      target: {
        name: target,
        type: typeof classes?.[0] === 'string' ? 'category' : 'number',
        ...(classes && { classes: [...classes] }),
      },
      state,
      warnings: [
        ...guessesIn(options, layers, features),
        asGiven,
        ...(activation === 'gelu' ? [TANH_GELU] : []),
      ],
    },
    await load(),
  )
}
