// A model file's first piece of metadata is the SHA-256 of every byte that follows it.
import { sha256Of } from '../../core/sha256.ts'
import { LENGTH_BYTES } from '../../formats/safetensors.ts'

export const BLANK_CHECKSUM = '0'.repeat(64)
const START = LENGTH_BYTES + '{"__metadata__":{"sha256":"'.length
const END = START + BLANK_CHECKSUM.length

export function checksumOf(bytes: Uint8Array): Promise<string> {
  return sha256Of(bytes.subarray(END))
}

/** Fills in the blank. */
export async function seal(bytes: Uint8Array): Promise<void> {
  new TextEncoder().encodeInto(await checksumOf(bytes), bytes.subarray(START, END))
}
