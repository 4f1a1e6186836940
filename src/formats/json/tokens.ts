// JSON.parse cannot be cancelled, rounds long integers, reorders keys that are numbers, and refuses Python's NaN.
import { LONGEST_CELL, QUOTE, SPACE } from '../delimited/cursor.ts'
import { plainNumber } from '../delimited/plain-number.ts'
import { isLineEnd } from '../text/lines.ts'
import { Malformed } from '../text/read-text.ts'

export const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT, COMMA, COLON] = Array.from('[]{},:', (mark) =>
  mark.charCodeAt(0),
)
export const END = -1
/** A number or a literal. */
export const WORD = -2

const [BACKSLASH, SLASH, BACKTICK, POINT] = Array.from('\\/`.', (mark) => mark.charCodeAt(0))
const PUNCTUATION = new Uint8Array(256)
for (const mark of [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT, COMMA, COLON]) PUNCTUATION[mark] = 1
const LITERALS = new Map<string, unknown>([
  ['true', true],
  ['false', false],
  ['null', null],
  ['NaN', NaN],
  ['Infinity', Infinity],
  ['-Infinity', -Infinity],
])
const SHORT_TEXT = 16

const decoder = new TextDecoder('utf-8', { ignoreBOM: true })

export class Tokens {
  readonly bytes: Uint8Array
  /** The last token's bounds. */
  start = 0
  end: number

  constructor(bytes: Uint8Array, offset = 0) {
    this.bytes = bytes
    this.end = offset
  }

  /** Returns the punctuation mark, QUOTE, WORD or END. Comments and code fences count as blanks. */
  next(): number {
    const { bytes } = this
    let at = this.end
    for (; at < bytes.length; at++) {
      if (bytes[at] <= SPACE) continue
      if (bytes[at] !== BACKTICK && (bytes[at] !== SLASH || bytes[at + 1] !== SLASH)) break
      while (at < bytes.length && !isLineEnd(bytes[at])) at++
    }
    this.start = this.end = at
    if (at >= bytes.length) return END
    const first = bytes[at++]
    if (first === QUOTE) {
      for (; bytes[at] !== QUOTE; at += bytes[at] === BACKSLASH ? 2 : 1) {
        if (at >= bytes.length)
          throw new Malformed(this.start, 'seems to be cut off: it ends inside a string')
        if (isLineEnd(bytes[at])) throw new Malformed(this.start, 'has a string that is never closed')
      }
      at++
    } else if (!PUNCTUATION[first]) while (bytes[at] > SPACE && !PUNCTUATION[bytes[at]]) at++
    if (at - this.start > LONGEST_CELL) throw new Malformed(this.start, 'has a value of more than 16 MB')
    this.end = at
    return first === QUOTE || PUNCTUATION[first] ? first : WORD
  }

  get source(): string {
    return this.#text(this.start, this.end)
  }

  string(): string {
    const text = this.#text(this.start + 1, this.end - 1)
    if (!text.includes('\\')) return text
    try {
      return JSON.parse(`"${text.replaceAll('\t', '\\t')}"`) as string
    } catch {
      throw new Malformed(this.start, 'has a string with a backslash that escapes nothing')
    }
  }

  /** Digits that a double would change stay text. Undefined if the word is no JSON. */
  word(): unknown {
    const value = plainNumber(this.bytes, this.start, this.end, POINT)
    if (!Number.isNaN(value)) return value
    const { source } = this
    return /^-?\d+$/.test(source) ? source : LITERALS.get(source)
  }

  /** For short ASCII a loop beats the call into the decoder. */
  #text(start: number, end: number): string {
    const { bytes } = this
    let text = ''
    let at = start
    if (end - start <= SHORT_TEXT)
      for (; at < end && bytes[at] < 0x80; at++) text += String.fromCharCode(bytes[at])
    return at === end ? text : decoder.decode(bytes.subarray(start, end))
  }
}
