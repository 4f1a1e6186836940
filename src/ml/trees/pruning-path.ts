// Every tree that cost-complexity pruning can give, as the price of a leaf rises from zero.
//
// From the leaves up, each branch keeps a heap of the cuts within it, dearest first. A node is cut at the price where
// its branch's gain equals the cost of its extra leaves. Cuts below it that would come no sooner become part of it.
import { LEAF, leafCount, weightsOf } from './tree.ts'
import type { TreeState } from './tree.ts'

const NONE = -1
// Prices that differ by less are one price, told apart only by rounding.
export const PRICE_SLACK = 1e-9

/** From each price up to the next, pruning leaves this weighted impurity in this many leaves. */
export interface PruningPath {
  readonly ccpAlphas: Float64Array
  readonly impurities: Float64Array
  readonly nLeaves: Float64Array
}

export interface PrunedTree extends TreeState {
  /** That of the tree as it was grown, if it has been pruned since. */
  readonly pruningPath?: PruningPath
}

/** Skew heaps of nodes, with the highest price on top. A heap goes by its top node. */
function heapsBy(prices: Float64Array) {
  const [first, second] = [0, 1].map(() => new Int32Array(prices.length).fill(NONE))
  function merge(one: number, other: number): number {
    if (one === NONE || other === NONE) return Math.max(one, other)
    const top = prices[one] < prices[other] ? other : one
    for (let node = top, rest = one + other - top; rest !== NONE; node = first[node]) {
      const next = second[node]
      const restLeads = next === NONE || prices[next] < prices[rest]
      second[node] = first[node]
      first[node] = restLeads ? rest : next
      if (restLeads) rest = next
    }
    return top
  }
  return { merge, withoutTop: (top: number) => merge(first[top], second[top]) }
}

export function pruningPathOf(tree: PrunedTree): PruningPath {
  if (tree.pruningPath) return tree.pruningPath
  const { left, impurity } = tree
  const weight = weightsOf(tree)
  const cost = (node: number) => (weight[node] / weight[0]) * impurity[node]
  // Of the cut at each node: the impurity that it adds, the leaves that it saves, and their ratio.
  const [gains, savings, prices] = [0, 1, 2].map(() => new Float64Array(left.length))
  const { merge, withoutTop } = heapsBy(prices)
  let leafCosts = 0
  const heapAt = (node: number) => (left[node] === LEAF ? NONE : node)
  for (let node = left.length - 1; node >= 0; node--) {
    const child = left[node]
    if (child === LEAF) {
      leafCosts += cost(node)
      continue
    }
    gains[node] = Math.max(cost(node) - cost(child) - cost(child + 1), 0)
    savings[node] = 1
    let below = merge(heapAt(child), heapAt(child + 1))
    for (; below !== NONE && prices[below] >= gains[node] / savings[node]; below = withoutTop(below)) {
      gains[node] += gains[below]
      savings[node] += savings[below]
    }
    prices[node] = gains[node] / savings[node]
    merge(node, below)
  }

  const cuts: number[] = []
  for (let top = heapAt(0); top !== NONE; top = withoutTop(top)) cuts.push(top)
  const [ccpAlphas, impurities, nLeaves] = [[0], [leafCosts], [leafCount(tree)]]
  for (const cut of cuts.toReversed()) {
    // A price of zero means no pruning at all, so the first step stays apart even from cuts that lose nothing.
    const isSameStep = ccpAlphas.length > 1 && prices[cut] <= ccpAlphas.at(-1)! * (1 + PRICE_SLACK)
    const [last, step] = [ccpAlphas.length - 1, ccpAlphas.length - Number(isSameStep)]
    ccpAlphas[step] = prices[cut]
    impurities[step] = impurities[last] + gains[cut]
    nLeaves[step] = nLeaves[last] - savings[cut]
  }
  return {
    ccpAlphas: Float64Array.from(ccpAlphas),
    impurities: Float64Array.from(impurities),
    nLeaves: Float64Array.from(nLeaves),
  }
}
