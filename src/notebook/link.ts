// A link is <app>/#nb= + base64url(raw DEFLATE(UTF-8 JSON)).
import { Inflate } from 'fflate'
import { CoppiceError } from '../core/errors.ts'
import { limits } from '../core/limits.ts'
import type { Notebook } from './document.ts'
import { openNotebook, tooLarge } from './gate.ts'

// DEFLATE expands at most 1,032-fold, so a piece this size overshoots the limit by a megabyte at most.
const PIECE_BYTES = 1024
const FFLATE_UNEXPECTED_END = 0

export function isLink(text: string): boolean {
  return /^[^{]*#(?:.*&)?nb=/.test(text.slice(0, 4096))
}

function unpack(packed: Uint8Array): string {
  const decoder = new TextDecoder('utf-8', { fatal: true })
  const parts: string[] = []
  let size = 0
  const inflate = new Inflate((bytes, final) => {
    size += bytes.length
    if (size > limits.notebookBytes) throw tooLarge()
    parts.push(decoder.decode(bytes, { stream: !final }))
  })
  for (let start = 0; start < packed.length; start += PIECE_BYTES) {
    inflate.push(packed.subarray(start, start + PIECE_BYTES), start + PIECE_BYTES >= packed.length)
  }
  return parts.join('')
}

export function notebookFromLink(link: string): Notebook {
  const payload = new URLSearchParams(link.slice(link.indexOf('#') + 1)).get('nb')?.trim() ?? ''
  let json: string
  try {
    // One character over is a cut through the middle of a byte.
    const whole = payload.length % 4 === 1 ? payload.slice(0, -1) : payload
    const bytes = atob(whole.replaceAll('-', '+').replaceAll('_', '/'))
    json = unpack(Uint8Array.from(bytes, (character) => character.charCodeAt(0)))
  } catch (cause) {
    if (cause instanceof CoppiceError) throw cause
    const isCut = (cause as { code?: unknown }).code === FFLATE_UNEXPECTED_END
    const fault = isCut
      ? 'is cut off: copy all of it'
      : 'is damaged: some of its characters have been changed'
    throw new CoppiceError('invalid-notebook', `The link ${fault}.`, { cause })
  }
  return openNotebook(json)
}
