// Builds the tree of lib/map-tree. `order` names the point in each slot. Halving runs of slots at their median,
// as a k-d tree does, makes the cells compact; the cells' summaries are true whatever the order.
import { F32s, F64s, getF32, getI32, I32s, setI32 } from './lib/arrays'
import { depthsOf, firsts, interleaved, pointAt, seconds } from './lib/map-points'
import {
  BACK,
  BOTTOM,
  cellAt,
  familyAt,
  FRONT,
  LEFT,
  MASS,
  RIGHT,
  SQUARED_WIDTH,
  TOP,
  X,
  Y,
  Z,
} from './lib/map-tree'
import { getRanked, ranked, rankedRow, selectRanked, setRanked } from './lib/ranked'
import { sumsOfLanes, swapHalves, swapPairs } from './lib/vectors'

/** Splits each run of `span` slots across its longest side. `keys` is working space, with an item for each slot. */
export function halveRuns(
  from: i32,
  to: i32,
  span: i32,
  pointCount: i32,
  positions: F32s,
  isDeep: bool,
  order: I32s,
  keys: F64s,
): void {
  for (let run = from; run < to; run++) {
    const start = run * span
    const end = min(start + span, pointCount)
    if (start + span / 2 >= end) continue
    let low = f32x4.splat(F32.POSITIVE_INFINITY)
    let high = f32x4.neg(low)
    for (let slot = start; slot < end; slot++) {
      const point = pointAt(positions, getI32(order, slot), isDeep)
      const position = isDeep ? v128.load(point) : v128.load64_zero(point)
      low = f32x4.pmin(low, position)
      high = f32x4.pmax(high, position)
    }
    const sides = f32x4.sub(high, low)
    const width = f32x4.extract_lane(sides, 0)
    const height = f32x4.extract_lane(sides, 1)
    const axis = f32x4.extract_lane(sides, 2) > max(width, height) ? 2 : i32(height > width)
    for (let slot = start; slot < end; slot++) {
      const point = getI32(order, slot)
      setRanked(keys, slot, ranked(getF32(pointAt(positions, point, isDeep), axis), point))
    }
    selectRanked(keys, start, end, start + span / 2)
    for (let slot = start; slot < end; slot++) setI32(order, slot, rankedRow(getRanked(keys, slot)))
  }
}

// @inline
function lowest(lanes: v128, used: v128): f32 {
  const values = v128.bitselect(lanes, f32x4.splat(F32.POSITIVE_INFINITY), used)
  const halves = f32x4.pmin(values, swapHalves(values))
  return f32x4.extract_lane(f32x4.pmin(halves, swapPairs(halves)), 0)
}

// @inline
function highest(lanes: v128, used: v128): f32 {
  return -lowest(f32x4.neg(lanes), used)
}

/** Writes the ends of a cell's box along one axis, from its family's `lows` and `highs`, and returns its length. */
// @inline
function bound(ends: F32s, lows: F32s, highs: F32s, used: v128): f32 {
  const low = lowest(v128.load(lows), used)
  const high = highest(v128.load(highs), used)
  store<f32>(ends, low)
  store<f32>(ends, high, RIGHT - LEFT)
  return high - low
}

/** In a bottom family, each point is its own box. */
// @inline
function describe(cell: F32s, family: F32s, isBottom: bool, isDeep: bool): void {
  const masses = v128.load(family, MASS)
  const used = f32x4.gt(masses, f32x4.splat(0))
  const xs = f32x4.mul(masses, v128.load(family, X))
  const zs = isDeep ? f32x4.mul(masses, v128.load(family, Z)) : masses
  const sums = sumsOfLanes(xs, f32x4.mul(masses, v128.load(family, Y)), zs, masses)
  const mass = f32x4.extract_lane(sums, 3)
  let width = max(
    bound(cell + LEFT, family + (isBottom ? X : LEFT), family + (isBottom ? X : RIGHT), used),
    bound(cell + BOTTOM, family + (isBottom ? Y : BOTTOM), family + (isBottom ? Y : TOP), used),
  )
  if (isDeep) {
    width = max(
      width,
      bound(cell + BACK, family + (isBottom ? Z : BACK), family + (isBottom ? Z : FRONT), used),
    )
    store<f32>(cell, f32x4.extract_lane(sums, 2) / mass, Z)
  }
  store<f32>(cell, f32x4.extract_lane(sums, 0) / mass, X)
  store<f32>(cell, f32x4.extract_lane(sums, 1) / mass, Y)
  store<f32>(cell, mass, MASS)
  store<f32>(cell, width * width, SQUARED_WIDTH)
}

/** Copies the points into a range of bottom families, and describes each in its parent. */
export function placePoints(
  from: i32,
  to: i32,
  pointCount: i32,
  positions: F32s,
  isDeep: bool,
  order: I32s,
  families: F32s,
  firstBottom: i32,
): void {
  for (let index = from; index < to; index++) {
    const slot = 4 * index
    const a = pointAt(positions, getI32(order, slot), isDeep)
    const b = pointAt(positions, getI32(order, slot + 1), isDeep)
    const c = pointAt(positions, getI32(order, slot + 2), isDeep)
    const d = pointAt(positions, getI32(order, slot + 3), isDeep)
    const low = interleaved(a, b)
    const high = interleaved(c, d)
    const used = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(pointCount - slot))
    const family = familyAt(families, firstBottom + index)
    v128.store(family, firsts(low, high), X)
    v128.store(family, seconds(low, high), Y)
    if (isDeep) v128.store(family, depthsOf(a, b, c, d), Z)
    v128.store(family, v128.and(used, f32x4.splat(1)), MASS)
    describe(cellAt(families, firstBottom + index), family, true, isDeep)
  }
}

/** Describes every cell above the bottom families, from the leaves up. */
export function describeCells(pointCount: i32, isDeep: bool, families: F32s, firstBottom: i32): void {
  let count = (pointCount + 3) >> 2
  for (let first = firstBottom; first > 0;) {
    first >>= 2
    count = (count + 3) >> 2
    for (let cell = first; cell < first + count; cell++) {
      describe(cellAt(families, cell), familyAt(families, cell), false, isDeep)
    }
  }
}
