// Finds the best split of each node in a batch (see tree-nodes), and sends rows down a finished tree.
// `gains`, `cuts` and `isSkipped` have an item for each feature and node, at feature × nodeCount + node.
import { askAmount, divideByQuestion, searchAmounts } from './lib/amount-splits'
import { F32s, F64s, getF64, getI32, I32s, setF64, setI32, skip32, skip64, U8s } from './lib/arrays'
import { askCategories, clearGroups, searchGroups, tallyGroups } from './lib/category-splits'
import { columnOf, Entries, listOf, varies } from './lib/ranked-rows'
import { ownScratch } from './lib/thread'
import { isInSet, LEAF, NO_GAIN, nodeAt, Problem } from './lib/tree-records'

/**
 * Finds the best cut of features `from` to `to` in each open node. Its gain is −1 if there is none. A feature that
 * cannot win may be given less than its due, depending on the threads' timing; the best features never are.
 */
export function scanFeatures(
  from: i32,
  to: i32,
  record: U8s,
  nodes: F64s,
  nodeCount: i32,
  isOpen: U8s,
  isSkipped: U8s,
  lists: I32s,
  gains: F64s,
  cuts: I32s,
  scratch: F32s,
  scratchCount: i32,
): void {
  const problem = changetype<Problem>(record)
  const own = ownScratch(scratch, scratchCount)
  for (let feature = from; feature < to; feature++) {
    const list = listOf(lists, problem.rowCount, feature)
    const isCategory = getI32(problem.categoryCounts, feature) > 0
    for (let index = 0; index < nodeCount; index++) {
      if (!load<u8>(isOpen + usize(index))) continue
      const node = nodeAt(problem, nodes, index)
      const item = feature * nodeCount + index
      const first = skip64(list, node.start)
      const end = skip64(list, node.end)
      if (load<u8>(isSkipped + usize(item)) || !varies(first, end)) {
        setF64(gains, item, NO_GAIN)
      } else if (isCategory) {
        const count = tallyGroups(problem, feature, first, end, own)
        setF64(gains, item, searchGroups(problem, node, count, own, skip32(cuts, item)))
        clearGroups(problem, count, own)
      } else {
        setF64(gains, item, searchAmounts(problem, node, feature, first, end, own, skip32(cuts, item)))
      }
    }
  }
}

/**
 * Gives each open node its best split, if it has one; a tie goes to the first feature. In that feature's list, the
 * left rows then come first. `spare` has room for one list.
 */
export function chooseSplits(
  record: U8s,
  nodes: F64s,
  nodeCount: i32,
  isOpen: U8s,
  lists: I32s,
  gains: F64s,
  cuts: I32s,
  scratch: F32s,
  spare: F32s,
): void {
  const problem = changetype<Problem>(record)
  for (let index = 0; index < nodeCount; index++) {
    if (!load<u8>(isOpen + usize(index))) continue
    let bestGain = NO_GAIN
    let best = LEAF
    for (let feature = 0; feature < problem.featureCount; feature++) {
      const gain = getF64(gains, feature * nodeCount + index)
      if (gain <= bestGain) continue
      bestGain = gain
      best = feature
    }
    if (best === LEAF) continue

    const node = nodeAt(problem, nodes, index)
    const first = skip64(listOf(lists, problem.rowCount, best), node.start)
    const end = skip64(first, node.end - node.start)
    const cut = skip32(cuts, best * nodeCount + index)
    node.feature = best
    node.gain = bestGain / node.scale / node.scale
    if (getI32(problem.categoryCounts, best) === 0) {
      askAmount(problem, node, first, end, load<Entries>(cut), spare)
      continue
    }
    // Searching again costs less than keeping a set for every feature.
    const count = tallyGroups(problem, best, first, end, scratch)
    searchGroups(problem, node, count, scratch, cut)
    askCategories(problem, node, count, load<i32>(cut), scratch)
    clearGroups(problem, count, scratch)
    divideByQuestion(problem, node, first, end, spare)
  }
}

/**
 * The leaf that each of `rows` reaches, for its places `from` to `to`. A node's right child follows its left one.
 * All go down a level at a time, so that no step waits for the one before. `moving` lists the places still on their way.
 */
export function findLeaves(
  from: i32,
  to: i32,
  rows: I32s,
  columns: F64s,
  rowCount: i32,
  feature: I32s,
  threshold: F64s,
  missingGoLeft: U8s,
  categoryStart: I32s,
  categories: I32s,
  hasCategories: i32,
  left: I32s,
  moving: I32s,
  leaves: I32s,
): void {
  for (let place = from; place < to; place++) {
    setI32(leaves, place, 0)
    setI32(moving, place, place)
  }
  for (let end = getI32(feature, 0) === LEAF ? from : to; end > from;) {
    let kept = from
    for (let index = from; index < end; index++) {
      const place = getI32(moving, index)
      const node = getI32(leaves, place)
      const value = getF64(columnOf(columns, rowCount, getI32(feature, node)), getI32(rows, place))
      let goesLeft = i32(value <= getF64(threshold, node))
      if (hasCategories) {
        const start = getI32(categoryStart, node)
        const isListed = isInSet(skip32(categories, max(start, 0)), i32(value) & 255)
        goesLeft = select<i32>(isListed, goesLeft, start >= 0)
      }
      if (isNaN(value)) goesLeft = load<u8>(missingGoLeft + usize(node))
      const child = getI32(left, node) + 1 - goesLeft
      setI32(leaves, place, child)
      setI32(moving, kept, place)
      kept += i32(getI32(feature, child) !== LEAF)
    }
    end = kept
  }
}
