// Each scan finds one feature's best cut in one node. It moves entries from the left side to the right, highest
// first, and ends at `last`, the lowest entry that may begin the right side. A cut at `highest` or below counts if
// the ranks on its two sides differ. Of equal cuts, the lowest wins. A scan returns the winner's gain, which is the
// fall in rows × impurity, and stores its address, or 0 if there is none, at `cut`.
//
// Scores are never negative, so their bits compare as they do. Integer selects keep the loops free of branches.
import { F64s, getF64, getI32, I32s, setI32, U16s } from './arrays'
import { Entries, ENTRY_BYTES, rankAt, rowAt } from './ranked-rows'

export enum Criterion {
  Gini = 0,
  Entropy = 1,
  SquaredError = 2,
}

// @inline
export function classOf(classes: U16s, entry: Entries): i32 {
  return i32(load<u16>(classes + (usize(rowAt(entry)) << 1)))
}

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
  last: Entries,
  highest: Entries,
  end: Entries,
  size: i32,
  passed: i32,
  classes: U16s,
  classCount: i32,
  counts: I32s,
  squares: f64,
  moved: I32s,
  cut: I32s,
): f64 {
  let leftSquares = i64(squares)
  let rightSquares: i64 = 0
  for (let label = 0; passed > 0 && label < classCount; label++) {
    const onRight = i64(getI32(moved, label))
    rightSquares += onRight * onRight
    leftSquares += onRight * (onRight - 2 * i64(getI32(counts, label)))
  }
  let leftRows = f64(size - passed)
  let rightRows = f64(passed)
  let best: i64 = 0
  let bestEntry: Entries = 0
  for (let entry = end - ENTRY_BYTES; entry >= last; entry -= ENTRY_BYTES) {
    const label = classOf(classes, entry)
    const onRight = getI32(moved, label)
    setI32(moved, label, onRight + 1)
    const growth = 2 * onRight + 1
    rightSquares += i64(growth)
    leftSquares += i64(growth - 2 * getI32(counts, label))
    leftRows -= 1
    rightRows += 1
    const weighted = f64(leftSquares) * rightRows + f64(rightSquares) * leftRows
    const score = scoreIfAllowed(weighted / (leftRows * rightRows), entry, highest)
    bestEntry = select<Entries>(entry, bestEntry, score >= best)
    best = select<i64>(score, best, score >= best)
  }
  store<Entries>(cut, bestEntry)
  return reinterpret<f64>(best) - squares / f64(size)
}

/** Scores the gain plus `termSum`, which is Σ k log₂ k over the node's class counts. */
export function scanEntropy(
  last: Entries,
  highest: Entries,
  end: Entries,
  size: i32,
  classes: U16s,
  counts: I32s,
  termSum: f64,
  terms: F64s,
  moved: I32s,
  cut: I32s,
): f64 {
  let sum = termSum + getF64(terms, size)
  let rightRows = 0
  let best: i64 = 0
  let bestEntry: Entries = 0
  for (let entry = end - ENTRY_BYTES; entry >= last; entry -= ENTRY_BYTES) {
    const label = classOf(classes, entry)
    const onRight = getI32(moved, label)
    const onLeft = getI32(counts, label) - onRight
    setI32(moved, label, onRight + 1)
    const rightChange = getF64(terms, onRight + 1) - getF64(terms, onRight)
    const leftChange = getF64(terms, onLeft - 1) - getF64(terms, onLeft)
    sum += rightChange + leftChange
    rightRows++
    const sideTerms = getF64(terms, size - rightRows) + getF64(terms, rightRows)
    const score = scoreIfAllowed(sum - sideTerms, entry, highest)
    bestEntry = select<Entries>(entry, bestEntry, score >= best)
    best = select<i64>(score, best, score >= best)
  }
  store<Entries>(cut, bestEntry)
  return reinterpret<f64>(best) - termSum
}

/** Scores leftSum² / leftRows + rightSum² / rightRows. The gain is in the residuals' units. */
export function scanSquaredError(
  last: Entries,
  highest: Entries,
  end: Entries,
  size: i32,
  residuals: F64s,
  total: f64,
  cut: I32s,
): f64 {
  let rightSum: f64 = 0
  let leftRows = f64(size)
  let rightRows: f64 = 0
  let best: i64 = 0
  let bestEntry: Entries = 0
  for (let entry = end - ENTRY_BYTES; entry >= last; entry -= ENTRY_BYTES) {
    rightSum += getF64(residuals, rowAt(entry))
    const leftSum = total - rightSum
    leftRows -= 1
    rightRows += 1
    const weighted = leftSum * leftSum * rightRows + rightSum * rightSum * leftRows
    const score = scoreIfAllowed(weighted / (leftRows * rightRows), entry, highest)
    bestEntry = select<Entries>(entry, bestEntry, score >= best)
    best = select<i64>(score, best, score >= best)
  }
  store<Entries>(cut, bestEntry)
  return reinterpret<f64>(best) - (total * total) / f64(size)
}
