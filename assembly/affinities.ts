// How strongly each row is drawn to each of its `count` nearest neighbours. `measures` are their distances, nearest
// first, and squared if `areSquared`.
import { F32s, F64s, getF32, getI32, I32s, rowOf, setF32, setF64 } from './lib/arrays'

const ENTROPY_TOLERANCE = 1e-5
const MOST_STEPS = 100
const LONGEST_STEP = 2.0
const LEAST_WIDTH_SHARE = 1e-3

// @inline
function closeness(exponent: f64): f64 {
  return exponent < 80 ? Mathf.exp(f32(-exponent)) : 0
}

// @inline
function squaredAt(measures: F32s, areSquared: bool, rank: i32): f64 {
  const measure = f64(getF32(measures, rank))
  return areSquared ? measure : measure * measure
}

// @inline
function distanceAt(measures: F32s, areSquared: bool, rank: i32): f64 {
  const measure = f64(getF32(measures, rank))
  return areSquared ? sqrt(measure) : measure
}

/**
 * t-SNE's weights, which go as exp(−precision × d²) and add up to `rowTotal`. The precision that gives the perplexity
 * is found by Newton's method on its logarithm, in a bracket.
 */
export function gaussianWeights(
  from: i32,
  to: i32,
  measures: F32s,
  areSquared: bool,
  count: i32,
  perplexity: f64,
  rowTotal: f64,
  weights: F32s,
): void {
  for (let row = from; row < to; row++) {
    const distances = rowOf(measures, count, row)
    const own = rowOf(weights, count, row)
    const nearest = squaredAt(distances, areSquared, 0)
    const reach = squaredAt(distances, areSquared, count - 1) - nearest
    let logPrecision = reach > 0 ? Math.log(6 / reach) : 0
    let low = -Infinity
    let high = Infinity
    let total = 0.0
    for (let step = 0; step < MOST_STEPS; step++) {
      const precision = Math.exp(logPrecision)
      total = 0
      let sum = 0.0
      let squares = 0.0
      for (let rank = 0; rank < count; rank++) {
        const exponent = precision * (squaredAt(distances, areSquared, rank) - nearest)
        const weight = closeness(exponent)
        setF32(own, rank, f32(weight))
        total += weight
        sum += weight * exponent
        squares += weight * exponent * exponent
      }
      const mean = sum / total
      const excess = Math.log(total / perplexity) + mean
      // With more neighbours tied for nearest than the perplexity, an even share among them is the best there is.
      if (abs(excess) <= ENTROPY_TOLERANCE || (excess > 0 && total >= perplexity && sum === 0)) break
      if (reach === 0) break
      if (excess > 0) low = logPrecision
      else high = logPrecision
      const slope = max(squares / total - mean * mean, abs(excess) / LONGEST_STEP)
      logPrecision += excess / slope
      if (logPrecision <= low || logPrecision >= high) logPrecision = (low + high) / 2
    }
    for (let rank = 0; rank < count; rank++) setF32(own, rank, f32((getF32(own, rank) * rowTotal) / total))
  }
}

/**
 * UMAP's weights, exp(−(d − offset) / width) but at most 1, which add up to `rowTotal` where they can. The offset is
 * the least distance above zero if `touchesNearest`, and otherwise zero.
 */
export function fuzzyWeights(
  from: i32,
  to: i32,
  measures: F32s,
  areSquared: bool,
  count: i32,
  touchesNearest: bool,
  rowTotal: f64,
  weights: F32s,
): void {
  for (let row = from; row < to; row++) {
    const distances = rowOf(measures, count, row)
    let offset = 0.0
    let mean = 0.0
    for (let rank = 0; rank < count; rank++) {
      const distance = distanceAt(distances, areSquared, rank)
      if (touchesNearest && offset === 0) offset = distance
      mean += distance / f64(count + i32(touchesNearest))
    }
    // The total is convex in the rate, so Newton's method closes in on it from below.
    const mostRate = mean > 0 ? 1 / (LEAST_WIDTH_SHARE * mean) : 0
    let rate = 0.0
    for (let step = 0; step < MOST_STEPS; step++) {
      let excess = -rowTotal
      let slope = 0.0
      for (let rank = 0; rank < count; rank++) {
        const gap = max(distanceAt(distances, areSquared, rank) - offset, 0)
        const weight = closeness(rate * gap)
        setF32(weights, row * count + rank, f32(weight))
        excess += weight
        slope += weight * gap
      }
      if (excess <= ENTROPY_TOLERANCE || slope === 0 || rate === mostRate) break
      rate = min(rate + excess / slope, mostRate)
    }
  }
}

/** Writes −Σ weight × log weight over each row's links. */
export function linkEntropies(from: i32, to: i32, starts: I32s, weights: F32s, entropies: F64s): void {
  for (let row = from; row < to; row++) {
    let sum = 0.0
    for (let link = getI32(starts, row), end = getI32(starts, row + 1); link < end; link++) {
      const weight = getF32(weights, link)
      if (weight > 0) sum -= f64(weight) * Mathf.log(weight)
    }
    setF64(entropies, row, sum)
  }
}
