import { CoppiceError } from '../../core/errors.ts'
import { BYTES_PER_SLICE } from '../read-job.ts'
import type { ReadJob } from '../read-job.ts'
import { wordsIn } from './aligned-words.ts'

export const LF = 0x0a
export const CR = 0x0d

export function isLineEnd(byte: number): boolean {
  return byte === LF || byte === CR
}

function countByteWise(bytes: Uint8Array, from: number, to: number): number {
  let count = 0
  for (let at = from; at < to; at++) {
    const byte = bytes[at]
    if (byte <= CR && (byte === LF || (byte === CR && bytes[at + 1] !== LF))) count++
  }
  return count
}

/** Sets the top bit of each byte that is zero, and no other bit. */
function zeroBytes(word: number): number {
  return ~(((word & 0x7f7f7f7f) + 0x7f7f7f7f) | word | 0x7f7f7f7f)
}

/** LF, CR and CRLF count once each. Looks at four bytes at a time, since it passes over the whole file. */
export function countLineEnds(bytes: Uint8Array, from: number, to: number): number {
  const { words, start } = wordsIn(bytes, from, to)
  let count = countByteWise(bytes, from, start) + countByteWise(bytes, start + 4 * words.length, to)
  for (let index = 0; index < words.length; index++) {
    const word = words[index]
    if (zeroBytes(word ^ 0x0d0d0d0d) !== 0)
      count += countByteWise(bytes, start + 4 * index, start + 4 * index + 4)
    // The multiplication sums the four flags into the top byte.
    else count += Math.imul(zeroBytes(word ^ 0x0a0a0a0a) >>> 7, 0x01010101) >>> 24
  }
  return count
}

/** The line, counted from 1 as an editor shows it, that holds the byte at `offset`. */
export async function lineAt(bytes: Uint8Array, offset: number, job: ReadJob): Promise<number> {
  let line = 1
  await job.inSlices(offset, BYTES_PER_SLICE, (from, to) => (line += countLineEnds(bytes, from, to)))
  return line
}

/** Where each of the lines starts, in ascending order. A line that the file lacks is an error. */
export async function startsOfLines(
  bytes: Uint8Array,
  lines: readonly number[],
  job: ReadJob,
): Promise<number[]> {
  const starts: number[] = []
  let reached = 1
  let at = 0
  for (const line of [...new Set(lines)].toSorted((a, b) => a - b)) {
    for (; reached < line && at < bytes.length; at++) {
      reached += countByteWise(bytes, at, at + 1)
      if (at % BYTES_PER_SLICE === 0) await job.pacer.checkpoint()
    }
    if (at === bytes.length)
      throw new CoppiceError('invalid-parameter', `${job.subject} has no line ${line}.`)
    starts.push(at)
  }
  return starts
}
