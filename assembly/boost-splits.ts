// Each feature's best split of a node, from its histogram (T. Chen and C. Guestrin, 2016, equation 7).
import { F32s, F64s, getF64, getI32, I32s, setF64, setI32, skip32, skip64 } from './lib/arrays'
import { BARRED, BIN_COUNT, binAt, IS_CATEGORY, OWN_HISTOGRAM, traitsOf } from './lib/histograms'
import { ownScratch } from './lib/thread'

// The float64 items of a candidate. Gradients are in fixed point, and gains in its square. The last items are
// 256 bits, set for the categories that go left.
const GAIN = 0
const LAST_LEFT_BIN = 1
const MISSING_GO_LEFT = 2
const LEFT_SUMS = 3
const NODE_SUMS = 6
const LEFT_CATEGORIES = 12
const CANDIDATE_ITEMS = 16

const LEAST_HESSIAN = 1e-3
// Rarer categories are too noisy to order, and go right.
const LEAST_CATEGORY_ROWS: f64 = 10
// A gain this small beside its terms is rounding error.
const LEAST_RELATIVE_GAIN = 1e-14

// The search under way on this thread.
let shift: i64 = 0
let hessianUnit: f64 = 0
let ridge: f64 = 0
let leastRows: i64 = 0
let allGradients: i64 = 0
let allHessians: i64 = 0

// @inline
function rowsIn(hessians: i64): i64 {
  return hessians & ((1 << shift) - 1)
}

// @inline
function hessianOf(hessians: i64): f64 {
  return f64(hessians >> shift) * hessianUnit
}

function writeSums(sums: F64s, gradients: i64, hessians: i64): void {
  setF64(sums, 0, f64(gradients >> shift))
  setF64(sums, 1, hessianOf(hessians))
  setF64(sums, 2, f64(rowsIn(hessians)))
}

/**
 * Moves `count` bins to one side, from `first` on by `step`. If that beats the candidate's score, it records the
 * score and the left sums, and returns the last bin moved. Otherwise −1.
 */
function scanBins(bins: usize, first: i32, count: i32, step: i32, movesLeft: bool, candidate: F64s): i32 {
  let best = getF64(candidate, GAIN)
  let bestBin = -1
  let gradients: i64 = 0
  let hessians: i64 = 0
  let bestGradients: i64 = 0
  let bestHessians: i64 = 0
  // Locals stay in registers, where globals would be read again for each bin.
  const bits = shift
  const rowMask = (i64(1) << bits) - 1
  const unit = hessianUnit
  const penalty = ridge
  const fewest = leastRows
  const most = rowsIn(allHessians) - fewest
  const allSum = f64(allGradients >> bits)
  const allWeight = hessianOf(allHessians)
  for (let bin = first, end = first + count * step; bin !== end; bin += step) {
    gradients += load<i64>(binAt(bins, bin))
    hessians += load<i64>(binAt(bins, bin), 8)
    const weight = f64(hessians >> bits) * unit
    if ((hessians & rowMask) < fewest || weight < LEAST_HESSIAN) continue
    if ((hessians & rowMask) > most || allWeight - weight < LEAST_HESSIAN) break
    const sum = f64(gradients >> bits)
    const otherSum = allSum - sum
    const divisor = weight + penalty
    const otherDivisor = allWeight - weight + penalty
    // The sum of G² / (H + λ) over both sides.
    const score = (sum * sum * otherDivisor + otherSum * otherSum * divisor) / (divisor * otherDivisor)
    if (score <= best) continue
    best = score
    bestBin = bin
    bestGradients = gradients
    bestHessians = hessians
  }
  if (bestBin < 0) return -1
  setF64(candidate, GAIN, best)
  if (movesLeft) writeSums(skip64(candidate, LEFT_SUMS), bestGradients, bestHessians)
  else writeSums(skip64(candidate, LEFT_SUMS), allGradients - bestGradients, allHessians - bestHessians)
  return bestBin
}

function searchAmounts(bins: usize, binCount: i32, candidate: F64s): void {
  setF64(candidate, LAST_LEFT_BIN, scanBins(bins, 0, binCount, 1, true, candidate))
  setF64(candidate, MISSING_GO_LEFT, 0)
  if (load<i64>(binAt(bins, binCount), 8) === 0) return
  const firstRight = scanBins(bins, binCount - 1, binCount - 1, -1, false, candidate)
  if (firstRight < 0) return
  setF64(candidate, LAST_LEFT_BIN, firstRight - 1)
  setF64(candidate, MISSING_GO_LEFT, 1)
}

/** Orders the categories by mean gradient (W. Fisher, 1958), and sends some from one end left. */
function searchCategories(bins: usize, binCount: i32, sorted: usize, candidate: F64s): void {
  const means = binAt(sorted, 256)
  const order = skip64(means, 256)
  const rowsPerHessian = f64(rowsIn(allHessians)) / hessianOf(allHessians)
  let count = 0
  for (let bin = 0; bin <= binCount; bin++) {
    const hessian = hessianOf(load<i64>(binAt(bins, bin), 8))
    if (!(hessian * rowsPerHessian >= LEAST_CATEGORY_ROWS)) continue
    const mean = f64(load<i64>(binAt(bins, bin)) >> shift) / (hessian + LEAST_CATEGORY_ROWS)
    let hole = count++
    for (; hole > 0 && getF64(means, hole - 1) > mean; hole--) {
      setF64(means, hole, getF64(means, hole - 1))
      setI32(order, hole, getI32(order, hole - 1))
    }
    setF64(means, hole, mean)
    setI32(order, hole, bin)
  }
  if (count < 2) return
  for (let at = 0; at < count; at++) v128.store(binAt(sorted, at), v128.load(binAt(bins, getI32(order, at))))
  const half = (count + 1) / 2
  const fromLow = scanBins(sorted, 0, half, 1, true, candidate)
  const fromHigh = scanBins(sorted, count - 1, half - 1, -1, true, candidate)
  const bits = skip64(candidate, LEFT_CATEGORIES)
  for (let word = 0; word < 8; word++) setI32(bits, word, 0)
  for (let at = max(fromHigh, 0), last = fromHigh < 0 ? fromLow : count - 1; at <= last; at++) {
    const bin = getI32(order, at)
    setI32(bits, bin >> 5, getI32(bits, bin >> 5) | (1 << (bin & 31)))
  }
}

function searchFeature(bins: usize, traits: I32s, isBarred: bool, spare: usize, candidate: F64s): void {
  const binCount = load<i32>(traits, BIN_COUNT)
  const sum = f64(allGradients >> shift)
  const unsplit = (sum * sum) / (hessianOf(allHessians) + ridge)
  const toBeat = unsplit * (1 + LEAST_RELATIVE_GAIN)
  writeSums(skip64(candidate, NODE_SUMS), allGradients, allHessians)
  setF64(candidate, GAIN, toBeat)
  if (!isBarred && rowsIn(allHessians) >= 2 * leastRows) {
    if (load<i32>(traits, IS_CATEGORY)) searchCategories(bins, binCount, spare, candidate)
    else searchAmounts(bins, binCount, candidate)
  }
  const score = getF64(candidate, GAIN)
  setF64(candidate, GAIN, score > toBeat ? score - unsplit : 0)
}

function setTotals(bins: usize, count: i32): void {
  let total = i64x2.splat(0)
  for (let bin = 0; bin < count; bin++) total = i64x2.add(total, v128.load(binAt(bins, bin)))
  allGradients = i64x2.extract_lane(total, 0)
  allHessians = i64x2.extract_lane(total, 1)
}

/** Moves the threads' own bins into `bins`, which leaves theirs empty for the next pass. */
function collect(
  bins: usize,
  count: i32,
  offset: usize,
  pass: i32,
  threads: i32,
  scratch: F32s,
  size: i32,
): void {
  const zero = i64x2.splat(0)
  for (let bin = 0; bin < count; bin++) v128.store(binAt(bins, bin), zero)
  for (let thread = 0; thread < threads; thread++) {
    const part = skip32(scratch, thread * size)
    if (load<i32>(part) !== pass) continue
    for (let bin = 0; bin < count; bin++) {
      const own = binAt(part + OWN_HISTOGRAM + offset, bin)
      v128.store(binAt(bins, bin), i64x2.add(v128.load(binAt(bins, bin)), v128.load(own)))
      v128.store(own, zero)
    }
  }
}

/**
 * Collects the histogram of the last pass in `swept`, and writes each feature's candidate for it. With `hasParent`,
 * it turns `parent` into the sibling's histogram, and writes a second candidate. `scratchCount` is a multiple of 16.
 */
export function searchHistograms(
  from: i32,
  to: i32,
  traits: I32s,
  binStride: i32,
  swept: F64s,
  hasParent: bool,
  parent: F64s,
  hessianScale: f64,
  countBits: i32,
  l2: f64,
  minSamplesLeaf: i32,
  candidates: F64s,
  pass: i32,
  threads: i32,
  stride: i32,
  scratch: F32s,
  scratchCount: i32,
): void {
  shift = countBits
  hessianUnit = 1 / hessianScale
  ridge = l2
  leastRows = minSamplesLeaf
  const spare = binAt(ownScratch(scratch, scratchCount) + OWN_HISTOGRAM, stride * binStride)
  for (let feature = from; feature < to; feature++) {
    const own = traitsOf(traits, feature)
    const barred = load<i32>(own, BARRED)
    const count = load<i32>(own, BIN_COUNT) + 1
    const offset = binAt(0, feature * binStride)
    const candidate = skip64(candidates, 2 * feature * CANDIDATE_ITEMS)
    const bins = swept + offset
    collect(bins, count, offset, pass, threads, scratch, scratchCount)
    setTotals(bins, count)
    searchFeature(bins, own, (barred & 1) !== 0, spare, candidate)
    if (!hasParent) continue
    const rest = parent + offset
    for (let bin = 0; bin < count; bin++)
      v128.store(binAt(rest, bin), i64x2.sub(v128.load(binAt(rest, bin)), v128.load(binAt(bins, bin))))
    setTotals(rest, count)
    searchFeature(rest, own, (barred & 2) !== 0, spare, skip64(candidate, CANDIDATE_ITEMS))
  }
}
