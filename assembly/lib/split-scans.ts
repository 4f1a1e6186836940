// Each scan finds one feature's best cut in one node. It moves entries from the left side to the right, highest
// first, and ends at `last`, the lowest entry that may begin the right side. A cut at `highest` or below counts if
// the ranks on its two sides differ. Of equal cuts, the lowest wins. A scan returns the winner's gain, which is the
// fall in weight × impurity, and stores its address, or 0 if there is none, at `cut`.
// These scans are for rows that count once or a whole number of times.
//
// Scores are never negative, so their bits compare as they do. Integer selects keep the loops free of branches.
import { getF64, getI32, I32s, setI32 } from './arrays'
import { Entries, ENTRY_BYTES, rankAt, rowAt } from './ranked-rows'
import { classOf, countsOf, Node, Problem, repeatsOf } from './tree-records'

/** The score's bits, or −1 if no cut may fall just before `entry`. */
// @inline
function scoreIfAllowed(score: f64, entry: Entries, highest: Entries): i64 {
  const isBarred = i32(rankAt(entry) === rankAt(entry - ENTRY_BYTES)) | i32(entry > highest)
  return reinterpret<i64>(score) | i64(-isBarred)
}

/**
 * Scores Σ left² / leftRows + Σ right² / rightRows, with one division so that equal fractions tie. It can take up
 * a scan part way: `passed` rows, counted by class in `moved`, are then on the right already, above `end`.
 */
export function scanGini(
  problem: Problem,
  node: Node,
  last: Entries,
  highest: Entries,
  end: Entries,
  passed: i32,
  moved: I32s,
  cut: I32s,
): f64 {
  const classes = problem.classes
  const repeats = problem.repeats
  const counts = countsOf(problem, node)
  const size = node.weight
  let leftSquares = i64(node.base)
  let rightSquares: i64 = 0
  for (let label = 0; passed > 0 && label < problem.classCount; label++) {
    const onRight = i64(getI32(moved, label))
    rightSquares += onRight * onRight
    leftSquares += onRight * (onRight - 2 * i64(getI32(counts, label)))
  }
  let rightRows = f64(passed)
  let best: i64 = 0
  let bestEntry: Entries = 0
  for (let entry = end - ENTRY_BYTES; entry >= last; entry -= ENTRY_BYTES) {
    const label = classOf(classes, entry)
    const copies = repeatsOf(repeats, entry)
    const onRight = getI32(moved, label)
    setI32(moved, label, onRight + copies)
    const growth = 2 * onRight + copies
    rightSquares += i64(copies) * i64(growth)
    leftSquares += i64(copies) * i64(growth - 2 * getI32(counts, label))
    rightRows += f64(copies)
    const leftRows = size - rightRows
    const weighted = f64(leftSquares) * rightRows + f64(rightSquares) * leftRows
    const score = scoreIfAllowed(weighted / (leftRows * rightRows), entry, highest)
    bestEntry = select<Entries>(entry, bestEntry, score >= best)
    best = select<i64>(score, best, score >= best)
  }
  store<Entries>(cut, bestEntry)
  return reinterpret<f64>(best) - node.base / size
}

/** Scores the gain plus the node's base, which is Σ k log₂ k over its class counts. */
export function scanEntropy(
  problem: Problem,
  node: Node,
  last: Entries,
  highest: Entries,
  end: Entries,
  moved: I32s,
  cut: I32s,
): f64 {
  const classes = problem.classes
  const repeats = problem.repeats
  const terms = problem.entropyTerms
  const counts = countsOf(problem, node)
  const size = i32(node.weight)
  let sum = node.base + getF64(terms, size)
  let rightRows = 0
  let best: i64 = 0
  let bestEntry: Entries = 0
  for (let entry = end - ENTRY_BYTES; entry >= last; entry -= ENTRY_BYTES) {
    const label = classOf(classes, entry)
    const copies = repeatsOf(repeats, entry)
    const onRight = getI32(moved, label)
    const onLeft = getI32(counts, label) - onRight
    setI32(moved, label, onRight + copies)
    const rightChange = getF64(terms, onRight + copies) - getF64(terms, onRight)
    const leftChange = getF64(terms, onLeft - copies) - getF64(terms, onLeft)
    sum += rightChange + leftChange
    rightRows += copies
    const sideTerms = getF64(terms, size - rightRows) + getF64(terms, rightRows)
    const score = scoreIfAllowed(sum - sideTerms, entry, highest)
    bestEntry = select<Entries>(entry, bestEntry, score >= best)
    best = select<i64>(score, best, score >= best)
  }
  store<Entries>(cut, bestEntry)
  return reinterpret<f64>(best) - node.base
}

/** Scores leftSum² / leftRows + rightSum² / rightRows. The gain is in the residuals' units. */
export function scanSquaredError(
  problem: Problem,
  node: Node,
  last: Entries,
  highest: Entries,
  end: Entries,
  cut: I32s,
): f64 {
  const residuals = problem.residuals
  const repeats = problem.repeats
  const total = node.base
  const size = node.weight
  let rightSum: f64 = 0
  let rightRows: f64 = 0
  let best: i64 = 0
  let bestEntry: Entries = 0
  for (let entry = end - ENTRY_BYTES; entry >= last; entry -= ENTRY_BYTES) {
    rightSum += getF64(residuals, rowAt(entry))
    rightRows += f64(repeatsOf(repeats, entry))
    const leftSum = total - rightSum
    const leftRows = size - rightRows
    const weighted = leftSum * leftSum * rightRows + rightSum * rightSum * leftRows
    const score = scoreIfAllowed(weighted / (leftRows * rightRows), entry, highest)
    bestEntry = select<Entries>(entry, bestEntry, score >= best)
    best = select<i64>(score, best, score >= best)
  }
  store<Entries>(cut, bestEntry)
  return reinterpret<f64>(best) - (total * total) / size
}
