// Finds the best split of each node in a batch (see tree-nodes), and sends rows down a finished tree.
// `gains`, `cuts` and `isSkipped` have an item for each feature and node, at feature × nodeCount + node.
import { F32s, F64s, getF64, getI32, I32s, setF64, setI32, skip32, skip64, U16s, U8s } from './lib/arrays'
import { isWorthBlocks, scanGiniInBlocks } from './lib/gini-blocks'
import { columnOf, Entries, ENTRY_BYTES, listOf, rankAt, rowAt, varies } from './lib/ranked-rows'
import { classOf, Criterion, scanEntropy, scanGini, scanSquaredError } from './lib/split-scans'
import { ownScratch } from './lib/thread'

const NO_GAIN: f64 = -1

/** The first entry above the lowest value. Scans stop there, which spares them the zeros of a sparse feature. */
// @inline
function pastLowestValue(first: Entries, size: i32): Entries {
  const lowest = rankAt(first)
  if (rankAt(first + ENTRY_BYTES) !== lowest) return first + ENTRY_BYTES
  let tied = 1
  let above = size - 1
  while (above - tied > 1) {
    const middle = (tied + above) >> 1
    const isTied = rankAt(skip64(first, middle)) === lowest
    tied = select<i32>(middle, tied, isTied)
    above = select<i32>(above, middle, isTied)
  }
  return skip64(first, above)
}

/** Clears by class or by entry, whichever is fewer: a small node may have two of a thousand classes. */
// @inline
function clearMoved(moved: I32s, classes: U16s, classCount: i32, last: Entries, end: Entries): void {
  if (skip64(last, classCount) <= end + 16 * ENTRY_BYTES) {
    for (let label = 0; label < classCount; label += 4) v128.store(skip32(moved, label), i32x4.splat(0))
  } else {
    for (let entry = last; entry < end; entry += ENTRY_BYTES) setI32(moved, classOf(classes, entry), 0)
  }
}

/**
 * Finds the best cut of features `from` to `to` in each open node. Its gain is −1 if there is none.
 * `records` starts at zero, and holds each node's highest gain so far. A feature that cannot equal it may be given
 * less than its due, depending on the threads' timing; the best features never are.
 * `scratch` has a zero for each class, rounded up to a multiple of 4, and is left that way.
 */
export function scanFeatures(
  from: i32,
  to: i32,
  nodeCount: i32,
  starts: I32s,
  ends: I32s,
  isOpen: U8s,
  isSkipped: U8s,
  lists: I32s,
  rowCount: i32,
  leastRows: i32,
  criterion: i32,
  classes: U16s,
  classCount: i32,
  counts: I32s,
  entropyTerms: F64s,
  residuals: F64s,
  sums: F64s,
  records: F64s,
  gains: F64s,
  cuts: I32s,
  scratch: F32s,
  scratchCount: i32,
): void {
  const moved = ownScratch(scratch, scratchCount)
  for (let feature = from; feature < to; feature++) {
    const list = listOf(lists, rowCount, feature)
    for (let node = 0; node < nodeCount; node++) {
      if (!load<u8>(isOpen + usize(node))) continue
      const item = feature * nodeCount + node
      const first = skip64(list, getI32(starts, node))
      const size = getI32(ends, node) - getI32(starts, node)
      const end = skip64(first, size)
      setF64(gains, item, NO_GAIN)
      if (load<u8>(isSkipped + usize(item)) || size < 2 * leastRows || !varies(first, end)) continue

      const last = max(pastLowestValue(first, size), skip64(first, leastRows))
      const highest = skip64(first, size - leastRows)
      const own = skip32(counts, node * classCount)
      const sum = getF64(sums, node)
      const cut = skip32(cuts, item)
      let gain: f64
      if (criterion === Criterion.Gini && isWorthBlocks(last, end, classCount)) {
        const record = skip64(records, node)
        gain = scanGiniInBlocks(last, highest, end, size, classes, classCount, own, sum, moved, cut, record)
      } else if (criterion === Criterion.Gini) {
        gain = scanGini(last, highest, end, size, 0, classes, classCount, own, sum, moved, cut)
      } else if (criterion === Criterion.Entropy) {
        gain = scanEntropy(last, highest, end, size, classes, own, sum, entropyTerms, moved, cut)
      } else {
        gain = scanSquaredError(last, highest, end, size, residuals, sum, cut)
      }
      clearMoved(moved, classes, classCount, last, end)
      // Rounding can take a gain of zero just below it.
      if (load<Entries>(cut)) setF64(gains, item, max<f64>(gain, 0))
    }
  }
}

/**
 * Picks each open node's best feature, or −1; a tie goes to the first. The right child begins at the entry in
 * `middles`. The threshold is half way between the values on either side.
 */
export function chooseSplits(
  nodeCount: i32,
  isOpen: U8s,
  columns: F64s,
  lists: I32s,
  rowCount: i32,
  featureCount: i32,
  gains: F64s,
  cuts: I32s,
  scales: F64s,
  features: I32s,
  middles: I32s,
  thresholds: F64s,
  bestGains: F64s,
): void {
  for (let node = 0; node < nodeCount; node++) {
    setI32(features, node, -1)
    if (!load<u8>(isOpen + usize(node))) continue
    let bestGain = NO_GAIN
    let best = -1
    for (let feature = 0; feature < featureCount; feature++) {
      const gain = getF64(gains, feature * nodeCount + node)
      if (gain <= bestGain) continue
      bestGain = gain
      best = feature
    }
    if (best < 0) continue

    const cut = load<Entries>(skip32(cuts, best * nodeCount + node))
    const column = columnOf(columns, rowCount, best)
    const below = getF64(column, rowAt(cut - ENTRY_BYTES))
    const above = getF64(column, rowAt(cut))
    const midpoint = below / 2 + above / 2
    const scale = getF64(scales, node)
    setI32(features, node, best)
    setI32(middles, node, i32((cut - listOf(lists, rowCount, best)) / ENTRY_BYTES))
    // Between neighbouring floats, the midpoint may round up to the value that has to go right.
    setF64(thresholds, node, midpoint < above ? midpoint : below)
    setF64(bestGains, node, bestGain / scale / scale)
  }
}

/** The leaf that each of rows `from` to `to` reaches. A node's right child follows its left one. */
export function findLeaves(
  from: i32,
  to: i32,
  columns: F64s,
  rowCount: i32,
  features: I32s,
  thresholds: F64s,
  lefts: I32s,
  leaves: I32s,
): void {
  for (let row = from; row < to; row++) {
    let node = 0
    for (let feature = getI32(features, 0); feature >= 0; feature = getI32(features, node)) {
      const value = getF64(columnOf(columns, rowCount, feature), row)
      node = getI32(lefts, node) + i32(value > getF64(thresholds, node))
    }
    setI32(leaves, row, node)
  }
}
