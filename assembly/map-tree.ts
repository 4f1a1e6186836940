// Builds the tree of lib/map-tree. `order` names the point in each slot. Halving runs of slots at their median,
// as a k-d tree does, makes the cells compact; the cells' summaries are true whatever the order.
import { F32s, F64s, getF32, getI32, I32s, setI32, skip64 } from './lib/arrays'
import { BOTTOM, cellAt, familyAt, LEFT, MASS, RIGHT, SQUARED_WIDTH, TOP, X, Y } from './lib/map-tree'
import { twoPairs, xsOf, ysOf } from './lib/pairs'
import { getRanked, ranked, rankedRow, selectRanked, setRanked } from './lib/ranked'
import { sumsOfLanes, swapHalves, swapPairs } from './lib/vectors'

/** Splits each run of `span` slots across its longer side. `keys` is working space, with an item for each slot. */
export function halveRuns(
  from: i32,
  to: i32,
  span: i32,
  pointCount: i32,
  positions: F32s,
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
      const position = v128.load64_zero(skip64(positions, getI32(order, slot)))
      low = f32x4.pmin(low, position)
      high = f32x4.pmax(high, position)
    }
    const sides = f32x4.sub(high, low)
    const axis = i32(f32x4.extract_lane(sides, 1) > f32x4.extract_lane(sides, 0))
    for (let slot = start; slot < end; slot++) {
      const point = getI32(order, slot)
      setRanked(keys, slot, ranked(getF32(positions, 2 * point + axis), point))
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

// @inline
function describe(cell: F32s, family: F32s, lefts: v128, rights: v128, bottoms: v128, tops: v128): void {
  const masses = v128.load(family, MASS)
  const used = f32x4.gt(masses, f32x4.splat(0))
  const xs = f32x4.mul(masses, v128.load(family, X))
  const sums = sumsOfLanes(xs, f32x4.mul(masses, v128.load(family, Y)), masses, masses)
  const mass = f32x4.extract_lane(sums, 2)
  const left = lowest(lefts, used)
  const right = highest(rights, used)
  const bottom = lowest(bottoms, used)
  const top = highest(tops, used)
  const width = max(right - left, top - bottom)
  store<f32>(cell, f32x4.extract_lane(sums, 0) / mass, X)
  store<f32>(cell, f32x4.extract_lane(sums, 1) / mass, Y)
  store<f32>(cell, mass, MASS)
  store<f32>(cell, width * width, SQUARED_WIDTH)
  store<f32>(cell, left, LEFT)
  store<f32>(cell, right, RIGHT)
  store<f32>(cell, bottom, BOTTOM)
  store<f32>(cell, top, TOP)
}

/** Copies the points into a range of bottom families, and describes each in its parent. */
export function placePoints(
  from: i32,
  to: i32,
  pointCount: i32,
  positions: F32s,
  order: I32s,
  families: F32s,
  firstBottom: i32,
): void {
  for (let index = from; index < to; index++) {
    const slot = 4 * index
    const low = twoPairs(positions, getI32(order, slot), getI32(order, slot + 1))
    const high = twoPairs(positions, getI32(order, slot + 2), getI32(order, slot + 3))
    const xs = xsOf(low, high)
    const ys = ysOf(low, high)
    const used = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(pointCount - slot))
    const family = familyAt(families, firstBottom + index)
    v128.store(family, xs, X)
    v128.store(family, ys, Y)
    v128.store(family, v128.and(used, f32x4.splat(1)), MASS)
    describe(cellAt(families, firstBottom + index), family, xs, xs, ys, ys)
  }
}

/** Describes every cell above the bottom families, from the leaves up. */
export function describeCells(pointCount: i32, families: F32s, firstBottom: i32): void {
  let count = (pointCount + 3) >> 2
  for (let first = firstBottom; first > 0;) {
    first >>= 2
    count = (count + 3) >> 2
    for (let cell = first; cell < first + count; cell++) {
      const family = familyAt(families, cell)
      const lefts = v128.load(family, LEFT)
      const rights = v128.load(family, RIGHT)
      describe(
        cellAt(families, cell),
        family,
        lefts,
        rights,
        v128.load(family, BOTTOM),
        v128.load(family, TOP),
      )
    }
  }
}
