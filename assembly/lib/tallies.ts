// Scores any division of a node's rows from a tally of one side. A tally is float64s: a count of rows, their weight,
// and then each class's weight or the total of their residuals. All are exact, so equal divisions score alike.
import { F64s, getF64, I32s, setF64, skip32, skip64 } from './arrays'
import { Entries, ENTRY_BYTES, rowAt, varies } from './ranked-rows'
import { classOf, Criterion, NO_GAIN, Node, Problem, sumsOf, weightOf } from './tree-records'

export type Tally = F64s
export const ROWS = 0
export const WEIGHT = 1
export const FIRST_SUM = 2
/** A group for each code and one for missing values, rounded up. */
const MOST_GROUPS = 260
export const BATCH_LENGTH = 128

// A search's scratch, which src/compute/tree-problem.ts sizes, has five parts. The first is a whole number for each
// class, rounded up to a multiple of 4. That part and the groups' tallies are zero between searches.

/** The list of the groups that a node has. */
// @inline
export function groupListIn(problem: Problem, scratch: usize): I32s {
  return skip32(scratch, (problem.width + 3) & ~3)
}

/** The groups of a batch of rows. */
// @inline
export function batchIn(problem: Problem, scratch: usize): I32s {
  return skip32(groupListIn(problem, scratch), MOST_GROUPS)
}

/** The tally of one side. */
// @inline
export function sideIn(problem: Problem, scratch: usize): Tally {
  return skip32(batchIn(problem, scratch), BATCH_LENGTH)
}

/** The tally of one group. */
// @inline
export function groupIn(problem: Problem, scratch: usize, group: i32): Tally {
  return skip64(sideIn(problem, scratch), (group + 1) * (FIRST_SUM + problem.width))
}

// @inline
export function clearTally(problem: Problem, tally: Tally): void {
  for (let item = 0; item < FIRST_SUM + problem.width; item++) setF64(tally, item, 0)
}

// @inline
function increase(tally: Tally, item: i32, amount: f64): void {
  setF64(tally, item, getF64(tally, item) + amount)
}

// @inline
export function tallyRow(problem: Problem, tally: Tally, entry: Entries): void {
  const weight = weightOf(problem.weights, problem.repeats, entry)
  increase(tally, ROWS, 1)
  increase(tally, WEIGHT, weight)
  if (problem.classCount > 0) increase(tally, FIRST_SUM + classOf(problem.classes, entry), weight)
  else increase(tally, FIRST_SUM, getF64(problem.residuals, rowAt(entry)))
}

/** `sign` is 1 to add `other`, or −1 to take it away. */
// @inline
export function mergeTally(problem: Problem, tally: Tally, other: Tally, sign: f64): void {
  for (let item = 0; item < FIRST_SUM + problem.width; item++)
    increase(tally, item, sign * getF64(other, item))
}

/** weight × log₂ weight. */
// @inline
export function termOf(problem: Problem, weight: f64): f64 {
  if (!problem.weights) return getF64(problem.entropyTerms, i32(weight))
  return weight > 0 ? weight * Math.log2(weight) : 0
}

/** The gain, as split-scans gives it, of parting `side` from the node's other rows. None if either has too few. */
export function gainOf(problem: Problem, node: Node, side: Tally): f64 {
  const rows = getF64(side, ROWS)
  if (min(rows, f64(node.end - node.start) - rows) < f64(problem.leastRows)) return NO_GAIN
  const sums = sumsOf(problem, node)
  const weight = getF64(side, WEIGHT)
  const otherWeight = node.weight - weight
  const isEntropy = problem.criterion === Criterion.Entropy
  let own: f64 = 0
  let other: f64 = 0
  for (let item = 0; item < problem.width; item++) {
    const sum = getF64(side, FIRST_SUM + item)
    const rest = getF64(sums, item) - sum
    own += isEntropy ? termOf(problem, sum) : sum * sum
    other += isEntropy ? termOf(problem, rest) : rest * rest
  }
  if (isEntropy) {
    const sides = own - termOf(problem, weight) + (other - termOf(problem, otherWeight))
    return max<f64>(sides + (termOf(problem, node.weight) - node.base), 0)
  }
  const before = (problem.classCount > 0 ? node.base : node.base * node.base) / node.weight
  return max<f64>((own * otherWeight + other * weight) / (weight * otherWeight) - before, 0)
}

/** A scan (see split-scans) for rows of any weight. Running sums of squares would lose the lightest rows' digits. */
export function scanTallies(
  problem: Problem,
  node: Node,
  last: Entries,
  highest: Entries,
  end: Entries,
  scratch: usize,
  cut: I32s,
): f64 {
  const right = sideIn(problem, scratch)
  clearTally(problem, right)
  let best: f64 = 0
  store<Entries>(cut, 0)
  for (let entry = end - ENTRY_BYTES; entry >= last; entry -= ENTRY_BYTES) {
    tallyRow(problem, right, entry)
    if (entry > highest || !varies(entry - ENTRY_BYTES, entry + ENTRY_BYTES)) continue
    const gain = gainOf(problem, node, right)
    if (gain < best) continue
    best = gain
    store<Entries>(cut, entry)
  }
  return best
}
