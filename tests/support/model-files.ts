import { ReadJob } from '../../src/formats/read-job.ts'
import { readSafetensors, writeSafetensors } from '../../src/formats/safetensors.ts'
import { seal } from '../../src/ml/files/checksum.ts'
import { Packer, unpack } from '../../src/ml/files/packing.ts'

const job = new ReadJob({})

/** A model file changed by `edit({ metadata, contents })`, with a checksum to match. */
export async function forged(bytes, edit) {
  const file = readSafetensors(bytes, job)
  const structure = JSON.parse(new TextDecoder().decode(file.tensors.get('structure').pieces[0]))
  const parts = { metadata: { ...file.metadata }, contents: unpack(structure, file.tensors) }
  const rewrite = edit(parts)
  const packer = new Packer()
  const json = JSON.stringify(packer.pack(parts.contents, ''))
  const text = new TextEncoder().encode(typeof rewrite === 'function' ? rewrite(json) : json)
  const tensors = packer.tensors.set('structure', { dtype: 'U8', shape: [text.length], pieces: [text] })
  const result = writeSafetensors({ metadata: parts.metadata, tensors }, job)
  await seal(result)
  return result
}

/** Float32 tensors from nested lists, as PyTorch would save them. */
export function weightsFile(lists, metadata = {}) {
  const shapeOf = (list) => (Array.isArray(list) ? [list.length, ...shapeOf(list[0])] : [])
  const tensors = Object.entries(lists).map(([name, list]) => [
    name,
    { dtype: 'F32', shape: shapeOf(list), pieces: [new Uint8Array(Float32Array.from(list.flat(9)).buffer)] },
  ])
  return writeSafetensors({ metadata, tensors: new Map(tensors) }, job)
}
