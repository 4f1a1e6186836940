import { checkKeys, checkParams } from '../core/check-params.ts'
import { CoppiceError } from '../core/errors.ts'
import { param } from '../core/params.ts'
import type { ParamSchema, ParamValues } from '../core/params.ts'
import { quote } from '../core/words.ts'
import type { BackendChoice } from '../compute/backend.ts'
import type { Declaration } from './algorithm.ts'
import { prepareSchema } from './prepare/options.ts'
import type { PrepareOptions } from './prepare/options.ts'

export interface Progress {
  /** From 0 to 1. */
  readonly progress: number
  /** Where training is, in a few words: "epoch 12". */
  readonly label: string
}

export interface FitOptions<Params = ParamValues<ParamSchema>> {
  /** Default: the column whose role is target. */
  readonly target?: string
  /** Default: the other columns whose role is feature. */
  readonly features?: readonly string[]
  /** A number column that says how much each row counts. */
  readonly weight?: string
  readonly params?: Partial<Params>
  readonly prepare?: Partial<PrepareOptions>
  readonly seed?: number
  readonly backend?: BackendChoice
  /** Default: all cores. The result is the same for any number. */
  readonly threads?: number
  readonly signal?: AbortSignal
  readonly onProgress?: (progress: Progress) => void
}

export const runSchema = {
  seed: param.integer({
    label: 'Seed',
    help: 'Fixes every random choice, so that the same notebook gives the same results.',
    default: 0,
    min: 0,
    max: Number.MAX_SAFE_INTEGER,
  }),
  backend: param.choice({
    label: 'Engine',
    help: 'Where the heavy arithmetic runs.',
    default: 'auto',
    options: [
      { value: 'auto', label: 'Automatic' },
      { value: 'wasm', label: 'WebAssembly' },
      { value: 'webgpu', label: 'WebGPU' },
    ],
  }),
  threads: param.integer({
    label: 'Threads',
    help: 'How many threads share the work.',
    default: null,
    min: 1,
    max: 1024,
    keywords: [{ value: null, label: 'All cores' }],
  }),
}

const OPTION_NAMES = [
  'target',
  'features',
  'weight',
  'params',
  'prepare',
  'signal',
  'onProgress',
  ...Object.keys(runSchema),
]

export type CheckedOptions = ReturnType<typeof checkFitOptions>

export function checkFitOptions(
  { name, params, transforms, takesWeights }: Declaration,
  options: FitOptions,
) {
  checkKeys('fit', options, OPTION_NAMES)
  const { target, features, weight, seed, backend, threads, signal, onProgress } = options
  const refuse = (option: string, expected: string, value: unknown) =>
    new CoppiceError('invalid-parameter', `${name}: ${option} must be ${expected}; got ${quote(value)}.`)
  if (target !== undefined && typeof target !== 'string') throw refuse('target', 'a column name', target)
  if (weight !== undefined && !takesWeights)
    throw refuse('weight', 'left out, as it cannot weigh rows', weight)
  if (weight !== undefined && typeof weight !== 'string') throw refuse('weight', 'a column name', weight)
  if (
    features !== undefined &&
    !(Array.isArray(features) && features.every((item) => typeof item === 'string'))
  ) {
    throw refuse('features', 'a list of column names', features)
  }
  if (onProgress !== undefined && typeof onProgress !== 'function')
    throw refuse('onProgress', 'a function', onProgress)
  if (transforms && Object.keys(options.prepare ?? {}).length > 0)
    throw refuse(
      'prepare',
      'left out, as a transformer is itself a preparation (chain several instead)',
      options.prepare,
    )
  return {
    target,
    features: options.features,
    weight,
    signal,
    onProgress,
    params: checkParams(name, params, options.params),
    prepare: checkParams(`${name}'s preparation`, prepareSchema, options.prepare),
    ...checkParams(name, runSchema, { seed, backend, threads }),
  }
}
