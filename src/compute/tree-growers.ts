// Grows many trees at once, one on each thread: see assembly/forest.ts.
import type { Block } from './block.ts'
import { NodeRecords, recordLength } from './node-records.ts'
import type { RankedFeatures } from './ranked-features.ts'
import type { TreeProblem } from './tree-problem.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

const GROWING = 0
const NEEDS_ROOM = -1
const GROWER_BYTES = 192
const RADIX_COUNTERS = 512
const FIRST_CAPACITY = 256
// A millisecond or two, after which finished trees are collected and a cancellation is noticed.
const ROWS_PER_TURN = 2 ** 17
// A thread's working memory is about 44 bytes a row. Together they keep within this, unless one alone needs more.
const MOST_ROWS_AT_ONCE = 2 ** 24

export interface ForestRules {
  /** Without them, thresholds are drawn at random. */
  readonly ranks?: Block<Int32Array>
  /** How many rows each tree draws, or 0 to give it every row. */
  readonly draws: number
  /** Each row's chance of being drawn is in proportion to these. */
  readonly chances?: Float64Array
  readonly featuresToDraw: number
  readonly maxDepth: number
  readonly leastToSplit: number
  /** 0 for no limit. */
  readonly maxLeaves: number
  /** For each unit of the root's weight. */
  readonly leastGain: number
}

/** A finished tree, still in its grower's memory. A node with a split is yet a leaf if it has no `left`. */
export interface GrownTree {
  readonly records: NodeRecords
  readonly nodeCount: number
  /** How often the bootstrap drew each row. */
  readonly repeats: Int32Array
}

/** Each row's rank in each feature. It frees the ranked lists. */
export async function ranksByRow(
  space: Workspace,
  { lists, rowCount, featureCount }: RankedFeatures,
): Promise<Block<Int32Array>> {
  const ranks = await space.allocateLarge(Int32Array, featureCount * rowCount)
  await space.spread('ranksByRow', chunksOf(featureCount, 8 * rowCount), {
    lists,
    rowCount,
    featureCount,
    ranks,
  })
  space.release(lists)
  return ranks
}

class Grower {
  readonly own: Block<Uint8Array>
  readonly #space: Workspace
  readonly #problem: TreeProblem
  readonly #repeats: Block<Int32Array>
  #room: { nodes: Block<Float64Array>; buds: Block<Int32Array> }
  /** Which tree it is growing. */
  tree = 0

  constructor(space: Workspace, problem: TreeProblem, rules: ForestRules, chances: Block<Float64Array>) {
    const integers = (count: number) => space.allocate(Int32Array, count)
    this.#space = space
    this.#problem = problem
    this.#repeats = integers(rules.draws > 0 ? problem.rowCount : 0)
    this.#room = { nodes: space.allocate(Float64Array, 0), buds: integers(0) }
    this.own = space.allocate(Uint8Array, GROWER_BYTES)
    space.run('equipGrower', {
      ...rules,
      own: this.own,
      record: problem.pose(),
      drawsThresholds: Number(!rules.ranks),
      ranks: rules.ranks ?? integers(0),
      hasChances: chances.items.length,
      chances,
      repeats: this.#repeats,
      rowLists: integers(4 * 2 * problem.rowCount),
      features: integers(problem.featureCount),
      counters: integers(RADIX_COUNTERS),
      scratch: integers(problem.scratchCount),
    })
    this.enlarge()
  }

  enlarge(): void {
    const [space, old] = [this.#space, this.#room]
    const capacity = Math.min(Math.max(2 * old.buds.items.length, FIRST_CAPACITY), 2 * this.#problem.rowCount)
    const nodes = space.allocate(Float64Array, capacity * recordLength(this.#problem.valueWidth))
    const buds = space.allocate(Int32Array, capacity)
    nodes.items.set(old.nodes.items)
    buds.items.set(old.buds.items)
    space.release(old.nodes, old.buds)
    space.run('giveGrowerRoom', { own: this.own, nodes, buds, capacity })
    this.#room = { nodes, buds }
  }

  grown(nodeCount: number): GrownTree {
    return {
      records: new NodeRecords(this.#room.nodes, this.#problem),
      nodeCount,
      repeats: this.#repeats.items,
    }
  }
}

/** Yields what `collect` makes of the tree of each seed, in the seeds' order. */
export async function* growTrees<Result>(
  space: Workspace,
  problem: TreeProblem,
  rules: ForestRules,
  seeds: readonly number[],
  collect: (tree: GrownTree) => Promise<Result>,
): AsyncGenerator<Result, void, void> {
  let total = 0
  const chances = space.copyIn(Float64Array, rules.chances?.map((chance) => (total += chance)) ?? [])
  const length = Math.min(space.threads, seeds.length, Math.ceil(MOST_ROWS_AT_ONCE / problem.rowCount))
  const [addresses, outcomes] = [0, 1].map(() => space.allocate(Int32Array, length))
  const waiting = new Map<number, Result>()
  let planted = 0
  function plant(grower: Grower): Grower {
    grower.tree = planted++
    space.run('plantTree', { own: grower.own, seed: seeds[grower.tree] })
    return grower
  }

  let busy: Grower[] = []
  while (busy.length < length) {
    busy.push(plant(new Grower(space, problem, rules, chances)))
    await space.pacer.checkpoint()
  }
  for (let next = 0; busy.length > 0;) {
    addresses.items.set(busy.map(({ own }) => own.address))
    await space.spread(
      'growTrees',
      { count: busy.length, grain: 1 },
      { addresses, budget: ROWS_PER_TURN, outcomes },
    )
    const stillBusy: Grower[] = []
    for (const [index, grower] of busy.entries()) {
      const outcome = outcomes.items[index]
      if (outcome === NEEDS_ROOM) grower.enlarge()
      if (outcome <= GROWING) {
        stillBusy.push(grower)
        continue
      }
      waiting.set(grower.tree, await collect(grower.grown(outcome)))
      if (planted < seeds.length) stillBusy.push(plant(grower))
    }
    busy = stillBusy
    for (; waiting.has(next); waiting.delete(next++)) yield waiting.get(next)!
  }
}
