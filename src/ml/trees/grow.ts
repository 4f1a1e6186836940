// CART (L. Breiman, J. Friedman, R. Olshen and C. Stone, 1984): split each leaf where that lowers the impurity
// most, until the leaves are pure or a limit is met. A split that gains nothing is allowed: the next one may gain.
import type { NodeRows, NodeSplitter } from '../../compute/node-splitter.ts'
import { bestFirst, breadthFirst } from './frontier.ts'
import type { Bud } from './frontier.ts'
import type { TreeBuilder } from './tree-builder.ts'

// Someone watching sees these one by one. Later splits come in batches, which changes nothing but the speed.
const SINGLE_SPLITS = 63
const ROWS_PER_BATCH = 2 ** 17
// A gain that equals the least allowed must not fail on rounding.
const GAIN_SLACK = 1 + 1e-12

export interface GrowthLimits {
  readonly maxDepth: number | null
  readonly maxLeafNodes: number | null
  readonly minSamplesSplit: number
  readonly minImpurityDecrease: number
}

export interface Growth {
  readonly splits: number
  readonly progress: number
}

interface NewLeaf extends NodeRows {
  readonly depth: number
}

/** Roughly what it costs to grow a leaf out in full. */
function workIn({ start, end }: Bud): number {
  return (end - start) * (32 - Math.clz32(end - start))
}

/** Grows `tree` from nothing. Yields for the bare root, and then whenever it has made splits. */
export async function* grow(
  tree: TreeBuilder,
  splitter: NodeSplitter,
  rowCount: number,
  { maxDepth, maxLeafNodes, minSamplesSplit, minImpurityDecrease }: GrowthLimits,
): AsyncGenerator<Growth, void, void> {
  const frontier = maxLeafNodes === null ? breadthFirst() : bestFirst()
  const mostSplits = (maxLeafNodes ?? Infinity) - 1
  let workLeft = 0

  async function addLeaves(leaves: readonly NewLeaf[]): Promise<void> {
    const { values, impurities, isMixed } = splitter.describe(leaves)
    const mayGrow = ({ start, end, depth }: NewLeaf, index: number) =>
      isMixed[index] === 1 && end - start >= minSamplesSplit && depth < (maxDepth ?? Infinity)
    const splits = await splitter.findSplits(leaves.map(mayGrow))
    leaves.forEach(({ start, end, depth }, index) => {
      const node = tree.addLeaf(depth, end - start, end - start, impurities[index], values, index)
      const split = splits[index]
      if (!split || (split.gain / rowCount) * GAIN_SLACK < minImpurityDecrease) return
      const bud = { node, depth, start, end, split }
      frontier.add(bud)
      workLeft += workIn(bud)
    })
  }

  /** Splits up to `most` leaves, and returns their children. */
  function splitNext(most: number): NewLeaf[] {
    const children: NewLeaf[] = []
    for (let rows = 0; children.length < 2 * most && rows < ROWS_PER_BATCH;) {
      const bud = frontier.take()
      if (!bud) break
      const { node, start, end, split } = bud
      const { feature: source, middle } = split
      const depth = bud.depth + 1
      tree.split(
        node,
        { ...split, missingGoLeft: 2 * middle > start + end },
        tree.nodeCount + children.length,
      )
      children.push({ start, end: middle, source, depth }, { start: middle, end, source, depth })
      rows += end - start
      workLeft -= workIn(bud)
    }
    return children
  }

  await addLeaves([{ start: 0, end: rowCount, source: 0, depth: 0 }])
  const wholeWork = workLeft
  yield { splits: 0, progress: 0 }
  for (let splits = 0; splits < mostSplits;) {
    // Best first, a split's children compete for the very next turn.
    const isSingle = splits < SINGLE_SPLITS || maxLeafNodes !== null
    const children = splitNext(isSingle ? 1 : splitter.mostPairs)
    if (children.length === 0) return
    await addLeaves(children)
    splits += children.length / 2
    yield { splits, progress: Math.max(1 - workLeft / wholeWork, splits / mostSplits) }
  }
}
