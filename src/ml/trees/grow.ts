// CART (L. Breiman, J. Friedman, R. Olshen and C. Stone, 1984): split each leaf where that lowers the impurity
// most, until the leaves are pure or a limit is met. A split that gains nothing is allowed: the next one may gain.
import { sequence } from '../../core/random.ts'
import type { FeatureChoice, NodeRows, NodeSplitter } from '../../compute/node-splitter.ts'
import type { FeatureDraw } from './feature-draw.ts'
import { bestFirst, breadthFirst } from './frontier.ts'
import type { Bud } from './frontier.ts'
import type { TreeBuilder } from './tree-builder.ts'

// Someone watching sees these one by one. Later splits come in batches, which changes nothing but the speed.
const SINGLE_SPLITS = 63
const ROWS_PER_BATCH = 2 ** 17
// A gain that equals the least allowed must not fail on rounding.
export const GAIN_SLACK = 1 + 1e-12

export interface GrowthLimits {
  readonly maxDepth: number | null
  readonly maxLeafNodes: number | null
  readonly minSamplesSplit: number
  readonly minImpurityDecrease: number
  readonly oncePerPath: boolean
  /** Without it, every feature is tried. */
  readonly draw?: FeatureDraw
}

export interface Growth {
  readonly splits: number
  readonly progress: number
}

interface NewLeaf extends NodeRows {
  readonly depth: number
  readonly parent?: Bud
}

function featuresAbove({ parent }: NewLeaf): Set<number> {
  const features = new Set<number>()
  for (let bud = parent; bud; bud = bud.parent) features.add(bud.split.feature)
  return features
}

function choiceFor(
  leaves: readonly NewLeaf[],
  featureCount: number,
  { oncePerPath, draw }: GrowthLimits,
): FeatureChoice | undefined {
  if (!oncePerPath) return draw && ((_, varies) => draw(varies))
  return (index, varies) => {
    const used = featuresAbove(leaves[index])
    const drawn = draw?.((feature) => !used.has(feature) && varies(feature)) ?? sequence(featureCount)
    return drawn.filter((feature) => !used.has(feature))
  }
}

/** Roughly what it costs to grow a leaf out in full. */
function workIn({ start, end }: Bud): number {
  return (end - start) * (32 - Math.clz32(end - start))
}

/** Grows `tree` from nothing. Yields for the bare root, and then whenever it has made splits. */
export async function* grow(
  tree: TreeBuilder,
  splitter: NodeSplitter,
  limits: GrowthLimits,
): AsyncGenerator<Growth, void, void> {
  const { maxDepth, maxLeafNodes, minSamplesSplit, minImpurityDecrease, oncePerPath } = limits
  const { rowCount, featureCount, leastRows } = splitter.problem
  const frontier = maxLeafNodes === null ? breadthFirst() : bestFirst()
  const mostSplits = (maxLeafNodes ?? Infinity) - 1
  const leastToSplit = Math.max(minSamplesSplit, 2 * leastRows)
  let [workLeft, wholeWeight] = [0, 0]

  async function addLeaves(leaves: readonly NewLeaf[]): Promise<void> {
    const records = splitter.describe(leaves)
    wholeWeight ||= records.weight(0)
    const mayGrow = ({ start, end, depth }: NewLeaf, index: number) =>
      records.isMixed(index) && end - start >= leastToSplit && depth < (maxDepth ?? Infinity)
    const splits = await splitter.findSplits(leaves.map(mayGrow), choiceFor(leaves, featureCount, limits))
    leaves.forEach(({ start, end, depth, parent }, index) => {
      const node = tree.addLeaf(depth, records, index)
      const split = splits[index]
      if (!split || (split.gain / wholeWeight) * GAIN_SLACK < minImpurityDecrease) return
      const bud = { node, depth, start, end, split, parent }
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
      const parent = oncePerPath ? bud : undefined
      tree.split(node, split, tree.nodeCount + children.length)
      children.push(
        { start, end: middle, source, depth, parent },
        { start: middle, end, source, depth, parent },
      )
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
