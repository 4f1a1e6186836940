import type { Block } from './block.ts'
import { NodeRecords, recordLength } from './node-records.ts'
import type { Split } from './node-records.ts'
import type { TreeProblem } from './tree-problem.ts'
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

/** Picks the features that one node of the batch may split on. */
export type FeatureChoice = (node: number, varies: (feature: number) => boolean) => Iterable<number>

/** The part of growing a tree that touches every row. A batch is the root alone, or pairs of siblings. */
export interface NodeSplitter {
  readonly problem: TreeProblem
  readonly mostPairs: number
  /** Starts a batch. Its records are valid until the next. */
  describe(nodes: readonly NodeRows[]): NodeRecords
  /** The best split of each node of the batch that is open and has one. Ties go to the first feature and cut. */
  findSplits(isOpen: readonly boolean[], choose?: FeatureChoice): Promise<(Split | undefined)[]>
}

/** It reorders the ranked lists as the tree grows, so they must be put back before another tree. */
export function nodeSplitter(space: Workspace, problem: TreeProblem, lists: Block<Int32Array>): NodeSplitter {
  const { rowCount, featureCount, valueWidth, scratchCount } = problem
  const pairsThatFit = MOST_TABLE_ITEMS / Math.max(featureCount, valueWidth)
  const mostPairs = Math.ceil(Math.min(MOST_PAIRS, pairsThatFit, rowCount / 2))
  const capacity = 2 * mostPairs
  const spare = space.scratch(2 * rowCount)
  const batch = {
    record: problem.pose(),
    nodes: space.allocate(Float64Array, capacity * recordLength(valueWidth)),
    nodeCount: 0,
    sources: space.allocate(Int32Array, capacity),
    isOpen: space.allocate(Uint8Array, capacity),
    isSkipped: space.allocate(Uint8Array, capacity * featureCount),
    gains: space.allocate(Float64Array, capacity * featureCount),
    cuts: space.allocate(Int32Array, capacity * featureCount),
    sides: space.allocate(Uint8Array, rowCount),
    scratch: space.scratch(scratchCount),
    scratchCount,
    lists,
    spare,
  }
  const moving = { ...batch, scratch: spare, scratchCount: 2 * rowCount }
  const records = new NodeRecords(batch.nodes, problem)
  let nodes: readonly NodeRows[] = []

  function describe(next: readonly NodeRows[]): NodeRecords {
    nodes = next
    batch.nodeCount = moving.nodeCount = nodes.length
    nodes.forEach(({ start, end, source }, node) => {
      records.place(node, start, end)
      batch.sources.items[node] = source
    })
    space.run('describeNodes', batch)
    return records
  }

  function skipAllButChosen(choose: FeatureChoice, isOpen: readonly boolean[]): void {
    const rankAt = (feature: number, entry: number) => lists.items[2 * (feature * rowCount + entry) + 1]
    const isSkipped = batch.isSkipped.items.fill(1, 0, featureCount * nodes.length)
    nodes.forEach(({ start, end }, node) => {
      if (!isOpen[node]) return
      const varies = (feature: number) => rankAt(feature, start) !== rankAt(feature, end - 1)
      for (const feature of choose(node, varies)) isSkipped[feature * nodes.length + node] = 0
    })
  }

  async function findSplits(
    isOpen: readonly boolean[],
    choose?: FeatureChoice,
  ): Promise<(Split | undefined)[]> {
    isOpen.forEach((open, node) => (batch.isOpen.items[node] = Number(open)))
    const rows = nodes.reduce((sum, { start, end }) => sum + end - start, 0)
    await space.spread('partitionNodes', chunksOf(featureCount, OPERATIONS_PER_MOVED_ROW * rows), moving)
    if (choose) skipAllButChosen(choose, isOpen)
    await space.spread('scanFeatures', chunksOf(featureCount, OPERATIONS_PER_SCANNED_ROW * rows), batch)
    space.run('chooseSplits', batch)
    return nodes.map((_, node) => records.split(node))
  }

  return { problem, mostPairs, describe, findSplits }
}
