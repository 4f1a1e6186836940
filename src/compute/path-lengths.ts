import type { Block } from './block.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

/** As assembly/isolation.ts describes. Each array has an item for each leaf. */
export interface IsolationTree {
  readonly features: Int32Array
  /** A row above it goes right. Below a branch that ended early, it is infinite. */
  readonly thresholds: Float64Array
  readonly lengths: Float64Array
}

/** `columns` lie end to end, and the trees are all of one depth. */
export async function addPathLengths(
  space: Workspace,
  trees: readonly IsolationTree[],
  columns: Block<Float64Array>,
  totals: Block<Float64Array>,
): Promise<void> {
  const [treeCount, leafCount, rowCount] = [trees.length, trees[0].lengths.length, totals.items.length]
  const features = await space.allocateLarge(Int32Array, treeCount * leafCount)
  const thresholds = await space.allocateLarge(Float64Array, treeCount * leafCount)
  const lengths = await space.allocateLarge(Float64Array, treeCount * leafCount)
  for (const [index, tree] of trees.entries()) {
    features.items.set(tree.features, index * leafCount)
    thresholds.items.set(tree.thresholds, index * leafCount)
    lengths.items.set(tree.lengths, index * leafCount)
    await space.pacer.checkpoint()
  }
  const args = { columns, rowCount, treeCount, leafCount, features, thresholds, lengths, totals }
  await space.spread('addPathLengths', chunksOf(rowCount, 32 * treeCount, 8), args)
  space.release(features, thresholds, lengths)
}
