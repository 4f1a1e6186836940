// Each point's nearest centre, skipping those that Hamerly's bounds show cannot have changed
// (G. Hamerly, "Making k-means even faster", 2010). `upper` bounds the distance to the point's own centre, and
// `lower` the distance to any other. A label of −1 means that the point has no centre or bounds yet.
import {
  F32s,
  F64s,
  getF32,
  getFour,
  getI32,
  I32s,
  rowOf,
  setF32,
  setFour,
  setI32,
  skip32,
  skip64,
} from './lib/arrays'
import { PANEL_WIDTH, scoreFourPoints, scoreTolerance } from './lib/distance-tile'
import { ownScratch } from './lib/thread'
import {
  squaredDistance,
  squaredDistancesToFour,
  squaredNorm,
  swapHalves,
  swapPairs,
  widenHigh,
  widenLow,
} from './lib/vectors'

// Keeps the bounds true in spite of float32 rounding.
const BOUND_SLACK: f32 = 1.00001

/** The two lowest of `count` scores, in lanes 0 and 1. */
// @inline
function twoLowest(scores: F32s, count: i32): v128 {
  let best = f32x4.splat(F32.POSITIVE_INFINITY)
  let second = best
  for (let index = 0; index < count; index += 4) {
    const four = getFour(scores, index)
    second = f32x4.pmin(second, f32x4.pmax(best, four))
    best = f32x4.pmin(best, four)
  }
  second = f32x4.pmin(f32x4.pmin(second, swapHalves(second)), f32x4.pmax(best, swapHalves(best)))
  best = f32x4.pmin(best, swapHalves(best))
  second = f32x4.pmin(f32x4.pmin(second, swapPairs(second)), f32x4.pmax(best, swapPairs(best)))
  best = f32x4.pmin(best, swapPairs(best))
  return v128.shuffle<f32>(best, second, 0, 4, 0, 4)
}

// @inline
function firstIndexOf(scores: F32s, count: i32, value: f32): i32 {
  for (let index = 0; index < count; index += 4) {
    const matches = i32x4.bitmask(f32x4.eq(getFour(scores, index), f32x4.splat(value)))
    if (matches) return index + ctz(matches)
  }
  return 0
}

/** Replaces a point's scores by squared distances found by subtraction. */
function rescoreExactly(point: F32s, centres: F32s, centreCount: i32, stride: i32, scores: F32s): void {
  for (let centre = 0; centre < centreCount; centre += 4) {
    setFour(scores, centre, squaredDistancesToFour(point, rowOf(centres, stride, centre), stride))
  }
  for (let padding = centreCount; padding % 4; padding++) setF32(scores, padding, F32.POSITIVE_INFINITY)
}

/**
 * `moves` holds how far each centre has gone since the last call, and `longestMove` the largest of them.
 * `scratch` has `scratchCount` items a thread: four rows of scores, then a chunk's worth of row numbers, plus 3.
 */
export function assignCentres(
  from: i32,
  to: i32,
  points: F32s,
  columns: i32,
  stride: i32,
  centres: F32s,
  panels: F32s,
  centreCount: i32,
  moves: F32s,
  longestMove: f32,
  labels: I32s,
  upper: F32s,
  lower: F32s,
  scratch: F32s,
  scratchCount: i32,
): void {
  const panelCount = (centreCount + PANEL_WIDTH - 1) / PANEL_WIDTH
  const scoreCount = panelCount * PANEL_WIDTH
  const tile = ownScratch(scratch, scratchCount)
  const doubtful = skip32(tile, 4 * scoreCount)

  let doubtfulCount = 0
  for (let row = from; row < to; row++) {
    const label = getI32(labels, row)
    if (label >= 0) {
      const farthest = (getF32(upper, row) + getF32(moves, label)) * BOUND_SLACK
      const rival = getF32(lower, row) / BOUND_SLACK - longestMove
      setF32(upper, row, farthest)
      setF32(lower, row, rival)
      if (farthest < rival) continue
      const own = sqrt(squaredDistance(rowOf(points, stride, row), rowOf(centres, stride, label), stride))
      setF32(upper, row, own)
      if (own * BOUND_SLACK < rival) continue
    }
    setI32(doubtful, doubtfulCount++, row)
  }
  for (let padding = doubtfulCount; padding % 4; padding++) setI32(doubtful, padding, from)

  for (let index = 0; index < doubtfulCount; index++) {
    const row = getI32(doubtful, index)
    const point = rowOf(points, stride, row)
    if (index % 4 === 0) {
      const pointB = rowOf(points, stride, getI32(doubtful, index + 1))
      const pointC = rowOf(points, stride, getI32(doubtful, index + 2))
      const pointD = rowOf(points, stride, getI32(doubtful, index + 3))
      scoreFourPoints(point, pointB, pointC, pointD, columns, panels, panelCount, tile)
    }
    const scores = rowOf(tile, scoreCount, index % 4)
    const norm = squaredNorm(point, stride)
    let lowest = twoLowest(scores, scoreCount)
    let own = norm + 2 * f32x4.extract_lane(lowest, 0)
    let rival = norm + 2 * f32x4.extract_lane(lowest, 1)
    // |t|² is at most 2 |p|² + 2 |p − t|² for either of the two centres.
    let tolerance = scoreTolerance(columns, 3 * norm + 2 * abs(rival))
    if (!(rival - own > 2 * tolerance)) {
      rescoreExactly(point, centres, centreCount, stride, scores)
      lowest = twoLowest(scores, scoreCount)
      own = f32x4.extract_lane(lowest, 0)
      rival = f32x4.extract_lane(lowest, 1)
      tolerance = 0
    }
    setI32(labels, row, firstIndexOf(scores, scoreCount, f32x4.extract_lane(lowest, 0)))
    setF32(upper, row, sqrt(max<f32>(own + tolerance, 0)))
    setF32(lower, row, sqrt(max<f32>(rival - tolerance, 0)))
  }
}

// @inline
function addToSum(sum: F64s, point: F32s, stride: i32, sign: f64): void {
  const signs = f64x2.splat(sign)
  for (let column = 0; column < stride; column += 4) {
    const values = getFour(point, column)
    const at = skip64(sum, column)
    v128.store(at, f64x2.add(v128.load(at), f64x2.mul(signs, widenLow(values))))
    v128.store(at, f64x2.add(v128.load(at, 16), f64x2.mul(signs, widenHigh(values))), 16)
  }
}

/**
 * Moves each point whose label differs from `counted` between the centres' `sums` and `counts`, and returns how
 * many did. One thread does it, in row order, which fixes the rounding; after a few rounds few points move.
 */
export function transferPoints(
  firstRow: i32,
  endRow: i32,
  points: F32s,
  stride: i32,
  labels: I32s,
  counted: I32s,
  sums: F64s,
  counts: I32s,
): i32 {
  let moved = 0
  for (let row = firstRow; row < endRow; row++) {
    const label = getI32(labels, row)
    const previous = getI32(counted, row)
    if (label === previous) continue
    const point = rowOf(points, stride, row)
    if (previous >= 0) {
      addToSum(skip64(sums, previous * stride), point, stride, -1)
      setI32(counts, previous, getI32(counts, previous) - 1)
    }
    addToSum(skip64(sums, label * stride), point, stride, 1)
    setI32(counts, label, getI32(counts, label) + 1)
    setI32(counted, row, label)
    moved++
  }
  return moved
}
