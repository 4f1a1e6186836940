// Sums up a node's rows: its weight, value and impurity, and what the search for its split starts from.
import { getF64, getI32, setF64, setI32 } from './arrays'
import { Entries, ENTRY_BYTES, rowAt } from './ranked-rows'
import { termOf } from './tallies'
import {
  classOf,
  countsOf,
  Criterion,
  LEAF,
  NO_GAIN,
  Node,
  Problem,
  repeatsOf,
  sumsOf,
  valuesOf,
  weightOf,
} from './tree-records'

const MANTISSA_BITS = 52
const EXPONENT_BIAS = 1023

/** The largest power of two by which numbers up to `reach` can be multiplied and stay below 2⁵². */
export function wholeNumberScale(reach: f64): f64 {
  const exponent = i32(reinterpret<u64>(reach) >> MANTISSA_BITS) - EXPONENT_BIAS
  const power = min(MANTISSA_BITS - 1 - exponent, EXPONENT_BIAS - 1)
  return reinterpret<f64>(u64(power + EXPONENT_BIAS) << MANTISSA_BITS)
}

/** Returns the total weight. */
function weighClasses(problem: Problem, node: Node, first: Entries, end: Entries): f64 {
  const classes = problem.classes
  const weights = problem.weights
  const repeats = problem.repeats
  const sums = sumsOf(problem, node)
  const counts = countsOf(problem, node)
  for (let label = 0; label < problem.classCount; label++) {
    setF64(sums, label, 0)
    setI32(counts, label, 0)
  }
  for (let entry = first; entry < end; entry += ENTRY_BYTES) {
    const label = classOf(classes, entry)
    if (weights) setF64(sums, label, getF64(sums, label) + getF64(weights, rowAt(entry)))
    else setI32(counts, label, getI32(counts, label) + repeatsOf(repeats, entry))
  }
  let total: f64 = 0
  for (let label = 0; label < problem.classCount; label++) {
    if (!weights) setF64(sums, label, f64(getI32(counts, label)))
    total += getF64(sums, label)
  }
  return total
}

function describeClasses(problem: Problem, node: Node, first: Entries, end: Entries): void {
  const weight = weighClasses(problem, node, first, end)
  const isGini = problem.criterion === Criterion.Gini
  let base: f64 = 0
  let entropy: f64 = 0
  let present = 0
  for (let label = 0; label < problem.classCount; label++) {
    const sum = getF64(sumsOf(problem, node), label)
    const share = sum / weight
    setF64(valuesOf(node), label, share)
    present += i32(sum > 0)
    base += isGini ? sum * sum : termOf(problem, sum)
    if (!isGini && sum > 0) entropy -= share * Math.log2(share)
  }
  node.weight = weight
  node.base = base
  node.scale = 1
  node.impurity = isGini ? max<f64>(1 - base / (weight * weight), 0) : entropy
  node.isMixed = i32(present > 1)
}

/**
 * Each row's residual is its weight times its distance from one of the node's targets, times the node's scale, as a
 * whole number. Sums of residuals are then exact, so two features that divide the rows alike tie exactly, and neither
 * a large offset nor a tiny unit costs digits.
 */
function describeAmounts(problem: Problem, node: Node, first: Entries, end: Entries): void {
  const amounts = problem.amounts
  const weights = problem.weights
  const repeats = problem.repeats
  const residuals = problem.residuals
  const origin = getF64(amounts, rowAt(first))
  let weight: f64 = 0
  let total: f64 = 0
  let reach: f64 = 0
  for (let entry = first; entry < end; entry += ENTRY_BYTES) {
    const own = weightOf(weights, repeats, entry)
    const moment = own * (getF64(amounts, rowAt(entry)) - origin)
    weight += own
    total += moment
    reach += abs(moment)
  }

  const shift = total / weight
  const scale = wholeNumberScale(reach)
  let sum: f64 = 0
  let squares: f64 = 0
  for (let entry = first; entry < end; entry += ENTRY_BYTES) {
    const own = weightOf(weights, repeats, entry)
    const gap = getF64(amounts, rowAt(entry)) - origin
    const residual = own * gap * scale
    setF64(residuals, rowAt(entry), nearest(residual))
    sum += nearest(residual)
    squares += own * (gap - shift) * (gap - shift)
  }
  setF64(sumsOf(problem, node), 0, sum)
  setF64(valuesOf(node), 0, origin + shift)
  node.weight = weight
  node.base = sum
  node.scale = scale
  node.impurity = squares / weight
  node.isMixed = i32(reach > 0)
}

/** Makes a leaf of the rows `first` to `end`. */
export function describeNode(problem: Problem, node: Node, first: Entries, end: Entries): void {
  if (problem.classCount > 0) describeClasses(problem, node, first, end)
  else describeAmounts(problem, node, first, end)
  node.feature = LEAF
  node.left = LEAF
  node.gain = NO_GAIN
  node.record = 0
}
