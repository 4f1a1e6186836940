import { BYTES_PER_SLICE } from '../read-job.ts'
import type { ReadJob } from '../read-job.ts'

export const LF = 0x0a
export const CR = 0x0d

export function isLineEnd(byte: number): boolean {
  return byte === LF || byte === CR
}

/** LF, CR and CRLF count once each. */
export function countLineEnds(bytes: Uint8Array, from: number, to: number): number {
  let count = 0
  for (let at = from; at < to; at++) {
    const byte = bytes[at]
    if (byte <= CR && (byte === LF || (byte === CR && bytes[at + 1] !== LF))) count++
  }
  return count
}

/** The line, counted from 1 as an editor shows it, that holds the byte at `offset`. */
export async function lineAt(bytes: Uint8Array, offset: number, job: ReadJob): Promise<number> {
  let line = 1
  await job.inSlices(offset, BYTES_PER_SLICE, (from, to) => (line += countLineEnds(bytes, from, to)))
  return line
}

/** Where a line starts, or the end of the file if there are fewer lines. */
export async function startOfLine(bytes: Uint8Array, line: number, job: ReadJob): Promise<number> {
  let at = 0
  for (let reached = 1; reached < line && at < bytes.length; at++) {
    reached += countLineEnds(bytes, at, at + 1)
    if (at % BYTES_PER_SLICE === 0) await job.pacer.checkpoint()
  }
  return at
}
