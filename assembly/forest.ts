// Grows a forest's trees, each on one thread (see lib/grower). A tree depends on nothing but its seed.
import { F64s, getF64, getI32, I32s, setI32, skip32, skip64, U8s } from './lib/arrays'
import { swapListed } from './lib/category-splits'
import { settleSplit, tryFeature } from './lib/feature-trials'
import { firstRankOf, Grower, randomBelow, randomShare, rowStride } from './lib/grower'
import { describeNode } from './lib/node-sums'
import { listOf, rankAt, rowAt } from './lib/ranked-rows'
import { LEAF, Node, nodeAt, Problem } from './lib/tree-records'

// As src/compute/tree-growers.ts reads them. A finished tree's outcome is its number of nodes.
const GROWING = 0
const NEEDS_ROOM = -1
/** What any step costs, counted in rows. */
const WORK_PER_STEP = 16

/** Turns the ranked lists of features `from` to `to` into each row's rank. */
export function ranksByRow(
  from: i32,
  to: i32,
  lists: I32s,
  rowCount: i32,
  featureCount: i32,
  ranks: I32s,
): void {
  const stride = rowStride(rowCount, featureCount)
  for (let feature = from; feature < to; feature++) {
    const list = listOf(lists, rowCount, feature)
    const own = firstRankOf(ranks, rowCount, featureCount, feature)
    for (let index = 0; index < rowCount; index++) {
      setI32(own, stride * rowAt(skip64(list, index)), rankAt(skip64(list, index)))
    }
  }
}

/** Fills in a grower's record. `rowLists` has room for four lists of entries. */
export function equipGrower(
  own: U8s,
  record: U8s,
  drawsThresholds: i32,
  ranks: I32s,
  draws: i32,
  hasChances: i32,
  chances: F64s,
  repeats: I32s,
  featuresToDraw: i32,
  maxDepth: i32,
  leastToSplit: i32,
  maxLeaves: i32,
  leastGain: f64,
  rowLists: I32s,
  features: I32s,
  counters: I32s,
  scratch: I32s,
): void {
  const grower = changetype<Grower>(own)
  const problem = changetype<Problem>(record)
  problem.repeats = draws > 0 ? repeats : 0
  grower.record = record
  grower.ranks = drawsThresholds ? 0 : ranks
  grower.draws = draws
  grower.chances = hasChances ? chances : 0
  grower.featuresToDraw = featuresToDraw
  grower.maxDepth = maxDepth
  grower.leastToSplit = leastToSplit
  grower.maxLeaves = maxLeaves
  grower.leastGain = leastGain
  grower.entries = rowLists
  grower.tried = listOf(rowLists, problem.rowCount, 1)
  grower.best = listOf(rowLists, problem.rowCount, 2)
  grower.spare = listOf(rowLists, problem.rowCount, 3)
  grower.features = features
  grower.counters = counters
  grower.scratch = scratch
}

/** The blocks must begin with copies of any that the grower had. */
export function giveGrowerRoom(own: U8s, nodes: F64s, buds: I32s, capacity: i32): void {
  const grower = changetype<Grower>(own)
  grower.nodes = nodes
  grower.buds = buds
  grower.capacity = capacity
}

export function plantTree(own: U8s, seed: f64): void {
  const grower = changetype<Grower>(own)
  grower.randomState = reinterpret<u64>(seed)
  grower.nodeCount = 0
  grower.budCount = 0
  grower.present = 0
}

function drawRow(grower: Grower, rowCount: i32): i32 {
  const chances = grower.chances
  if (!chances) return randomBelow(grower, rowCount)
  const point = randomShare(grower) * getF64(chances, rowCount - 1)
  let row = 0
  for (let span = rowCount; span > 1; span -= span >> 1) {
    row = select<i32>(row + (span >> 1), row, getF64(chances, row + (span >> 1) - 1) <= point)
  }
  return row
}

function addLeaf(grower: Grower, problem: Problem, start: i32, end: i32, depth: i32): void {
  const node = nodeAt(problem, grower.nodes, grower.nodeCount++)
  node.start = start
  node.end = end
  node.depth = depth
  describeNode(problem, node, skip64(grower.entries, start), skip64(grower.entries, end))
}

function addRoot(grower: Grower, problem: Problem): void {
  const rowCount = problem.rowCount
  const repeats = problem.repeats
  for (let feature = 0; feature < problem.featureCount; feature++) setI32(grower.features, feature, feature)
  for (let row = 0; repeats && row < rowCount; row++) setI32(repeats, row, 0)
  for (let draw = 0; draw < grower.draws; draw++) {
    const count = skip32(repeats, drawRow(grower, rowCount))
    store<i32>(count, load<i32>(count) + 1)
  }
  let count = 0
  for (let row = 0; row < rowCount; row++) {
    store<u64>(skip64(grower.entries, count), row)
    count += repeats ? i32(getI32(repeats, row) > 0) : 1
  }
  addLeaf(grower, problem, 0, count, 0)
}

/** With a limit on leaves, the greatest gain comes first. Otherwise the newest leaf does, while its rows are in the cache. */
function precedes(grower: Grower, problem: Problem, one: i32, other: i32): bool {
  if (grower.maxLeaves === 0) return one > other
  const gain = nodeAt(problem, grower.nodes, one).gain
  const otherGain = nodeAt(problem, grower.nodes, other).gain
  return gain === otherGain ? one < other : gain > otherGain
}

function addBud(grower: Grower, problem: Problem, index: i32): void {
  const buds = grower.buds
  let hole = grower.budCount++
  for (
    ;
    hole > 0 && precedes(grower, problem, index, getI32(buds, (hole - 1) >> 1));
    hole = (hole - 1) >> 1
  ) {
    setI32(buds, hole, getI32(buds, (hole - 1) >> 1))
  }
  setI32(buds, hole, index)
}

function takeBud(grower: Grower, problem: Problem): Node {
  const buds = grower.buds
  const count = --grower.budCount
  swapListed(buds, 0, count)
  for (let place = 0, child = 1; child < count; place = child, child = 2 * place + 1) {
    if (child + 1 < count && precedes(grower, problem, getI32(buds, child + 1), getI32(buds, child))) child++
    if (precedes(grower, problem, getI32(buds, place), getI32(buds, child))) break
    swapListed(buds, place, child)
  }
  return nodeAt(problem, grower.nodes, getI32(buds, count))
}

/** Tries one more feature at the present node, or ends its search. As in scikit-learn, it draws on until one varies. */
function search(grower: Grower, problem: Problem, node: Node): void {
  const mayGrow = node.isMixed && node.end - node.start >= grower.leastToSplit && node.depth < grower.maxDepth
  const drawn = grower.drawn
  if (mayGrow && drawn < problem.featureCount && (drawn < grower.featuresToDraw || !grower.anyVaries)) {
    swapListed(grower.features, drawn, drawn + randomBelow(grower, problem.featureCount - drawn))
    if (tryFeature(grower, problem, node, getI32(grower.features, drawn))) grower.anyVaries = true
    grower.drawn++
    return
  }
  node.gain = node.gain / node.scale / node.scale
  if (node.feature !== LEAF && node.gain >= grower.leastGain * nodeAt(problem, grower.nodes, 0).weight) {
    settleSplit(grower, problem, node)
    addBud(grower, problem, grower.present)
  }
  grower.present++
  grower.drawn = 0
  grower.anyVaries = false
}

function growFor(grower: Grower, budget: i32): i32 {
  const problem = changetype<Problem>(grower.record)
  if (grower.nodeCount === 0) addRoot(grower, problem)
  for (let work = 0; work < budget;) {
    let node: Node
    if (grower.present < grower.nodeCount) {
      node = nodeAt(problem, grower.nodes, grower.present)
      search(grower, problem, node)
    } else {
      if (grower.budCount === 0 || grower.nodeCount === 2 * grower.maxLeaves - 1) return grower.nodeCount
      if (grower.nodeCount + 2 > grower.capacity) return NEEDS_ROOM
      node = takeBud(grower, problem)
      node.left = grower.nodeCount
      addLeaf(grower, problem, node.start, node.middle, node.depth + 1)
      addLeaf(grower, problem, node.middle, node.end, node.depth + 1)
    }
    const rows = node.end - node.start
    work += (rows + WORK_PER_STEP) * (1 + (problem.width >> 4))
  }
  return GROWING
}

/** Lets each of the growers at the addresses `from` to `to` work through about `budget` rows. */
export function growTrees(from: i32, to: i32, addresses: I32s, budget: i32, outcomes: I32s): void {
  for (let index = from; index < to; index++) {
    setI32(outcomes, index, growFor(changetype<Grower>(getI32(addresses, index)), budget))
  }
}
