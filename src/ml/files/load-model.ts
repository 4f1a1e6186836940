import { checkKeys, checkParams } from '../../core/check-params.ts'
import { CoppiceError, toCoppiceError } from '../../core/errors.ts'
import { quote } from '../../core/words.ts'
import { ReadJob } from '../../formats/read-job.ts'
import { readSafetensors } from '../../formats/safetensors.ts'
import type { Safetensors } from '../../formats/safetensors.ts'
import { sourceBytes } from '../../formats/source-bytes.ts'
import { findAlgorithm } from '../find-algorithm.ts'
import { Model } from '../model.ts'
import { modelsFromFiles } from './blame-file.ts'
import { checkModelData } from './check-model.ts'
import { checksumOf } from './checksum.ts'
import { plainRow } from './input-columns.ts'
import type { NetworkOptions } from './linear-stack.ts'
import { unpack } from './packing.ts'
import { LARGEST_STRUCTURE, MODEL_FORMAT, MODEL_VERSION, STRUCTURE, structureTooLarge } from './save-model.ts'

export interface LoadOptions {
  /** What messages call the file. */
  readonly name?: string
  readonly signal?: AbortSignal
  /** What a stack of linear layers from another tool does not say of itself. */
  readonly network?: NetworkOptions
}

function checkVersion({ version }: Safetensors['metadata'], job: ReadJob): void {
  if (!/^[1-9]\d*$/.test(version))
    throw job.unreadable(`is damaged: its format version is ${quote(version)}.`)
  if (Number(version) <= MODEL_VERSION) return
  throw new CoppiceError(
    'unsupported',
    `${job.subject} is from a newer Coppice: its format version is ${quote(Number(version))}, and this one reads up to ${MODEL_VERSION}. Update Coppice.`,
  )
}

/** Whatever else is wrong inside shows on first use, which is better now than later. */
async function tryOut(model: Model, learner: object, signal?: AbortSignal): Promise<void> {
  if (
    typeof model.description !== 'string' ||
    !model.attributes ||
    Boolean(model.output) !== Boolean(model.data.output)
  )
    throw new Error('it cannot be described')
  const options = { signal, threads: 1 }
  const method = (['predict', 'transform'] as const).find((name) => name in learner)
  if (method) await model[method](plainRow(model.data), options)
}

async function rebuild({ metadata, tensors }: Safetensors, job: ReadJob): Promise<Model> {
  const { algorithm } = metadata
  const { declaration, load } = await findAlgorithm(algorithm).catch((error: CoppiceError) => {
    if (error.code !== 'unknown-algorithm') throw error
    throw new CoppiceError(
      error.code,
      `${job.subject} holds a ${quote(algorithm)} model, which this version of Coppice does not have.`,
    )
  })
  const learner = await load()
  const structure = tensors.get(STRUCTURE)?.pieces[0] ?? new Uint8Array(0)
  if (structure.length > LARGEST_STRUCTURE) throw structureTooLarge(job)
  try {
    const params = checkParams(algorithm, declaration.params, JSON.parse(metadata.params))
    const contents = unpack(JSON.parse(new TextDecoder().decode(structure)), tensors)
    const model = new Model(checkModelData(contents, declaration, params), learner)
    await tryOut(model, learner, job.options.signal)
    modelsFromFiles.add(model)
    return model
  } catch (cause) {
    const { code, message } = toCoppiceError(cause)
    if (code === 'cancelled' || code === 'backend-unavailable') throw cause
    throw job.unreadable(`does not hold a sound ${algorithm}: ${message.replace(/\.$/, '')}.`, cause)
  }
}

/** Opens a file from `saveModel`, or a PyTorch-style stack of linear layers. Nothing in a file is run as code. */
export async function loadModel(
  source: Uint8Array | ArrayBuffer | Blob,
  options: LoadOptions = {},
): Promise<Model> {
  checkKeys('loadModel', options, ['name', 'signal', 'network'])
  if (!(source instanceof Blob || source instanceof ArrayBuffer || ArrayBuffer.isView(source))) {
    throw new CoppiceError(
      'invalid-input',
      `loadModel takes a file's bytes as a Uint8Array, an ArrayBuffer or a Blob; got ${quote(source)}.`,
    )
  }
  const job = new ReadJob({ name: options.name ?? 'The model file', signal: options.signal })
  const bytes = await sourceBytes(source, job)
  const file = readSafetensors(bytes, job)
  const { metadata } = file
  const isOurs = metadata.format === MODEL_FORMAT
  if (!isOurs && !file.tensors.has(STRUCTURE))
    return (await import('./linear-stack.ts')).networkFrom(file, options.network ?? {}, job)
  if (isOurs) checkVersion(metadata, job)
  if (!isOurs || metadata.sha256 !== (await checksumOf(bytes)))
    throw job.unreadable('has been altered or damaged since it was saved: its checksum does not match.')
  return rebuild(file, job)
}
