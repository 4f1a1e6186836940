// Deals the categories in a node to two sides. Group 0 is the missing values, and group c + 1 is the code c.
// The search leaves the groups of one side at the start of the scratch's list of groups.
import { getF64, getI32, I32s, setI32, skip64 } from './arrays'
import { columnOf, countOf, Entries, rowAt } from './ranked-rows'
import {
  BATCH_LENGTH,
  batchIn,
  clearTally,
  FIRST_SUM,
  gainOf,
  groupIn,
  groupListIn,
  mergeTally,
  ROWS,
  sideIn,
  Tally,
  tallyRow,
  WEIGHT,
} from './tallies'
import { NO_GAIN, Node, Problem, setOf, sumsOf } from './tree-records'

const MOST_FOR_ALL_SUBSETS = 12
const MOST_ORDERINGS = 32
const LEAST_ROWS_PER_GROUP = 10

/**
 * Tallies the rows by group, lists the groups that have any, and returns how many do. The values are fetched a batch
 * at a time, ahead of the tallying, so that their cache misses overlap.
 */
export function tallyGroups(
  problem: Problem,
  feature: i32,
  first: Entries,
  end: Entries,
  scratch: usize,
): i32 {
  const column = columnOf(problem.columns, problem.rowCount, feature)
  const groups = groupListIn(problem, scratch)
  const batch = batchIn(problem, scratch)
  const tallies = groupIn(problem, scratch, 0)
  const length = FIRST_SUM + problem.width
  let count = 0
  for (let start = first; start < end; start = skip64(start, BATCH_LENGTH)) {
    const size = min(countOf(start, end), BATCH_LENGTH)
    // NaN converts to 0.
    for (let index = 0; index < size; index++)
      setI32(batch, index, i32(getF64(column, rowAt(skip64(start, index))) + 1))
    for (let index = 0; index < size; index++) {
      const group = getI32(batch, index)
      const tally = skip64(tallies, group * length)
      if (load<u64>(skip64(tally, ROWS)) === 0) setI32(groups, count++, group)
      tallyRow(problem, tally, skip64(start, index))
    }
  }
  return count
}

// @inline
export function listedTally(problem: Problem, scratch: usize, place: i32): Tally {
  return groupIn(problem, scratch, getI32(groupListIn(problem, scratch), place))
}

export function clearGroups(problem: Problem, count: i32, scratch: usize): void {
  for (let place = 0; place < count; place++) clearTally(problem, listedTally(problem, scratch, place))
}

// @inline
function meanOf(tally: Tally, item: i32): f64 {
  return getF64(tally, item) / getF64(tally, WEIGHT)
}

/** By the mean of one item of their tallies, and then by code. The mean of `WEIGHT` is 1, which leaves the code. */
function sortGroups(problem: Problem, count: i32, item: i32, scratch: usize): void {
  const groups = groupListIn(problem, scratch)
  for (let next = 1; next < count; next++) {
    const group = getI32(groups, next)
    const mean = meanOf(groupIn(problem, scratch, group), item)
    let hole = next
    for (; hole > 0; hole--) {
      const before = meanOf(listedTally(problem, scratch, hole - 1), item)
      if (before < mean || (before === mean && getI32(groups, hole - 1) < group)) break
      setI32(groups, hole, getI32(groups, hole - 1))
    }
    setI32(groups, hole, group)
  }
}

/** Swaps two places in the list. */
// @inline
export function swapListed(list: I32s, first: i32, second: i32): void {
  const held = getI32(list, first)
  setI32(list, first, getI32(list, second))
  setI32(list, second, held)
}

/** Every subset, in Gray code order, so that each step moves one group. */
function searchSubsets(problem: Problem, node: Node, count: i32, scratch: usize, chosen: I32s): f64 {
  const side = sideIn(problem, scratch)
  sortGroups(problem, count, WEIGHT, scratch)
  clearTally(problem, side)
  let bestGain = NO_GAIN
  let best = 0
  for (let step = 1; step < 1 << (count - 1); step++) {
    const subset = step ^ (step >> 1)
    const moved = ctz(step)
    mergeTally(problem, side, listedTally(problem, scratch, moved), (subset >> moved) & 1 ? 1 : -1)
    const gain = gainOf(problem, node, side)
    if (gain <= bestGain) continue
    bestGain = gain
    best = subset
  }
  store<i32>(chosen, popcnt(best))
  for (let place = 0; best; best &= best - 1) swapListed(groupListIn(problem, scratch), place++, ctz(best))
  return bestGain
}

/** Each group against all the others. */
function searchSingles(problem: Problem, node: Node, count: i32, scratch: usize, chosen: I32s): f64 {
  const groups = groupListIn(problem, scratch)
  let bestGain = NO_GAIN
  let best = 0
  for (let place = 0; place < count; place++) {
    const gain = gainOf(problem, node, listedTally(problem, scratch, place))
    if (gain < bestGain || (gain === bestGain && getI32(groups, place) > getI32(groups, best))) continue
    bestGain = gain
    best = place
  }
  swapListed(groups, 0, best)
  store<i32>(chosen, 1)
  return bestGain
}

/** Every cut through the groups in the order of one sum's mean. */
function searchOrdering(
  problem: Problem,
  node: Node,
  count: i32,
  item: i32,
  scratch: usize,
  chosen: I32s,
): f64 {
  const side = sideIn(problem, scratch)
  sortGroups(problem, count, FIRST_SUM + item, scratch)
  clearTally(problem, side)
  let bestGain = NO_GAIN
  for (let place = 0; place + 1 < count; place++) {
    mergeTally(problem, side, listedTally(problem, scratch, place), 1)
    const gain = gainOf(problem, node, side)
    if (gain <= bestGain) continue
    bestGain = gain
    store<i32>(chosen, place + 1)
  }
  return bestGain
}

/**
 * Returns the best gain, and stores at `chosen` how many groups its side has. For amounts and for two classes, the
 * best subset is a cut through one ordering (Breiman and others, 1984), if it leaves enough rows on each side.
 * Otherwise every subset of a few groups is tried, and of more, the ordering by each of the heavier classes.
 */
export function searchGroups(problem: Problem, node: Node, count: i32, scratch: usize, chosen: I32s): f64 {
  // Many small groups can be dealt so as to fit any target, and would win every node by chance.
  const isSparse = count > MOST_FOR_ALL_SUBSETS && node.end - node.start < LEAST_ROWS_PER_GROUP * count
  if (isSparse) return searchSingles(problem, node, count, scratch, chosen)
  if (problem.width <= 2) {
    const gain = searchOrdering(problem, node, count, 0, scratch, chosen)
    if (gain !== NO_GAIN || count > MOST_FOR_ALL_SUBSETS) return gain
  }
  if (count <= MOST_FOR_ALL_SUBSETS) return searchSubsets(problem, node, count, scratch, chosen)
  const sums = sumsOf(problem, node)
  let heaviest = 0
  for (let label = 1; label < problem.width; label++)
    if (getF64(sums, label) > getF64(sums, heaviest)) heaviest = label
  const lightest: f64 = problem.width > MOST_ORDERINGS ? node.weight / MOST_ORDERINGS : 0
  let bestGain = NO_GAIN
  let best = heaviest
  for (let label = 0; label < problem.width; label++) {
    if (getF64(sums, label) <= lightest && label !== heaviest) continue
    const gain = searchOrdering(problem, node, count, label, scratch, chosen)
    if (gain <= bestGain) continue
    bestGain = gain
    best = label
  }
  return searchOrdering(problem, node, count, best, scratch, chosen)
}

/** Sets the node's question: the first `chosen` groups go one way. Groups that it lacks go with the most rows. */
export function askCategories(problem: Problem, node: Node, count: i32, chosen: i32, scratch: usize): void {
  const groups = groupListIn(problem, scratch)
  let chosenRows: f64 = 0
  let firstCode = 0
  for (let place = 0; place < count; place++) {
    if (place < chosen) chosenRows += getF64(listedTally(problem, scratch, place), ROWS)
    // Unsigned, missing comes last.
    if (u32(getI32(groups, place) - 1) < u32(getI32(groups, firstCode) - 1)) firstCode = place
  }
  const chosenGoLeft = firstCode < chosen
  const size = f64(node.end - node.start)
  const othersGoLeft = i32(2 * (chosenGoLeft ? chosenRows : size - chosenRows) > size)
  const set = setOf(node)
  v128.store(set, i32x4.splat(-othersGoLeft))
  v128.store(set, i32x4.splat(-othersGoLeft), 16)
  node.missingGoLeft = othersGoLeft
  for (let place = 0; place < count; place++) {
    const code = getI32(groups, place) - 1
    const differs = i32(place < chosen === chosenGoLeft) ^ othersGoLeft
    if (code < 0) node.missingGoLeft ^= differs
    else setI32(set, code >> 5, getI32(set, code >> 5) ^ (differs << code))
  }
  node.asksCategory = 1
  node.threshold = 0
}
