import type { ColumnSource } from './matrix.ts'
import { uploadColumns } from './ranked-features.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

// Each step down waits for memory.
const OPERATIONS_PER_LEVEL = 32

export const WORDS_PER_SET = 8

/** What one split asks. */
export interface Question {
  readonly feature: number
  readonly threshold: number
  readonly missingGoLeft: boolean
  /** For a category, the set that goes left, in place of the threshold. */
  readonly leftCategories?: ArrayLike<number>
}

export interface Branching {
  /** −1 at a leaf. */
  readonly feature: Int32Array
  /** A value at or below it goes left. */
  readonly threshold: Float64Array
  /** 1 where a missing value goes left. A threshold of Infinity parts the missing values from all others. */
  readonly missingGoLeft: Uint8Array
  /** For a split on a category, where its set starts in `categories`. Otherwise −1. */
  readonly categoryStart: Int32Array
  /** Sets of `WORDS_PER_SET` words, with a bit for each code that goes left. */
  readonly categories: Int32Array
  /** The left child, or −1 at a leaf. The right child is the next node. */
  readonly left: Int32Array
  /** The most splits on any path. */
  readonly depth: number
}

/** The leaf that each row reaches. */
export async function findLeaves(
  space: Workspace,
  tree: Branching,
  source: ColumnSource,
): Promise<Int32Array> {
  const { rowCount } = source
  const blocks = {
    columns: await uploadColumns(space, source),
    features: space.copyIn(Int32Array, tree.feature),
    thresholds: space.copyIn(Float64Array, tree.threshold),
    lefts: space.copyIn(Int32Array, tree.left),
    leaves: space.allocate(Int32Array, rowCount),
  }
  const chunks = chunksOf(rowCount, OPERATIONS_PER_LEVEL * tree.depth, 16)
  await space.spread('findLeaves', chunks, { ...blocks, rowCount })
  const leaves = blocks.leaves.items.slice()
  space.release(...Object.values(blocks))
  return leaves
}
