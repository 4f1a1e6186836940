// Minimal cost-complexity pruning (Breiman and others, 1984). For a single price, one pass from the leaves up
// finds the subtree that cutting the weakest link again and again would reach.
import type { Pacer } from '../../core/pacer.ts'
import type { NodeSummaries } from '../../compute/node-records.ts'
import { PRICE_SLACK } from './pruning-path.ts'
import { TreeBuilder } from './tree-builder.ts'
import { LEAF, questionAt, weightsOf } from './tree.ts'
import type { TreeState } from './tree.ts'

export const NODES_PER_CHECKPOINT = 512

/** 1 for each node whose branches cost less than it would as a leaf. */
function worthSplitting(tree: TreeState, pricePerLeaf: number): Uint8Array {
  const { left, impurity } = tree
  const weight = weightsOf(tree)
  const isWorthIt = new Uint8Array(left.length)
  const costs = new Float64Array(left.length)
  for (let node = left.length - 1; node >= 0; node--) {
    const asLeaf = (weight[node] / weight[0]) * impurity[node] + pricePerLeaf
    const asBranch = left[node] === LEAF ? Infinity : costs[left[node]] + costs[left[node] + 1]
    isWorthIt[node] = Number(asBranch < asLeaf)
    costs[node] = Math.min(asLeaf, asBranch)
  }
  return isWorthIt
}

/** The smallest subtree with the least impurity + `pricePerLeaf` × leaves. Its nodes keep their order. */
export async function prune(tree: TreeState, pricePerLeaf: number, pacer: Pacer): Promise<TreeState> {
  const { left, rows, impurity, value, valueWidth } = tree
  const summaries: NodeSummaries = {
    rows: (node) => rows[node],
    weight: (node) => weightsOf(tree)[node],
    impurity: (node) => impurity[node],
    value: (node, item) => value[node * valueWidth + item],
  }
  // A price taken from the path must make its cut, however the sums round.
  const isWorthIt = worthSplitting(tree, pricePerLeaf * (1 + PRICE_SLACK / 2))
  const pruned = new TreeBuilder(tree)
  // Known once a node's parent is kept as a split.
  const parents = new Int32Array(left.length).fill(-1)
  const depths = new Int32Array(left.length)
  const renumbered = new Int32Array(left.length)
  for (let node = 0; node < left.length; node++) {
    if (node % NODES_PER_CHECKPOINT === 0) await pacer.checkpoint()
    const parent = parents[node]
    if (node > 0 && parent < 0) continue
    renumbered[node] = pruned.addLeaf(depths[node], summaries, node)
    if (node > 0 && left[parent] === node) {
      pruned.split(renumbered[parent], questionAt(tree, parent), renumbered[node])
    }
    if (!isWorthIt[node]) continue
    parents.fill(node, left[node], left[node] + 2)
    depths.fill(depths[node] + 1, left[node], left[node] + 2)
  }
  return pruned.state(pacer)
}
