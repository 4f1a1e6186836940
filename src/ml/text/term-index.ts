import { CoppiceError } from '../../core/errors.ts'

/** With their strings, these take about a gigabyte. */
const MOST_TERMS = 2 ** 23

/** Numbers terms from 0. Unlike a `Map`, it looks up a part of a string without making a string of it. */
export class TermIndex {
  readonly terms: string[] = []
  /** Pairs of a hash and a term's number plus one, by open addressing. */
  #slots = new Int32Array(2 ** 11)

  /** The term's number. One that is new gets the next if `adds`, and is otherwise −1. */
  find(source: string, from: number, to: number, adds: boolean): number {
    let hash = 0x811c9dc5
    for (let at = from; at < to; at++) hash = Math.imul(hash ^ source.charCodeAt(at), 0x01000193)
    hash ^= hash >>> 15
    const slots = this.#slots
    const mask = slots.length - 1
    let slot = (hash << 1) & mask
    for (; slots[slot + 1] > 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue
      const term = this.terms[slots[slot + 1] - 1]
      let same = 0
      while (same < term.length && term.charCodeAt(same) === source.charCodeAt(from + same)) same++
      if (same === term.length && same === to - from) return slots[slot + 1] - 1
    }
    if (!adds) return -1
    slots[slot] = hash
    slots[slot + 1] = this.terms.push(source.slice(from, to))
    if (4 * this.terms.length > slots.length) this.#grow()
    return this.terms.length - 1
  }

  #grow(): void {
    if (this.terms.length > MOST_TERMS) {
      throw new CoppiceError(
        'limit-exceeded',
        'The text has more than 8 million different terms. Use shorter n-grams, or fewer rows.',
      )
    }
    const old = this.#slots
    const slots = (this.#slots = new Int32Array(2 * old.length))
    const mask = slots.length - 1
    for (let at = 0; at < old.length; at += 2) {
      if (old[at + 1] === 0) continue
      let slot = (old[at] << 1) & mask
      while (slots[slot + 1] > 0) slot = (slot + 2) & mask
      slots[slot] = old[at]
      slots[slot + 1] = old[at + 1]
    }
  }
}

const indices = new WeakMap<readonly string[], TermIndex>()

/** The index of a fitted vocabulary, which is built once. */
export function indexOfTerms(terms: readonly string[]): TermIndex {
  let index = indices.get(terms)
  if (index) return index
  indices.set(terms, (index = new TermIndex()))
  for (const term of terms) index.find(term, 0, term.length, true)
  return index
}
