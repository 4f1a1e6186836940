// t-SNE's input probabilities, from each row's `count` nearest neighbours. Row i picks its neighbour j with
// probability exp(−precision × (d² − nearest d²)) / total, and a link's weight is the mean of the two directions,
// over the number of rows.
import { F32s, F64s, getF32, getF64, getI32, I32s, rowOf, setF32, setF64, setI32 } from './lib/arrays'
import { ranked } from './lib/ranked'

const ENTROPY_TOLERANCE = 1e-5
const MOST_STEPS = 100
const LONGEST_STEP = 2.0
// Less than this has no effect, and would lead to subnormal numbers, which are slow.
const LEAST_WEIGHT = 1e-20

// @inline
function closeness(exponent: f64): f64 {
  return exponent < 80 ? Mathf.exp(f32(-exponent)) : 0
}

/** Finds the precision that gives each row the perplexity, by Newton's method on its logarithm, in a bracket. */
export function fitPrecisions(
  from: i32,
  to: i32,
  squaredDistances: F32s,
  count: i32,
  perplexity: f64,
  precisions: F64s,
  totals: F64s,
): void {
  for (let row = from; row < to; row++) {
    const distances = rowOf(squaredDistances, count, row)
    const nearest = f64(getF32(distances, 0))
    const reach = getF32(distances, count - 1) - nearest
    let logPrecision = reach > 0 ? Math.log(6 / reach) : 0
    let low = -Infinity
    let high = Infinity
    for (let step = 0; step < MOST_STEPS; step++) {
      const precision = Math.exp(logPrecision)
      let total = 0.0
      let sum = 0.0
      let squares = 0.0
      for (let rank = 0; rank < count; rank++) {
        const exponent = precision * (getF32(distances, rank) - nearest)
        const weight = closeness(exponent)
        total += weight
        sum += weight * exponent
        squares += weight * exponent * exponent
      }
      setF64(precisions, row, precision)
      setF64(totals, row, total)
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
  }
}

/** Whether `other`, at this distance, is among the neighbours of `row`: they are in ranked order. */
// @inline
function isNeighbour(
  rows: I32s,
  squaredDistances: F32s,
  count: i32,
  row: i32,
  other: i32,
  distance: f32,
): bool {
  const last = (row + 1) * count - 1
  return ranked(distance, other) <= ranked(getF32(squaredDistances, last), getI32(rows, last))
}

/** Adds to `extras` for each row that these rows have as a neighbour, but not the other way round. */
export function countOneWayLinks(
  firstRow: i32,
  endRow: i32,
  rows: I32s,
  squaredDistances: F32s,
  count: i32,
  extras: I32s,
): void {
  for (let row = firstRow; row < endRow; row++) {
    for (let at = row * count; at < (row + 1) * count; at++) {
      const other = getI32(rows, at)
      const mutual = isNeighbour(rows, squaredDistances, count, other, row, getF32(squaredDistances, at))
      setI32(extras, other, getI32(extras, other) + i32(!mutual))
    }
  }
}

// @inline
function conditional(precisions: F64s, totals: F64s, row: i32, nearest: f64, distance: f64): f64 {
  return closeness(getF64(precisions, row) * (distance - nearest)) / getF64(totals, row)
}

/**
 * Writes these rows' links, both ways, each at its row's next free place in `cursors`.
 * Returns Σ weight × log weight over what it wrote.
 */
export function writeLinks(
  firstRow: i32,
  endRow: i32,
  rowCount: i32,
  rows: I32s,
  squaredDistances: F32s,
  count: i32,
  precisions: F64s,
  totals: F64s,
  cursors: I32s,
  others: I32s,
  weights: F32s,
): f64 {
  let sum = 0.0
  for (let row = firstRow; row < endRow; row++) {
    const nearest = getF32(squaredDistances, row * count)
    for (let at = row * count; at < (row + 1) * count; at++) {
      const other = getI32(rows, at)
      const distance = getF32(squaredDistances, at)
      const mutual = isNeighbour(rows, squaredDistances, count, other, row, distance)
      // The earlier row of a mutual pair writes for both.
      if (mutual && other < row) continue
      let both = conditional(precisions, totals, row, nearest, distance)
      if (mutual)
        both += conditional(precisions, totals, other, getF32(squaredDistances, other * count), distance)
      const share = both / (2 * f64(rowCount))
      const weight = share < LEAST_WEIGHT ? f32(0) : f32(share)
      if (weight > 0) sum += 2 * f64(weight) * Mathf.log(weight)
      append(cursors, others, weights, row, other, weight)
      append(cursors, others, weights, other, row, weight)
    }
  }
  return sum
}

// @inline
function append(cursors: I32s, others: I32s, weights: F32s, row: i32, other: i32, weight: f32): void {
  const at = getI32(cursors, row)
  setI32(others, at, other)
  setF32(weights, at, weight)
  setI32(cursors, row, at + 1)
}

/** Copies links so that row `order[i]` becomes row i. `places` is the inverse of `order`. */
export function renumberLinks(
  from: i32,
  to: i32,
  order: I32s,
  places: I32s,
  starts: I32s,
  others: I32s,
  weights: F32s,
  newStarts: I32s,
  newOthers: I32s,
  newWeights: F32s,
): void {
  for (let row = from; row < to; row++) {
    let source = getI32(starts, getI32(order, row))
    for (let at = getI32(newStarts, row), end = getI32(newStarts, row + 1); at < end; at++, source++) {
      setI32(newOthers, at, getI32(places, getI32(others, source)))
      setF32(newWeights, at, getF32(weights, source))
    }
  }
}
