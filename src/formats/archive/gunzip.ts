import { CoppiceError } from '../../core/errors.ts'
import { plural } from '../../core/words.ts'
import { BYTES_PER_SLICE } from '../read-job.ts'
import type { ReadJob } from '../read-job.ts'
import { joinChunks } from '../source-bytes.ts'
import { inflateNatively, INPUT_STEP } from './inflate.ts'
import type { TakeChunk } from './inflate.ts'

/** Larger contents are measured before they are kept, so that a bomb costs little memory. */
const KEPT_UNMEASURED = 2 ** 27
/** DEFLATE packs no tighter. */
const BEST_RATIO = 1032
const SHORTEST_MEMBER = 20

type Inflate = (packed: Uint8Array, job: ReadJob, take: TakeChunk) => Promise<void>

const inflateWhole: Inflate = (packed, job, take) => inflateNatively([packed], job, take)

/** A member ends in its unpacked size. */
function sizeBefore(packed: Uint8Array, end: number): number {
  return packed.subarray(Math.max(0, end - 4), end).reduceRight((size, byte) => size * 256 + byte, 0)
}

/** The bytes of a member's header that one program always fills alike: its flags, effort and system. */
function writerAt(packed: Uint8Array, at: number): number | undefined {
  const isHeader = packed[at + 1] === 0x8b && packed[at + 2] === 8 && packed[at + 3] < 32
  return isHeader ? (packed[at + 3] << 16) | (packed[at + 8] << 8) | packed[at + 9] : undefined
}

/** What the members before the last say they hold. A header counts once it recurs, which does not happen by chance. */
async function sizeOfEarlierMembers(packed: Uint8Array, job: ReadJob): Promise<number> {
  const writers = new Set([writerAt(packed, 0)])
  let [size, start] = [0, 0]
  await job.inSlices(packed.length, BYTES_PER_SLICE, (from, to) => {
    const slice = packed.subarray(0, to)
    for (
      let at = slice.indexOf(packed[0], Math.max(from, SHORTEST_MEMBER));
      at >= 0;
      at = slice.indexOf(packed[0], at + 1)
    ) {
      const writer = writerAt(packed, at)
      if (writer === undefined) continue
      // A gzip file stored within this one has a header too, but no size before it.
      if (writers.has(writer) && sizeBefore(packed, at) <= BEST_RATIO * (at - start))
        size += sizeBefore(packed, at)
      writers.add(writer)
      start = at
    }
  })
  return size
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

async function unpack(
  packed: Uint8Array,
  declaredSize: number,
  job: ReadJob,
  inflate: Inflate,
): Promise<Uint8Array> {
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
  const earlierSize = await sizeOfEarlierMembers(packed, job)
  job.checkSize(earlierSize, 'unpacks to')
  let cause: unknown
  for (const inflate of [inflateWhole, inflateMembers]) {
    try {
      return await unpack(packed, earlierSize + sizeBefore(packed, packed.length), job, inflate)
    } catch (thrown) {
      if (thrown instanceof CoppiceError || thrown instanceof RangeError) throw thrown
      cause ??= thrown
    }
  }
  throw job.damaged(`a gzip file (${plural(packed.length, 'byte')})`, cause)
}
