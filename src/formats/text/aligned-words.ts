/** The aligned 32-bit words that lie wholly in a range of bytes, and the offset of the first. */
export function wordsIn(bytes: Uint8Array, from: number, to: number): { words: Int32Array; start: number } {
  const start = from + (-(bytes.byteOffset + from) & 3)
  if (to - start < 4) return { words: new Int32Array(0), start: from }
  return { words: new Int32Array(bytes.buffer, bytes.byteOffset + start, (to - start) >> 2), start }
}
