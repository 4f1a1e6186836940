import { sequence } from '../core/random.ts'
import type { Block } from './block.ts'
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

/** Some of the rows of uploaded columns, and room for the leaf of each. */
export interface Travellers {
  readonly columns: Block<Float64Array>
  readonly rowCount: number
  readonly rows: Block<Int32Array>
  readonly leaves: Block<Int32Array>
}

export function everyRow(space: Workspace, columns: Block<Float64Array>, rowCount: number): Travellers {
  const rows = space.copyIn(Int32Array, sequence(rowCount))
  return { columns, rowCount, rows, leaves: space.allocate(Int32Array, rowCount) }
}

/** Fills in the travellers' leaves. */
export async function sendDown(space: Workspace, tree: Branching, travellers: Travellers): Promise<void> {
  const blocks = {
    feature: space.copyIn(Int32Array, tree.feature),
    threshold: space.copyIn(Float64Array, tree.threshold),
    missingGoLeft: space.copyIn(Uint8Array, tree.missingGoLeft),
    categoryStart: space.copyIn(Int32Array, tree.categoryStart),
    categories: space.copyIn(Int32Array, tree.categories),
    left: space.copyIn(Int32Array, tree.left),
    moving: space.allocate(Int32Array, travellers.rows.items.length),
  }
  const chunks = chunksOf(travellers.rows.items.length, OPERATIONS_PER_LEVEL * tree.depth, 16)
  await space.spread('findLeaves', chunks, {
    ...blocks,
    ...travellers,
    hasCategories: tree.categories.length,
  })
  space.release(...Object.values(blocks))
}

/** The leaf that each row reaches. */
export async function findLeaves(
  space: Workspace,
  tree: Branching,
  source: ColumnSource,
): Promise<Int32Array> {
  const travellers = everyRow(space, await uploadColumns(space, source), source.rowCount)
  await sendDown(space, tree, travellers)
  const leaves = travellers.leaves.items.slice()
  space.release(travellers.columns, travellers.rows, travellers.leaves)
  return leaves
}
