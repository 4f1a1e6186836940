// Grows one tree of a booster, always making the most useful split next.
import type { BinNode, BinSplit, HistogramSplitter, Sums } from '../../compute/histogram-splitter.ts'
import { bestFirst } from '../trees/frontier.ts'
import { LEAF } from '../trees/tree.ts'
import type { TreeState } from '../trees/tree.ts'

/** A node's value is what it adds to the score, and its impurity the gain of all splits below it, for each row. */
export type BoostedTree = TreeState

export interface GrownNode extends BinNode {
  readonly depth: number
  left: number
}

interface Limits {
  readonly maxLeafNodes: number | null
  readonly maxDepth: number | null
  readonly minSamplesLeaf: number
}

export async function growNodes(
  splitter: HistogramSplitter,
  root: BinNode,
  limits: Limits,
): Promise<GrownNode[]> {
  const mostNodes = 2 * (limits.maxLeafNodes ?? Infinity) - 1
  const nodes: GrownNode[] = []
  const frontier = bestFirst<{ node: number; split: BinSplit }>()
  function add({ place, sums, split, histogram }: BinNode, depth: number): void {
    if (split) frontier.add({ node: nodes.length, split })
    nodes.push({ place, sums, split, histogram, depth, left: LEAF })
  }
  add(root, 0)
  for (let bud = frontier.take(); bud && nodes.length < mostNodes; bud = frontier.take()) {
    const parent = nodes[bud.node]
    const searches =
      nodes.length + 2 < mostNodes &&
      parent.depth + 1 !== limits.maxDepth &&
      bud.split.sides.some(({ rows }) => rows >= 2 * limits.minSamplesLeaf)
    parent.left = nodes.length
    for (const child of await splitter.divide(parent, bud.split, searches)) add(child, parent.depth + 1)
  }
  return nodes
}

/** The step that minimises the loss's second-order approximation. */
export function newtonStep({ gradient, hessian }: Sums, l2: number): number {
  return -gradient / (hessian + l2 + 1e-15)
}

export function treeOf(nodes: readonly GrownNode[], value: Float64Array, featureCount: number): BoostedTree {
  const { length } = nodes
  const tree = {
    feature: new Int32Array(length).fill(LEAF),
    threshold: new Float64Array(length),
    left: new Int32Array(length),
    missingGoLeft: new Uint8Array(length),
    categoryStart: new Int32Array(length).fill(-1),
    rows: new Int32Array(length),
    impurity: new Float64Array(length),
  }
  const categories: number[] = []
  const gainBelow = (node: number) => tree.impurity[node] * tree.rows[node]
  let depth = 0
  for (let node = length - 1; node >= 0; node--) {
    const { left, split, sums } = nodes[node]
    depth = Math.max(depth, nodes[node].depth)
    tree.left[node] = left
    tree.rows[node] = sums.rows
    if (left === LEAF || !split) continue
    tree.feature[node] = split.feature
    tree.threshold[node] = split.threshold
    tree.missingGoLeft[node] = Number(split.missingGoLeft)
    tree.impurity[node] = (split.gain + gainBelow(left) + gainBelow(left + 1)) / sums.rows
    if (!split.leftCategories) continue
    tree.categoryStart[node] = categories.length
    categories.push(...split.leftCategories)
  }
  return { ...tree, categories: Int32Array.from(categories), depth, value, valueWidth: 1, featureCount }
}
