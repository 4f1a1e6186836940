// Reads the links that link-to.ts writes.
import { Inflate } from 'fflate'
import { fromBase64 } from '../core/base64.ts'
import { CoppiceError } from '../core/errors.ts'
import { limits } from '../core/limits.ts'
import type { Notebook } from './document.ts'
import { openNotebook, tooLarge } from './gate.ts'
import { inflatePieces } from './inflate-pieces.ts'

const FFLATE_UNEXPECTED_END = 0

export function isLink(text: string): boolean {
  return /^[^{]*#(?:.*&)?nb=/.test(text.slice(0, 4096))
}

function unpack(packed: Uint8Array): string {
  const decoder = new TextDecoder('utf-8', { fatal: true })
  const parts: string[] = []
  let size = 0
  for (const piece of inflatePieces(Inflate, packed)) {
    size += piece.length
    if (size > limits.notebookBytes) throw tooLarge()
    parts.push(decoder.decode(piece, { stream: true }))
  }
  return parts.join('') + decoder.decode()
}

function faultyLink(isCut: boolean, cause?: unknown): CoppiceError {
  const fault = isCut
    ? 'is cut off: ask for all of it'
    : 'is damaged: some of its characters have been changed'
  return new CoppiceError('invalid-notebook', `The link ${fault}.`, { cause })
}

export function notebookFromLink(link: string): Notebook {
  const written = new URLSearchParams(link.slice(link.indexOf('#') + 1)).get('nb') ?? ''
  // Mail wraps long lines, and a sentence's punctuation sticks to the end.
  const payload = written.replaceAll(/\s/g, '').replace(/[.,;:!?)>'"]{1,4}$/, '')
  // One character over is a cut through the middle of a byte.
  const whole = payload.length % 4 === 1 ? payload.slice(0, -1) : payload
  if (whole === '') throw faultyLink(true)
  let parsed: unknown
  try {
    parsed = JSON.parse(unpack(fromBase64(whole.replaceAll('-', '+').replaceAll('_', '/'))))
  } catch (cause) {
    if (cause instanceof CoppiceError) throw cause
    throw faultyLink((cause as { code?: unknown }).code === FFLATE_UNEXPECTED_END, cause)
  }
  if (typeof parsed !== 'object') throw faultyLink(false)
  return openNotebook(parsed)
}
