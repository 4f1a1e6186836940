import { CoppiceError } from '../../core/errors.ts'
import type { Pacer } from '../../core/pacer.ts'
import { formatCount } from '../../core/words.ts'
import type { NodeSummaries } from '../../compute/node-records.ts'
import type { Question } from '../../compute/tree-leaves.ts'
import { LEAF } from './tree.ts'
import type { TreeState } from './tree.ts'

const NODES_PER_PAGE = 512
const MOST_VALUES = 100_000_000

function nodeArrays(count: number, valueWidth: number) {
  return {
    feature: new Int32Array(count),
    threshold: new Float64Array(count),
    missingGoLeft: new Uint8Array(count),
    categoryStart: new Int32Array(count).fill(-1),
    left: new Int32Array(count),
    rows: new Int32Array(count),
    weight: new Float64Array(count),
    impurity: new Float64Array(count),
    value: new Float64Array(count * valueWidth),
  }
}

type Page = ReturnType<typeof nodeArrays>

/** A tree that is still growing. It keeps its nodes in pages, since copying a large tree to enlarge it would stall. */
export class TreeBuilder {
  readonly #valueWidth: number
  readonly #featureCount: number
  readonly #pageSize: number
  readonly #pages: Page[] = []
  readonly #categories: number[] = []
  #nodeCount = 0
  #depth = 0

  /** A tree whose size is known can have one page, which then needs no copying. */
  constructor(
    { valueWidth, featureCount }: Pick<TreeState, 'valueWidth' | 'featureCount'>,
    pageSize = NODES_PER_PAGE,
  ) {
    this.#pageSize = pageSize
    this.#valueWidth = valueWidth
    this.#featureCount = featureCount
  }

  get nodeCount(): number {
    return this.#nodeCount
  }

  /** Copies one node of `summaries` as a leaf, and returns its number. */
  addLeaf(depth: number, summaries: NodeSummaries, index: number): number {
    const width = this.#valueWidth
    const slot = this.#nodeCount % this.#pageSize
    const page = slot === 0 ? this.#addPage() : this.#pageOf(this.#nodeCount)
    page.feature[slot] = LEAF
    page.left[slot] = LEAF
    page.rows[slot] = summaries.rows(index)
    page.weight[slot] = summaries.weight(index)
    page.impurity[slot] = summaries.impurity(index)
    for (let item = 0; item < width; item++) page.value[slot * width + item] = summaries.value(index, item)
    this.#depth = Math.max(this.#depth, depth)
    return this.#nodeCount++
  }

  split(node: number, { feature, threshold, missingGoLeft, leftCategories }: Question, left: number): void {
    const page = this.#pageOf(node)
    const slot = node % this.#pageSize
    page.feature[slot] = feature
    page.threshold[slot] = threshold
    page.missingGoLeft[slot] = Number(missingGoLeft)
    page.left[slot] = left
    if (!leftCategories) return
    page.categoryStart[slot] = this.#categories.length
    for (let word = 0; word < leftCategories.length; word++) this.#categories.push(leftCategories[word])
  }

  /** A copy of the tree so far. */
  async state(pacer: Pacer): Promise<TreeState> {
    const whole = nodeArrays(this.#nodeCount, this.#valueWidth)
    const names = Object.keys(whole) as (keyof Page)[]
    for (const [index, page] of this.#pages.entries()) {
      for (const name of names) {
        const offset = index * page[name].length
        whole[name].set(page[name].subarray(0, whole[name].length - offset), offset)
      }
      await pacer.checkpoint()
    }
    return this.#stateOf(whole)
  }

  /** The tree itself, which must fill its one page and grow no more. */
  finished(): TreeState {
    return this.#stateOf(this.#pages[0])
  }

  #stateOf(arrays: Page): TreeState {
    const categories = Int32Array.from(this.#categories)
    return {
      ...arrays,
      categories,
      valueWidth: this.#valueWidth,
      featureCount: this.#featureCount,
      depth: this.#depth,
    }
  }

  #pageOf(node: number): Page {
    return this.#pages[Math.floor(node / this.#pageSize)]
  }

  #addPage(): Page {
    if (this.#nodeCount * this.#valueWidth >= MOST_VALUES) {
      throw new CoppiceError(
        'limit-exceeded',
        `The tree has reached ${formatCount(this.#nodeCount)} nodes, the most that fit in memory with this target. ` +
          'Limit it with maxDepth, minSamplesLeaf or maxLeafNodes.',
      )
    }
    const page = nodeArrays(this.#pageSize, this.#valueWidth)
    this.#pages.push(page)
    return page
  }
}
