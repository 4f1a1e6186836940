import { CoppiceError } from '../../core/errors.ts'
import { formatCount } from '../../core/words.ts'
import { LEAF } from './tree.ts'
import type { TreeState } from './tree.ts'

const FIRST_CAPACITY = 128
const MOST_VALUES = 100_000_000

function resized<Items extends Int32Array | Float64Array>(items: Items, length: number): Items {
  const copy = new (items.constructor as new (length: number) => Items)(length)
  copy.set(items)
  return copy
}

/** A tree that is still growing. */
export class TreeBuilder {
  readonly #valueWidth: number
  readonly #featureCount: number
  #nodeCount = 0
  #depth = 0
  #feature = new Int32Array()
  #threshold = new Float64Array()
  #left = new Int32Array()
  #rows = new Int32Array()
  #impurity = new Float64Array()
  #value = new Float64Array()

  constructor({ valueWidth, featureCount }: Pick<TreeState, 'valueWidth' | 'featureCount'>) {
    this.#valueWidth = valueWidth
    this.#featureCount = featureCount
  }

  get nodeCount(): number {
    return this.#nodeCount
  }

  /** Returns the new leaf's number. Its value is the `index`th of those in `values`. */
  addLeaf(depth: number, rows: number, impurity: number, values: Float64Array, index: number): number {
    if (this.#nodeCount === this.#left.length) this.#makeRoom()
    const node = this.#nodeCount++
    const width = this.#valueWidth
    this.#depth = Math.max(this.#depth, depth)
    this.#feature[node] = LEAF
    this.#left[node] = LEAF
    this.#rows[node] = rows
    this.#impurity[node] = impurity
    for (let item = 0; item < width; item++) this.#value[node * width + item] = values[index * width + item]
    return node
  }

  split(node: number, feature: number, threshold: number, left: number): void {
    this.#feature[node] = feature
    this.#threshold[node] = threshold
    this.#left[node] = left
  }

  /** A copy of the tree so far. */
  state(): TreeState {
    const count = this.#nodeCount
    return {
      feature: this.#feature.slice(0, count),
      threshold: this.#threshold.slice(0, count),
      left: this.#left.slice(0, count),
      rows: this.#rows.slice(0, count),
      impurity: this.#impurity.slice(0, count),
      value: this.#value.slice(0, count * this.#valueWidth),
      valueWidth: this.#valueWidth,
      featureCount: this.#featureCount,
      depth: this.#depth,
    }
  }

  #makeRoom(): void {
    const mostNodes = Math.floor(MOST_VALUES / this.#valueWidth)
    if (this.#nodeCount >= mostNodes) {
      throw new CoppiceError(
        'limit-exceeded',
        `The tree has reached ${formatCount(mostNodes)} nodes, the most that fit in memory with this target. ` +
          'Limit it with maxDepth, minSamplesLeaf or maxLeafNodes.',
      )
    }
    const capacity = Math.min(Math.max(2 * this.#nodeCount, FIRST_CAPACITY), mostNodes)
    this.#feature = resized(this.#feature, capacity)
    this.#threshold = resized(this.#threshold, capacity)
    this.#left = resized(this.#left, capacity)
    this.#rows = resized(this.#rows, capacity)
    this.#impurity = resized(this.#impurity, capacity)
    this.#value = resized(this.#value, capacity * this.#valueWidth)
  }
}
