import type { Gunzip, Inflate } from 'fflate'

// DEFLATE expands at most 1,032-fold, so a caller that counts what comes out overshoots by a megabyte at most.
const PIECE_BYTES = 1024

export function* inflatePieces(
  Unpacker: typeof Inflate | typeof Gunzip,
  packed: Uint8Array,
): Generator<Uint8Array<ArrayBuffer>> {
  const ready: Uint8Array<ArrayBuffer>[] = []
  const unpacker = new Unpacker((piece) => ready.push(piece as Uint8Array<ArrayBuffer>))
  for (let start = 0; start < packed.length; start += PIECE_BYTES) {
    unpacker.push(packed.subarray(start, start + PIECE_BYTES), start + PIECE_BYTES >= packed.length)
    yield* ready.splice(0)
  }
}
