import { CoppiceError } from '../../core/errors.ts'
import type { Pacer } from '../../core/pacer.ts'
import { sortByTerm } from './sort-terms.ts'

/** With their strings, these take about a gigabyte. */
const MOST_TERMS = 2 ** 23

/** FNV-1a. */
export const FIRST_HASH = 0x811c9dc5 | 0
export const HASH_FACTOR = 0x01000193

/** Numbers terms from 0. Unlike a `Map`, it looks up a term without making a string of it. */
export class TermIndex {
  readonly terms: string[] = []
  /** The terms again, end to end, where they are quicker to compare. */
  #units = new Uint16Array(2 ** 11)
  readonly #starts = [0]
  /** By open addressing, four items for each: its hash, its number, and where it starts and ends in `#units`. */
  #slots = new Int32Array(2 ** 12)
  #sought = new Uint16Array(64)

  /** The term's number. One that is new gets the next if `adds`, and is otherwise −1. */
  find(source: string, from: number, to: number, adds: boolean): number {
    if (to - from > this.#sought.length) this.#sought = new Uint16Array(2 * (to - from))
    const sought = this.#sought
    let hash = FIRST_HASH
    for (let at = from; at < to; at++)
      hash = Math.imul(hash ^ (sought[at - from] = source.charCodeAt(at)), HASH_FACTOR)
    const found = this.findUnits(sought, to - from, hash)
    return found < 0 && adds ? this.add(source.slice(from, to), hash) : found
  }

  /** The same for a term whose units and hash are at hand. */
  findUnits(sought: Uint16Array, length: number, hash: number): number {
    const slots = this.#slots
    const units = this.#units
    const mask = slots.length - 1
    for (let slot = firstSlot(hash, mask); slots[slot + 3] > 0; slot = (slot + 4) & mask) {
      const start = slots[slot + 2]
      if (slots[slot] !== hash || slots[slot + 3] - start !== length) continue
      let same = 0
      while (same < length && units[start + same] === sought[same]) same++
      if (same === length) return slots[slot + 1]
    }
    return -1
  }

  /** Numbers a term that `findUnits` did not find. */
  add(term: string, hash: number): number {
    const start = this.#starts[this.terms.length]
    const end = start + term.length
    this.#starts.push(end)
    if (end > this.#units.length) {
      const longer = new Uint16Array(2 * end)
      longer.set(this.#units)
      this.#units = longer
    }
    for (let at = 0; at < term.length; at++) this.#units[start + at] = term.charCodeAt(at)
    this.#place(hash, this.terms.length, start, end)
    if (8 * this.terms.push(term) > this.#slots.length) this.#grow()
    return this.terms.length - 1
  }

  /** Puts terms' numbers in the order of the terms. */
  sort(ids: Int32Array, pacer: Pacer): Promise<void> {
    return sortByTerm(ids, { units: this.#units, starts: this.#starts }, pacer)
  }

  #place(hash: number, term: number, start: number, end: number): void {
    const slots = this.#slots
    const mask = slots.length - 1
    let slot = firstSlot(hash, mask)
    while (slots[slot + 3] > 0) slot = (slot + 4) & mask
    slots[slot] = hash
    slots[slot + 1] = term
    slots[slot + 2] = start
    slots[slot + 3] = end
  }

  #grow(): void {
    if (this.terms.length > MOST_TERMS) {
      throw new CoppiceError(
        'limit-exceeded',
        'The text has more than 8 million different terms. Use shorter n-grams, or fewer rows.',
      )
    }
    const old = this.#slots
    this.#slots = new Int32Array(2 * old.length)
    for (let at = 0; at < old.length; at += 4)
      if (old[at + 3] > 0) this.#place(old[at], old[at + 1], old[at + 2], old[at + 3])
  }
}

function firstSlot(hash: number, mask: number): number {
  return ((hash ^ (hash >>> 15)) << 2) & mask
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
