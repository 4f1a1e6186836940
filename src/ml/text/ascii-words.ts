// Most text is ASCII cut into single words. Folding, cutting and hashing its bytes in one pass is several times faster.
import { Kind, kinds } from './characters.ts'
import type { TextAnalysis } from './recipe.ts'
import { FIRST_HASH, HASH_FACTOR } from './term-index.ts'
import type { TermIndex } from './term-index.ts'

const LONGEST_RECENT = 8
const RECENT_BITS = 14
const SCATTER = 0x9e3779b1 | 0

export function takesPlainWords({
  analyzer,
  ngramRange,
  stem,
  stopWords,
  extraStopWords,
}: TextAnalysis): boolean {
  return analyzer === 'word' && ngramRange[1] === 1 && !stem && stopWords === 'none' && !extraStopWords
}

export class AsciiWords {
  readonly #index: TermIndex
  readonly #lowercase: boolean
  /** Each byte as it is in a term, or 0 if it is in none. */
  readonly #letters: Uint8Array
  readonly #encoder = new TextEncoder()
  /** Short words seen lately: their letters, packed in two items, and their number. Most words are found here. */
  readonly #recent = new Int32Array(3 << RECENT_BITS)
  #bytes = new Uint8Array(0)
  #word = new Uint16Array(0)

  constructor(index: TermIndex, lowercase: boolean) {
    this.#index = index
    this.#lowercase = lowercase
    this.#letters = new Uint8Array(128).map((_, code) =>
      kinds[code] === Kind.letter ? this.#fold(String.fromCharCode(code)).charCodeAt(0) : 0,
    )
  }

  #fold(text: string): string {
    return this.#lowercase ? text.toLowerCase() : text
  }

  /** Visits each word's number in the index, or −1. False, with nothing visited, if the text is not ASCII. */
  read(text: string, adds: boolean, visit: (term: number) => void): boolean {
    const { length } = text
    if (length >= this.#bytes.length) {
      this.#bytes = new Uint8Array(2 * length + 1)
      this.#word = new Uint16Array(2 * length)
    }
    const bytes = this.#bytes
    const { read, written } = this.#encoder.encodeInto(text, bytes)
    if (read !== length || written !== length) return false
    bytes[length] = 0
    const letters = this.#letters
    const recent = this.#recent
    for (let at = 0; at < length; at++) {
      const start = at
      let high = 0
      let low = 0
      for (let letter = letters[bytes[at]]; letter > 0; letter = letters[bytes[++at]]) {
        high = (high << 8) | (low >>> 24)
        low = (low << 8) | letter
      }
      if (at - start < 2) continue
      if (at - start > LONGEST_RECENT) {
        visit(this.#lookUp(text, start, at, adds))
        continue
      }
      const slot = 3 * (Math.imul(low ^ Math.imul(high, HASH_FACTOR), SCATTER) >>> (32 - RECENT_BITS))
      if (recent[slot] !== low || recent[slot + 1] !== high) {
        recent[slot] = low
        recent[slot + 1] = high
        recent[slot + 2] = this.#lookUp(text, start, at, adds)
      }
      visit(recent[slot + 2])
    }
    return true
  }

  #lookUp(text: string, from: number, to: number, adds: boolean): number {
    const word = this.#word
    let hash = FIRST_HASH
    for (let at = from; at < to; at++)
      hash = Math.imul(hash ^ (word[at - from] = this.#letters[this.#bytes[at]]), HASH_FACTOR)
    const found = this.#index.findUnits(word, to - from, hash)
    return found < 0 && adds ? this.#index.add(this.#fold(text.slice(from, to)), hash) : found
  }
}
