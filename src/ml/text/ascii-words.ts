// Most text is ASCII cut into single words. Folding, cutting and hashing its bytes in one pass is several times faster.
import { Kind, kinds } from './characters.ts'
import type { TextAnalysis } from './recipe.ts'
import { FIRST_HASH, HASH_FACTOR } from './term-index.ts'
import type { TermIndex } from './term-index.ts'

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
    const word = this.#word
    const index = this.#index
    for (let at = 0; at < length; at++) {
      let size = 0
      let hash = FIRST_HASH
      for (let letter = letters[bytes[at]]; letter > 0; letter = letters[bytes[++at]]) {
        word[size++] = letter
        hash = Math.imul(hash ^ letter, HASH_FACTOR)
      }
      if (size < 2) continue
      const found = index.findUnits(word, size, hash)
      visit(found < 0 && adds ? index.add(this.#fold(text.slice(at - size, at)), hash) : found)
    }
    return true
  }
}
