import { BYTES_PER_SLICE } from '../read-job.ts'
import type { ReadJob } from '../read-job.ts'
import { wordsIn } from './aligned-words.ts'

/** Moves a cut back to the start of a UTF-8 character. */
function characterStart(bytes: Uint8Array, at: number): number {
  let start = at
  while (start > 0 && start > at - 3 && (bytes[start] & 0xc0) === 0x80) start--
  return start
}

export function decodes(bytes: Uint8Array, encoding: string): boolean {
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes)
    return true
  } catch {
    return false
  }
}

/** Visits the bytes in paced slices that split no UTF-8 character. */
export function eachUtf8Slice(
  bytes: Uint8Array,
  job: ReadJob,
  visit: (slice: Uint8Array, offset: number) => void,
): Promise<void> {
  return job.inSlices(bytes.length, BYTES_PER_SLICE, (from, to) => {
    const start = characterStart(bytes, from)
    visit(bytes.subarray(start, characterStart(bytes, to)), start)
  })
}

/** Several times faster than decoding. */
function isAscii(bytes: Uint8Array): boolean {
  const { words, start } = wordsIn(bytes, 0, bytes.length)
  let bits = 0
  for (let index = 0; index < words.length; index++) bits |= words[index]
  const edges = [...bytes.subarray(0, start), ...bytes.subarray(start + 4 * words.length)]
  return (bits & 0x80808080) === 0 && edges.every((byte) => byte < 0x80)
}

export async function isUtf8(bytes: Uint8Array, job: ReadJob): Promise<boolean> {
  let valid = true
  await eachUtf8Slice(bytes, job, (slice) => (valid &&= isAscii(slice) || decodes(slice, 'utf-8')))
  return valid
}
