import { CoppiceError } from '../core/errors.ts'
import { plural } from '../core/words.ts'
import type { ReadJob } from './read-job.ts'
import { joinChunks } from './source-bytes.ts'

/** DEFLATE expands up to a thousandfold, so this bounds what one step can allocate. */
const INPUT_STEP = 2 ** 14
/** Larger contents are measured before they are kept, so that a bomb costs little memory. */
const KEPT_UNMEASURED = 2 ** 27

type Inflate = (packed: Uint8Array, job: ReadJob, take: (chunk: Uint8Array) => void) => Promise<void>

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b
}

const inflateNatively: Inflate = async (packed, job, take) => {
  let fed = 0
  const input = new ReadableStream<BufferSource>({
    pull(controller) {
      if (fed >= packed.length) controller.close()
      else controller.enqueue(packed.slice(fed, (fed += INPUT_STEP)))
    },
  })
  const reader = input.pipeThrough(new DecompressionStream('gzip')).getReader()
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      take(next.value)
      await job.pacer.checkpoint()
    }
  } finally {
    // Cancelling a stream that has failed rejects with the error that is already on its way.
    reader.cancel().catch(() => {})
  }
}

/** Browsers refuse gzip files joined end to end, as bgzip and `cat` write them. */
const inflateMembers: Inflate = async (packed, job, take) => {
  const { Gunzip } = await import('fflate')
  const stream = new Gunzip(take)
  let members = 1
  stream.onmember = () => members++
  await job.inSlices(packed.length, INPUT_STEP / 4, (from, to) => {
    stream.push(packed.subarray(from, to), to === packed.length)
  })
  // fflate verifies no checksum, so it must not overrule the platform on an ordinary file.
  if (members === 1) throw new Error('The only member is damaged.')
}

async function unpack(packed: Uint8Array, job: ReadJob, inflate: Inflate): Promise<Uint8Array> {
  const declaredSize = packed.slice(-4).reduceRight((size, byte) => size * 256 + byte, 0)
  const chunks: Uint8Array[] = []
  let size = 0
  await inflate(packed, job, (chunk) => {
    size += chunk.length
    if (size <= KEPT_UNMEASURED) chunks.push(chunk)
    // A file that is cut off ends in noise, not in its size, so the size is believed only this late.
    else job.checkSize(Math.max(size, declaredSize), 'unpacks to')
  })
  if (size <= KEPT_UNMEASURED) return joinChunks(chunks, job)
  chunks.length = 0
  const bytes = new Uint8Array(size)
  let filled = 0
  await inflate(packed, job, (chunk) => {
    bytes.set(chunk, filled)
    filled += chunk.length
  })
  return bytes
}

export async function gunzip(packed: Uint8Array, job: ReadJob): Promise<Uint8Array> {
  let cause: unknown
  for (const inflate of [inflateNatively, inflateMembers]) {
    try {
      return await unpack(packed, job, inflate)
    } catch (thrown) {
      if (thrown instanceof CoppiceError || thrown instanceof RangeError) throw thrown
      cause ??= thrown
    }
  }
  throw job.unreadable(`is a gzip file (${plural(packed.length, 'byte')}) that is cut off or damaged.`, cause)
}
