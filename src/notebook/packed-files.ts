// A notebook can carry its data files: gzipped, as base64, under their SHA-256.
import { Gunzip, Gzip } from 'fflate'
import { fromBase64, toBase64 } from '../core/base64.ts'
import { CoppiceError } from '../core/errors.ts'
import { filesOf } from '../core/file-references.ts'
import { limits } from '../core/limits.ts'
import { Pacer } from '../core/pacer.ts'
import { sha256Of } from '../core/sha256.ts'
import { quote } from '../core/words.ts'
import type { Notebook } from './document.ts'
import { inflatePieces } from './inflate-pieces.ts'

export interface Unpacked {
  /** Without `files`. */
  readonly notebook: Notebook
  readonly files: ReadonlyMap<string, Blob>
}

/** What a notebook's own files may come to before they are packed. */
export const MOST_CARRIED_BYTES = 128 * 2 ** 20

const PIECE_BYTES = 2 ** 18

function tooMuch(): CoppiceError {
  return new CoppiceError(
    'limit-exceeded',
    'The data is too big to go inside a notebook, which holds 128 MB of files at most, and 32 MB once they are compressed.',
  )
}

async function gzip(blob: Blob, pacer: Pacer): Promise<Uint8Array> {
  const pieces: Uint8Array<ArrayBuffer>[] = []
  const packer = new Gzip({ mtime: 0 }, (piece) => pieces.push(piece as Uint8Array<ArrayBuffer>))
  for (let start = 0; start === 0 || start < blob.size; start += PIECE_BYTES) {
    const end = start + PIECE_BYTES
    packer.push(new Uint8Array(await blob.slice(start, end).arrayBuffer()), end >= blob.size)
    await pacer.checkpoint()
  }
  return new Uint8Array(await new Blob(pieces).arrayBuffer())
}

export async function packFiles({ notebook, files }: Unpacked): Promise<Notebook> {
  if (files.size === 0) return notebook
  if ([...files.values()].reduce((sum, { size }) => sum + size, 0) > MOST_CARRIED_BYTES) throw tooMuch()
  const packed: Record<string, string> = {}
  for (const [sha256, blob] of files) packed[sha256] = toBase64(await gzip(blob, new Pacer()))
  const whole = { ...notebook, files: packed }
  // What is written must open again, indented as a download is.
  if (JSON.stringify(whole, null, 2).length > limits.notebookBytes) throw tooMuch()
  return whole
}

/** Each file is checked against its hash, so that a notebook cannot pass off other bytes as a file of yours. */
export async function unpackFiles({ files: packed = {}, ...notebook }: Notebook): Promise<Unpacked> {
  const files = new Map<string, Blob>()
  let room = MOST_CARRIED_BYTES
  for (const { name, sha256 } of filesOf(notebook)) {
    if (!Object.hasOwn(packed, sha256)) continue
    const damaged = (cause?: unknown) =>
      new CoppiceError('invalid-notebook', `The copy of ${quote(name)} inside the notebook is damaged.`, {
        cause,
      })
    const blob = await gunzip(packed[sha256], room).catch((cause: unknown) => {
      throw cause instanceof CoppiceError ? cause : damaged(cause)
    })
    if ((await sha256Of(blob)) !== sha256) throw damaged()
    room -= blob.size
    files.set(sha256, blob)
  }
  return { notebook, files }
}

async function gunzip(base64: string, room: number): Promise<Blob> {
  const pieces: Uint8Array<ArrayBuffer>[] = []
  const pacer = new Pacer()
  let size = 0
  for (const piece of inflatePieces(Gunzip, fromBase64(base64))) {
    size += piece.length
    if (size > room) throw tooMuch()
    pieces.push(piece)
    await pacer.checkpoint()
  }
  return new Blob(pieces)
}
