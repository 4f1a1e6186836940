import { roundUp } from './block.ts'
import type { RankedFeatures } from './ranked-features.ts'
import type { LoadedTarget } from './tree-target.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

// A batch's tables have an item for each node and feature, or class. This many stay in the cache.
const MOST_TABLE_ITEMS = 2 ** 16
const MOST_PAIRS = 512
const OPERATIONS_PER_MOVED_ROW = 12
const OPERATIONS_PER_SCANNED_ROW = 32

/** A node's rows: entries `start` to `end` of the ranked list of feature `source`, the one its parent split on. */
export interface NodeRows {
  readonly start: number
  readonly end: number
  readonly source: number
}

export interface Split {
  readonly feature: number
  readonly threshold: number
  /** The entry at which the right child begins. */
  readonly middle: number
  /** The fall in rows × impurity. */
  readonly gain: number
}

/** An item, or `valueWidth` of them, for each node of the batch. Valid until the next batch. */
export interface NodeSummaries {
  readonly values: Float64Array
  readonly impurities: Float64Array
  /** 1 where the rows' targets are not all the same. */
  readonly isMixed: Uint8Array
}

export interface SplitRules {
  /** On each side of a split. */
  readonly leastRows: number
  /** Picks the features that one node may split on. Without it, all may. */
  readonly drawFeatures?: (varies: (feature: number) => boolean) => Iterable<number>
}

/** The part of growing a tree that touches every row. A batch is the root alone, or pairs of siblings. */
export interface NodeSplitter {
  readonly mostPairs: number
  readonly valueWidth: number
  /** Starts a batch. */
  describe(nodes: readonly NodeRows[]): NodeSummaries
  /** The best split of each node of the batch that is open and has one. Ties go to the first feature and cut. */
  findSplits(isOpen: readonly boolean[]): Promise<(Split | undefined)[]>
}

function allocateBatch(space: Workspace, capacity: number, featureCount: number, valueWidth: number) {
  const integers = (width = 1) => space.allocate(Int32Array, capacity * width)
  const reals = (width = 1) => space.allocate(Float64Array, capacity * width)
  const flags = (width = 1) => space.allocate(Uint8Array, capacity * width)
  return {
    starts: integers(),
    ends: integers(),
    sources: integers(),
    // Read four at a time.
    counts: integers(valueWidth + 3),
    values: reals(valueWidth),
    impurities: reals(),
    sums: reals(),
    scales: space.copyIn(Float64Array, new Float64Array(capacity).fill(1)),
    isMixed: flags(),
    isOpen: flags(),
    isSkipped: flags(featureCount),
    records: reals(),
    gains: reals(featureCount),
    cuts: integers(featureCount),
    features: integers(),
    middles: integers(),
    thresholds: reals(),
    bestGains: reals(),
  }
}

/** It reorders the ranked lists as the tree grows, so each tree needs its own. */
export function nodeSplitter(
  space: Workspace,
  ranked: RankedFeatures,
  target: LoadedTarget,
  { leastRows, drawFeatures }: SplitRules,
): NodeSplitter {
  const { rowCount, featureCount } = ranked
  const valueWidth = Math.max(target.classCount, 1)
  const pairsThatFit = MOST_TABLE_ITEMS / Math.max(featureCount, valueWidth)
  const mostPairs = Math.ceil(Math.min(MOST_PAIRS, pairsThatFit, rowCount / 2))
  const batch = allocateBatch(space, 2 * mostPairs, featureCount, valueWidth)
  const sides = space.allocate(Uint8Array, rowCount)
  const shared = { ...ranked, ...target, ...batch, sides, leastRows, nodeCount: 0 }
  const withScratch = (count: number) => ({ ...shared, scratch: space.scratch(count), scratchCount: count })
  const moving = withScratch(2 * rowCount)
  const scanning = withScratch(roundUp(valueWidth, 4))
  let nodes: readonly NodeRows[] = []

  function describe(next: readonly NodeRows[]): NodeSummaries {
    nodes = next
    for (const args of [shared, moving, scanning]) args.nodeCount = nodes.length
    nodes.forEach(({ start, end, source }, node) => {
      batch.starts.items[node] = start
      batch.ends.items[node] = end
      batch.sources.items[node] = source
    })
    space.run(target.classCount > 0 ? 'describeClassNodes' : 'describeAmountNodes', shared)
    return {
      values: batch.values.items.subarray(0, nodes.length * valueWidth),
      impurities: batch.impurities.items.subarray(0, nodes.length),
      isMixed: batch.isMixed.items.subarray(0, nodes.length),
    }
  }

  function skipAllButDrawn(draw: NonNullable<typeof drawFeatures>, isOpen: readonly boolean[]): void {
    const rankAt = (feature: number, entry: number) =>
      ranked.lists.items[2 * (feature * rowCount + entry) + 1]
    const isSkipped = batch.isSkipped.items.fill(1, 0, featureCount * nodes.length)
    nodes.forEach(({ start, end }, node) => {
      if (!isOpen[node]) return
      const varies = (feature: number) => rankAt(feature, start) !== rankAt(feature, end - 1)
      for (const feature of draw(varies)) isSkipped[feature * nodes.length + node] = 0
    })
  }

  function splitOf(node: number): Split | undefined {
    const feature = batch.features.items[node]
    if (feature < 0) return undefined
    return {
      feature,
      threshold: batch.thresholds.items[node],
      middle: batch.middles.items[node],
      gain: batch.bestGains.items[node],
    }
  }

  async function findSplits(isOpen: readonly boolean[]): Promise<(Split | undefined)[]> {
    isOpen.forEach((open, node) => (batch.isOpen.items[node] = Number(open)))
    batch.records.items.fill(0, 0, nodes.length)
    const rows = nodes.reduce((sum, { start, end }) => sum + end - start, 0)
    await space.spread('partitionNodes', chunksOf(featureCount, OPERATIONS_PER_MOVED_ROW * rows), moving)
    if (drawFeatures) skipAllButDrawn(drawFeatures, isOpen)
    await space.spread('scanFeatures', chunksOf(featureCount, OPERATIONS_PER_SCANNED_ROW * rows), scanning)
    space.run('chooseSplits', shared)
    return nodes.map((_, node) => splitOf(node))
  }

  return { mostPairs, valueWidth, describe, findSplits }
}
