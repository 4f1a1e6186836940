// Reads and writes the `Node` records of assembly/lib/tree-records.ts.
import { roundUp } from './block.ts'
import type { Block } from './block.ts'
import { WORDS_PER_SET } from './tree-leaves.ts'
import type { Question } from './tree-leaves.ts'

// Places in a record, counted in float64s or in 32-bit words.
const REALS = { weight: 0, impurity: 1, gain: 2, threshold: 3, value: 16 }
const WORDS = {
  start: 8,
  middle: 9,
  end: 10,
  feature: 11,
  missingGoLeft: 12,
  asksCategory: 13,
  isMixed: 14,
  left: 15,
  depth: 16,
  set: 24,
}

export interface Split extends Question {
  /** The entry at which the right child begins. */
  readonly middle: number
  /** The fall in weight × impurity. */
  readonly gain: number
}

/** What a tree keeps of each node, whether or not it splits. */
export interface NodeSummaries {
  rows(node: number): number
  weight(node: number): number
  impurity(node: number): number
  /** Each class's share of the weight, or the mean. */
  value(node: number, item: number): number
}

/** The float64s in one record. */
export function recordLength(valueWidth: number): number {
  return REALS.value + 2 * valueWidth + roundUp(valueWidth, 4) / 2
}

export class NodeRecords implements NodeSummaries {
  readonly #reals: Float64Array
  readonly #words: Int32Array
  readonly #length: number
  readonly #problem: { readonly weightUnit: number }

  constructor({ items }: Block<Float64Array>, problem: { valueWidth: number; weightUnit: number }) {
    this.#reals = items
    this.#words = new Int32Array(items.buffer, items.byteOffset, 2 * items.length)
    this.#length = recordLength(problem.valueWidth)
    this.#problem = problem
  }

  place(node: number, start: number, end: number): void {
    this.#words[2 * node * this.#length + WORDS.start] = start
    this.#words[2 * node * this.#length + WORDS.end] = end
  }

  rows(node: number): number {
    return this.#word(node, WORDS.end) - this.#word(node, WORDS.start)
  }

  weight(node: number): number {
    return this.#real(node, REALS.weight) * this.#problem.weightUnit
  }

  impurity(node: number): number {
    return this.#real(node, REALS.impurity)
  }

  value(node: number, item: number): number {
    return this.#real(node, REALS.value + item)
  }

  /** Whether its rows' targets differ. */
  isMixed(node: number): boolean {
    return this.#word(node, WORDS.isMixed) === 1
  }

  /** Only a tree grown within a kernel has its nodes' `left` and `depth`. */
  left(node: number): number {
    return this.#word(node, WORDS.left)
  }

  depth(node: number): number {
    return this.#word(node, WORDS.depth)
  }

  /** The best split found for it, as a copy. */
  split(node: number): Split | undefined {
    const feature = this.#word(node, WORDS.feature)
    if (feature < 0) return undefined
    const set = 2 * node * this.#length + WORDS.set
    return {
      feature,
      threshold: this.#real(node, REALS.threshold),
      missingGoLeft: this.#word(node, WORDS.missingGoLeft) === 1,
      leftCategories: this.#word(node, WORDS.asksCategory)
        ? this.#words.slice(set, set + WORDS_PER_SET)
        : undefined,
      middle: this.#word(node, WORDS.middle),
      gain: this.#real(node, REALS.gain) * this.#problem.weightUnit,
    }
  }

  #real(node: number, place: number): number {
    return this.#reals[node * this.#length + place]
  }

  #word(node: number, place: number): number {
    return this.#words[2 * node * this.#length + place]
  }
}
