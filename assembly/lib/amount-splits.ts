// Finds a threshold in a node's entries, sorted by one feature. Missing values come last, and are tried on each side.
import { getF64, getI32, I32s, setI32, skip32, skip64 } from './arrays'
import { isWorthBlocks, scanGiniInBlocks } from './gini-blocks'
import { columnOf, copyEntries, countOf, Entries, ENTRY_BYTES, rankAt, rowAt, varies } from './ranked-rows'
import { scanEntropy, scanGini, scanSquaredError } from './split-scans'
import { scanTallies } from './tallies'
import { classOf, Criterion, isInSet, NO_GAIN, Node, Problem, setOf } from './tree-records'

/** A cut is the address of the right side's first entry, plus this if the missing values go left. */
const MISSING_GO_LEFT: usize = 1

/** The first entry of at least this rank. The last entry must be one, and the first not. */
// @inline
function firstOfRank(first: Entries, size: i32, rank: u32): Entries {
  if (rankAt(first + ENTRY_BYTES) >= rank) return first + ENTRY_BYTES
  let below = 1
  let above = size - 1
  while (above - below > 1) {
    const middle = (below + above) >> 1
    const isBelow = rankAt(skip64(first, middle)) < rank
    below = select<i32>(middle, below, isBelow)
    above = select<i32>(above, middle, isBelow)
  }
  return skip64(first, above)
}

/** Clears by class or by entry, whichever is fewer: a small node may have two of a thousand classes. */
// @inline
function clearMoved(problem: Problem, moved: I32s, last: Entries, end: Entries): void {
  const classCount = problem.classCount
  if (skip64(last, classCount) <= end + 16 * ENTRY_BYTES) {
    for (let label = 0; label < classCount; label += 4) v128.store(skip32(moved, label), i32x4.splat(0))
  } else {
    for (let entry = last; entry < end; entry += ENTRY_BYTES)
      setI32(moved, classOf(problem.classes, entry), 0)
  }
}

/** The best cut between `first` and `end`. Any of the node's rows past `end` stay on the left. */
function scanCuts(
  problem: Problem,
  node: Node,
  first: Entries,
  end: Entries,
  scratch: usize,
  cut: I32s,
): f64 {
  const size = countOf(first, end)
  const leastRows = problem.leastRows
  if (size < leastRows || !varies(first, end)) return NO_GAIN
  const heldLeft = node.end - node.start - size
  // Stopping above the lowest value spares a scan the zeros of a sparse feature.
  const last = max(firstOfRank(first, size, rankAt(first) + 1), skip64(first, max(leastRows - heldLeft, 0)))
  const highest = skip64(first, size - leastRows)
  if (last > highest) return NO_GAIN
  let gain: f64
  if (problem.weights) gain = scanTallies(problem, node, last, highest, end, scratch, cut)
  else if (problem.criterion === Criterion.SquaredError)
    gain = scanSquaredError(problem, node, last, highest, end, cut)
  else if (problem.criterion === Criterion.Entropy)
    gain = scanEntropy(problem, node, last, highest, end, scratch, cut)
  else if (isWorthBlocks(last, end, problem.classCount))
    gain = scanGiniInBlocks(problem, node, last, highest, end, scratch, cut)
  else gain = scanGini(problem, node, last, highest, end, 0, scratch, cut)
  clearMoved(problem, scratch, last, end)
  // Rounding can take a gain of zero just below it.
  return load<Entries>(cut) ? max<f64>(gain, 0) : NO_GAIN
}

// @inline
function endsInMissing(problem: Problem, feature: i32, end: Entries): bool {
  return rankAt(end - ENTRY_BYTES) === u32(getI32(problem.missingRanks, feature))
}

/** Returns the best gain, and stores its cut. The entries must vary. In a tie, missing values go right. */
// @inline
export function searchAmounts(
  problem: Problem,
  node: Node,
  feature: i32,
  first: Entries,
  end: Entries,
  scratch: usize,
  cut: I32s,
): f64 {
  const gain = scanCuts(problem, node, first, end, scratch, cut)
  if (!endsInMissing(problem, feature, end)) return gain
  const withMissingRight = load<Entries>(cut)
  const presentEnd = firstOfRank(first, countOf(first, end), rankAt(end - ENTRY_BYTES))
  const otherGain = scanCuts(problem, node, first, presentEnd, scratch, cut)
  store<Entries>(cut, otherGain > gain ? load<Entries>(cut) + MISSING_GO_LEFT : withMissingRight)
  return max(gain, otherGain)
}

/** Puts the rows that the node's question sends left first, keeping their order. `spare` has room for them all. */
export function divideByQuestion(
  problem: Problem,
  node: Node,
  first: Entries,
  end: Entries,
  spare: Entries,
): void {
  const column = columnOf(problem.columns, problem.rowCount, node.feature)
  const threshold = node.threshold
  const missingGoLeft = node.missingGoLeft
  const set = node.asksCategory ? setOf(node) : 0
  let moved: usize = 0
  for (let next = first; next < end; next += ENTRY_BYTES) {
    const value = getF64(column, rowAt(next))
    const ifPresent = set ? isInSet(set, i32(value)) : i32(value <= threshold)
    const entry = load<u64>(next)
    store<u64>(next - moved, entry)
    store<u64>(spare + moved, entry)
    moved += usize(1 - select<i32>(missingGoLeft, ifPresent, isNaN(value))) * ENTRY_BYTES
  }
  copyEntries(end - moved, spare, moved)
  node.middle = node.start + countOf(first, end - moved)
}

/**
 * Sets the question of a node whose feature is chosen, and puts its left rows first. The threshold is half way between
 * the values on either side of the cut. Where no value is missing, a later one goes with the most rows.
 */
export function askAmount(
  problem: Problem,
  node: Node,
  first: Entries,
  end: Entries,
  cut: Entries,
  spare: Entries,
): void {
  const column = columnOf(problem.columns, problem.rowCount, node.feature)
  const firstRight = cut & ~MISSING_GO_LEFT
  const below = getF64(column, rowAt(firstRight - ENTRY_BYTES))
  const above = getF64(column, rowAt(firstRight))
  const midpoint = below / 2 + above / 2
  node.asksCategory = 0
  // Between neighbouring floats, the midpoint may round up to the value that has to go right.
  node.threshold = midpoint < above ? midpoint : below
  if (isNaN(above)) node.threshold = Infinity
  node.middle = node.start + countOf(first, firstRight)
  node.missingGoLeft = i32(
    endsInMissing(problem, node.feature, end) ? cut !== firstRight : firstRight - first > end - firstRight,
  )
  if (cut !== firstRight) divideByQuestion(problem, node, first, end, spare)
}
