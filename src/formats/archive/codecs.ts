// The codecs that Parquet and Arrow share. Each fills an output of known size, and never grows it.
import { decompress } from 'fzstd'
import { viewOf } from '../read-job.ts'

export type Codec = (packed: Uint8Array, size: number) => Uint8Array

const LZ4_FRAME = 0x184d2204
const SHORTEST_MATCH = 4
const IS_STORED = 0x80000000
// Flags of an LZ4 frame.
const HAS_DICTIONARY = 0x01
const HAS_SIZE = 0x08
const HAS_BLOCK_CHECKSUMS = 0x10

export const unpackZstd: Codec = (packed, size) => {
  // fzstd compares its output with `== 1`, which would spell out every byte as text.
  const output = Object.assign(new Uint8Array(size), { [Symbol.toPrimitive]: () => NaN })
  const { buffer, byteOffset, length } = decompress(packed, output)
  return new Uint8Array(buffer, byteOffset, length)
}

/** Returns how far `output` is filled. Matches may reach back into earlier blocks, which libraries for single blocks refuse. */
function unpackLz4Block(block: Uint8Array, output: Uint8Array, start: number): number {
  let filled = start
  let at = 0
  const longLength = () => {
    let length = 15
    for (let byte = 255; byte === 255; length += byte) byte = block[at++]
    return length
  }
  while (at < block.length) {
    const token = block[at++]
    const literalEnd = filled + (token >> 4 === 15 ? longLength() : token >> 4)
    if (!(literalEnd <= output.length && at + literalEnd - filled <= block.length))
      throw new Error('Bad LZ4 literals.')
    if (literalEnd - filled > 64) {
      output.set(block.subarray(at, (at += literalEnd - filled)), filled)
      filled = literalEnd
    } else while (filled < literalEnd) output[filled++] = block[at++]
    if (at === block.length) break
    const distance = block[at++] | (block[at++] << 8)
    const matchEnd = filled + SHORTEST_MATCH + ((token & 15) === 15 ? longLength() : token & 15)
    if (!(matchEnd <= output.length) || distance === 0 || distance > filled) throw new Error('Bad LZ4 match.')
    for (; filled < matchEnd; filled++) output[filled] = output[filled - distance]
  }
  return filled
}

function whole(output: Uint8Array, filled: number): Uint8Array {
  if (filled !== output.length) throw new Error('The LZ4 data ends early.')
  return output
}

export const unpackRawLz4: Codec = (packed, size) => {
  const output = new Uint8Array(size)
  return whole(output, unpackLz4Block(packed, output, 0))
}

export const unpackLz4Frame: Codec = (packed, size) => {
  const view = viewOf(packed)
  if (view.getUint32(0, true) !== LZ4_FRAME) throw new Error('Not an LZ4 frame.')
  const flags = packed[4]
  const output = new Uint8Array(size)
  let filled = 0
  let at = 7 + (flags & HAS_SIZE ? 8 : 0) + (flags & HAS_DICTIONARY ? 4 : 0)
  for (let word = view.getUint32(at, true); word !== 0; word = view.getUint32(at, true)) {
    const block = packed.subarray(at + 4, at + 4 + (word % IS_STORED))
    if (word >= IS_STORED) output.set(block, filled)
    filled = word >= IS_STORED ? filled + block.length : unpackLz4Block(block, output, filled)
    at += 4 + block.length + (flags & HAS_BLOCK_CHECKSUMS ? 4 : 0)
  }
  return whole(output, filled)
}
