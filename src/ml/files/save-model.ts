import { CoppiceError } from '../../core/errors.ts'
import { quote } from '../../core/words.ts'
import { ReadJob } from '../../formats/read-job.ts'
import { writeSafetensors } from '../../formats/safetensors.ts'
import { findAlgorithm } from '../find-algorithm.ts'
import { Model } from '../model.ts'
import type { ModelData } from '../model.ts'
import { BLANK_CHECKSUM, seal } from './checksum.ts'
import { inputColumns } from './input-columns.ts'
import { Packer } from './packing.ts'

export const MODEL_FORMAT = 'coppice-model'
/** Raise it when a learner's state changes shape, and have `loadModel` bring the older shapes up to date. */
export const MODEL_VERSION = 1
/** The tensor that holds the JSON. In the header, a large ensemble's would pass the format's limit. */
export const STRUCTURE = 'structure'
export const LARGEST_STRUCTURE = 2 ** 28

export function checkIsModel(model: unknown): asserts model is Model {
  if (model instanceof Model) return
  throw new CoppiceError('invalid-input', `This takes a model from fit or loadModel; got ${quote(model)}.`)
}

export function structureTooLarge({ subject }: ReadJob): CoppiceError {
  return new CoppiceError('limit-exceeded', `${subject} has a structure of more than 256 MB, the limit.`)
}

/** Without results from which the training table could be rebuilt. */
async function outputToKeep({ algorithm, task, output }: ModelData): Promise<ModelData['output']> {
  if (!output || task === 'transformation') return undefined
  const learner = await (await findAlgorithm(algorithm)).load()
  return 'inverse' in learner && 'components' in output
    ? { components: output.components.map(() => new Float64Array(0)) }
    : output
}

/** The model and its preparation as a SafeTensors file. The same model always gives the same bytes. */
export async function saveModel(model: Model): Promise<Uint8Array<ArrayBuffer>> {
  checkIsModel(model)
  // Without `backendChoice`, so that it predicts on WASM, which every machine has.
  const { algorithm, task, params, target, preparation, state, backend, warnings } = model.data
  const job = new ReadJob({ name: 'The model file' })
  const packer = new Packer()
  const output = await outputToKeep(model.data)
  const packed = packer.pack({ target, preparation, state, output, backend, warnings }, '')
  const structure = new TextEncoder().encode(JSON.stringify(packed))
  if (structure.length > LARGEST_STRUCTURE) throw structureTooLarge(job)
  const metadata = {
    sha256: BLANK_CHECKSUM,
    format: MODEL_FORMAT,
    version: String(MODEL_VERSION),
    algorithm,
    task,
    params: JSON.stringify(params),
    columns: JSON.stringify(inputColumns(model.data)),
    target: JSON.stringify(target ?? null),
  }
  const tensors = packer.tensors.set(STRUCTURE, {
    dtype: 'U8',
    shape: [structure.length],
    pieces: [structure],
  })
  const bytes = writeSafetensors({ metadata, tensors }, job)
  await seal(bytes)
  return bytes
}
