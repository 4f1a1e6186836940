import { CoppiceError } from '../core/errors.ts'
import { quote } from '../core/words.ts'
import { BYTES_PER_SLICE } from './read-job.ts'
import type { ReadJob } from './read-job.ts'

/** A string is the file's text, never its path. */
export type ReadSource = Uint8Array | ArrayBuffer | Blob | string

export async function joinChunks(chunks: readonly Uint8Array[], job: ReadJob): Promise<Uint8Array> {
  const size = chunks.reduce((sum, chunk) => sum + chunk.length, 0)
  job.checkSize(size)
  const joined = new Uint8Array(size)
  let filled = 0
  for (const chunk of chunks) {
    joined.set(chunk, filled)
    filled += chunk.length
    await job.pacer.checkpoint()
  }
  return joined
}

async function encodeText(text: string, job: ReadJob): Promise<Uint8Array> {
  job.checkSize(text.length)
  const chunks: Uint8Array[] = []
  const encoder = new TextEncoder()
  // A slice never ends between the halves of a surrogate pair.
  const cut = (at: number) => ((text.codePointAt(at - 1) ?? 0) > 0xffff ? at + 1 : at)
  await job.inSlices(text.length, BYTES_PER_SLICE, (from, to) => {
    chunks.push(encoder.encode(text.slice(cut(from), cut(to))))
  })
  return joinChunks(chunks, job)
}

async function readBlob(blob: Blob, job: ReadJob): Promise<Uint8Array> {
  const step = 32 * BYTES_PER_SLICE
  job.checkSize(blob.size)
  const bytes = new Uint8Array(blob.size)
  for (let from = 0; from < blob.size; from += step) {
    const part = await blob
      .slice(from, from + step)
      .arrayBuffer()
      .catch((cause: unknown) => {
        throw job.unreadable('could not be opened. It may be a folder, or have been moved or changed.', cause)
      })
    bytes.set(new Uint8Array(part), from)
    await job.pacer.checkpoint()
  }
  return bytes
}

/** Always a plain Uint8Array, so that the scanner's loops meet one kind of array. */
export async function sourceBytes(source: ReadSource, job: ReadJob): Promise<Uint8Array> {
  if (typeof source === 'string') return encodeText(source, job)
  if (source instanceof Blob) return readBlob(source, job)
  const view = source instanceof ArrayBuffer ? new Uint8Array(source) : source
  if (!ArrayBuffer.isView(view)) {
    throw new CoppiceError(
      'invalid-input',
      `readTable takes a Uint8Array, an ArrayBuffer, a Blob or the file's text; got ${quote(source)}.`,
    )
  }
  job.checkSize(view.byteLength)
  const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength)
  // Browsers refuse to decode text from shared memory.
  return view.buffer instanceof ArrayBuffer ? bytes : bytes.slice()
}
