import { CR, isLineEnd, LF } from '../text/lines.ts'
import { Malformed } from '../text/read-text.ts'

export const QUOTE = 0x22
export const SPACE = 0x20
const TAB = 0x09
const DOS_END_MARK = 0x1a
/** Equals no byte. */
export const NO_BYTE = -1
/** Bounds the work between two checkpoints. */
export const LONGEST_CELL = 2 ** 24

const decoder = new TextDecoder('utf-8', { ignoreBOM: true })

export function isQuoted(bytes: Uint8Array, start: number, end: number): boolean {
  return end - start >= 2 && bytes[start] === QUOTE && bytes[end - 1] === QUOTE
}

/** Padding inside quotes is kept. */
export function bareText(text: string, hasQuotes: boolean): string {
  return hasQuotes ? text.slice(1, -1).replaceAll('""', '"') : text.trim()
}

/** Accents are composed, so that one word has one spelling. */
export function cellText(bytes: Uint8Array, start: number, end: number): string {
  const decoded = decoder.decode(bytes.subarray(start, end))
  const text = decoded.length < end - start ? decoded.normalize() : decoded
  return bareText(text, isQuoted(bytes, start, end))
}

/** Steps through the cells of UTF-8 text: RFC 4180, with any line end, padding, and stray quotes as text. */
export class Cursor {
  readonly bytes: Uint8Array
  /** A space stands for any run of spaces and tabs. */
  readonly separator: number
  position: number
  /** The last cell read, with its quotes and without padding. */
  start = 0
  end = 0

  constructor(bytes: Uint8Array, separator: string, position = 0) {
    this.bytes = bytes
    this.separator = separator === '' ? NO_BYTE : separator.charCodeAt(0)
    this.position = position
  }

  get atEnd(): boolean {
    return this.position >= this.bytes.length
  }

  get text(): string {
    return cellText(this.bytes, this.start, this.end)
  }

  get cellIsEmpty(): boolean {
    const length = this.end - this.start
    return length === 0 || (length === 2 && isQuoted(this.bytes, this.start, this.end))
  }

  /** Reads one cell, and tells whether its row has another. */
  next(): boolean {
    const { bytes } = this
    const start = this.#skipPadding(this.position)
    const limit = Math.min(bytes.length, start + LONGEST_CELL)
    let stop = bytes[start] === QUOTE ? this.#afterQuotes(start, limit) : start
    while (stop < limit && !this.#endsCell(bytes[stop])) stop++
    if (stop >= limit && limit < bytes.length) throw new Malformed(start, 'has a cell of more than 16 MB')
    let end = stop
    while (end > start && this.#isPadding(bytes[end - 1])) end--
    this.start = start
    this.end = end

    if (this.separator === SPACE) stop = this.#skipPadding(stop)
    if (stop < bytes.length && !isLineEnd(bytes[stop])) {
      this.position = this.separator === SPACE ? stop : stop + 1
      return true
    }
    this.position = stop + (bytes[stop] === CR && bytes[stop + 1] === LF ? 2 : 1)
    return false
  }

  /** The texts of a row's cells. Those past `most` are left unread. */
  row(most = Infinity): string[] {
    const cells: string[] = []
    for (let more = true; more && cells.length < most;) {
      more = this.next()
      cells.push(this.text)
    }
    return cells
  }

  #isPadding(byte: number): boolean {
    if (byte > SPACE) return false
    return byte === SPACE || byte === 0 || byte === DOS_END_MARK || (byte === TAB && this.separator !== TAB)
  }

  #endsCell(byte: number): boolean {
    if (byte === this.separator) return true
    return byte <= CR && (isLineEnd(byte) || (byte === TAB && this.separator === SPACE))
  }

  #skipPadding(from: number): number {
    const limit = Math.min(this.bytes.length, from + LONGEST_CELL)
    let at = from
    while (at < limit && this.#isPadding(this.bytes[at])) at++
    return at
  }

  /** Just past the closing quote; or `open` itself if the quote is only part of the text: "Hi" she said. */
  #afterQuotes(open: number, limit: number): number {
    const { bytes } = this
    let spansLines = false
    let hasStrayQuote = false
    for (let at = open + 1; at < limit; at++) {
      const byte = bytes[at]
      if (byte > QUOTE) continue
      if (isLineEnd(byte)) {
        if (hasStrayQuote) return open
        spansLines = true
      } else if (byte === QUOTE) {
        if (bytes[at + 1] === QUOTE) at++
        else if (this.#closesAt(at + 1)) return at + 1
        else hasStrayQuote = true
        // Reading on would swallow rows. Tab-separated files often quote nothing, so there it is no fault.
        if (hasStrayQuote && spansLines) break
      }
    }
    if (hasStrayQuote && (!spansLines || this.separator === TAB)) return open
    if (hasStrayQuote || limit < bytes.length) throw new Malformed(open, 'has a quote that is never closed')
    throw new Malformed(open, 'is cut off, or lacks a closing quote: it ends inside the quotes that open')
  }

  #closesAt(after: number): boolean {
    const next = this.separator === SPACE ? after : this.#skipPadding(after)
    return next >= this.bytes.length || this.#endsCell(this.bytes[next])
  }
}
