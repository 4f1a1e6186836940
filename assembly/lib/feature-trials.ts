// Tries one feature at a grower's present node: its best split, or for extra trees (P. Geurts, D. Ernst and
// L. Wehenkel, 2006) a random one. A trial returns whether the feature varies there. A tie goes to the earlier trial.
import { askAmount, divideByQuestion, searchAmounts } from './amount-splits'
import { getF64, getI32, setF64, skip64 } from './arrays'
import {
  askCategories,
  clearGroups,
  listedTally,
  searchGroups,
  swapListed,
  tallyGroups,
} from './category-splits'
import { firstRankOf, Grower, randomBelow, randomShare, rowStride } from './grower'
import { sortByRank } from './rank-sort'
import { columnOf, copyEntries, countOf, Entries, ENTRY_BYTES, rowAt } from './ranked-rows'
import { clearTally, gainOf, groupListIn, mergeTally, sideIn, tallyRow } from './tallies'
import { Node, Problem } from './tree-records'

// @inline
function triedCutOf(grower: Grower): usize {
  return changetype<usize>(grower) + offsetof<Grower>('triedCut')
}

/** Whether the trial is the best so far. If so, the node takes its feature and gain, and the grower its rows. */
function takesLead(grower: Grower, node: Node, feature: i32, gain: f64): bool {
  if (gain <= node.gain) return false
  const tried = grower.tried
  grower.tried = grower.best
  grower.best = tried
  grower.bestCut = grower.triedCut
  node.feature = feature
  node.gain = gain
  node.record = gain
  node.asksCategory = 0
  return true
}

function tryEveryThreshold(
  grower: Grower,
  problem: Problem,
  node: Node,
  feature: i32,
  first: Entries,
  count: i32,
): bool {
  const tried = grower.tried
  const ranks = firstRankOf(grower.ranks, problem.rowCount, problem.featureCount, feature)
  const stride = rowStride(problem.rowCount, problem.featureCount)
  if (!sortByRank(first, count, ranks, stride, problem.rowCount, tried, grower.spare, grower.counters))
    return false
  takesLead(
    grower,
    node,
    feature,
    searchAmounts(problem, node, feature, tried, skip64(tried, count), grower.scratch, triedCutOf(grower)),
  )
  return true
}

function tryRandomThreshold(
  grower: Grower,
  problem: Problem,
  node: Node,
  feature: i32,
  first: Entries,
  count: i32,
): bool {
  const column = columnOf(problem.columns, problem.rowCount, feature)
  const values = grower.spare
  // These pass over NaN.
  let lows = f64x2.splat(Infinity)
  let highs = f64x2.splat(-Infinity)
  let missing = 0
  for (let index = 0; index < count; index++) {
    const value = getF64(column, rowAt(skip64(first, index)))
    setF64(values, index, value)
    lows = f64x2.pmin(lows, f64x2.splat(value))
    highs = f64x2.pmax(highs, f64x2.splat(value))
    missing += i32(isNaN(value))
  }
  const lowest = f64x2.extract_lane(lows, 0)
  const highest = f64x2.extract_lane(highs, 0)
  const spreads = lowest < highest
  if (!spreads && (missing === 0 || missing === count)) return false
  let threshold = spreads ? lowest + randomShare(grower) * (highest - lowest) : Infinity
  if (spreads && threshold >= highest) threshold = lowest
  const missingGoLeft = spreads && missing > 0 ? randomBelow(grower, 2) : 0

  // The left rows fill `tried` from its start, and the right rows from its end.
  const tried = grower.tried
  let middle = tried
  for (let index = 0, top = skip64(tried, count - 1); index < count; index++) {
    const value = getF64(values, index)
    const step = usize(i32(value <= threshold) | (i32(isNaN(value)) & missingGoLeft)) * ENTRY_BYTES
    const entry = load<u64>(skip64(first, index))
    store<u64>(middle, entry)
    store<u64>(top, entry)
    middle += step
    top += step - ENTRY_BYTES
  }
  const leftRows = countOf(tried, middle)
  const leftIsLarger = 2 * leftRows > count
  const side = sideIn(problem, grower.scratch)
  const sideEnd = leftIsLarger ? skip64(tried, count) : middle
  clearTally(problem, side)
  for (let entry = leftIsLarger ? middle : tried; entry < sideEnd; entry += ENTRY_BYTES)
    tallyRow(problem, side, entry)
  if (takesLead(grower, node, feature, gainOf(problem, node, side))) {
    node.threshold = threshold
    node.missingGoLeft = missing > 0 ? missingGoLeft : i32(leftIsLarger)
    node.middle = node.start + leftRows
  }
  return true
}

/** As `searchGroups`, for one subset, drawn evenly from those that leave neither side empty. */
function drawGroups(grower: Grower, problem: Problem, node: Node, count: i32): f64 {
  const scratch = grower.scratch
  let chosen = 0
  while (chosen === 0 || chosen === count) {
    chosen = 0
    for (let place = 0; place < count; place++) {
      if (randomBelow(grower, 2)) swapListed(groupListIn(problem, scratch), chosen++, place)
    }
  }
  const side = sideIn(problem, scratch)
  clearTally(problem, side)
  for (let place = 0; place < chosen; place++)
    mergeTally(problem, side, listedTally(problem, scratch, place), 1)
  grower.triedCut = chosen
  return gainOf(problem, node, side)
}

function tryCategories(
  grower: Grower,
  problem: Problem,
  node: Node,
  feature: i32,
  first: Entries,
  count: i32,
): bool {
  const scratch = grower.scratch
  const groups = tallyGroups(problem, feature, first, skip64(first, count), scratch)
  if (groups > 1) {
    const gain = grower.ranks
      ? searchGroups(problem, node, groups, scratch, triedCutOf(grower))
      : drawGroups(grower, problem, node, groups)
    if (takesLead(grower, node, feature, gain))
      askCategories(problem, node, groups, i32(grower.bestCut), scratch)
  }
  clearGroups(problem, groups, scratch)
  return groups > 1
}

export function tryFeature(grower: Grower, problem: Problem, node: Node, feature: i32): bool {
  const first = skip64(grower.entries, node.start)
  const count = node.end - node.start
  if (getI32(problem.categoryCounts, feature) > 0)
    return tryCategories(grower, problem, node, feature, first, count)
  if (grower.ranks) return tryEveryThreshold(grower, problem, node, feature, first, count)
  return tryRandomThreshold(grower, problem, node, feature, first, count)
}

/** Completes the question of the trial that won, and puts the node's left rows first. */
export function settleSplit(grower: Grower, problem: Problem, node: Node): void {
  const first = skip64(grower.entries, node.start)
  const bytes = usize(node.end - node.start) * ENTRY_BYTES
  if (node.asksCategory) {
    divideByQuestion(problem, node, first, first + bytes, grower.spare)
    return
  }
  if (grower.ranks) askAmount(problem, node, grower.best, grower.best + bytes, grower.bestCut, grower.spare)
  copyEntries(first, grower.best, bytes)
}
