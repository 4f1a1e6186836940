// The inner loops of hierarchical clustering. Those that search write each chunk's best place to `winners`.
import { F32s, F64s, getF64, getI32, I32s, setF64, setI32, skip64 } from './lib/arrays'
import { measureFrom, SQUARES } from './lib/column-distances'
import { getTwo, setTwo } from './lib/doubles'
import { ownScratch } from './lib/thread'

const COMPLETE = 0
const AVERAGE = 1

/**
 * A step of Prim's algorithm: `own` has joined the tree, and may bring the places outside it nearer. No link is shorter
 * than the `floors` of its ends. Of equal `gaps`, the earliest of `rows` wins.
 */
export function growSpanningTree(
  from: i32,
  to: i32,
  grain: i32,
  own: i32,
  columns: F64s,
  stride: i32,
  columnCount: i32,
  measure: i32,
  rows: F64s,
  floors: F64s,
  gaps: F64s,
  sources: F64s,
  distances: F64s,
  winners: I32s,
): void {
  measureFrom(columns, stride, columnCount, measure, own, from, to, distances)
  const ownFloor = f64x2.splat(getF64(floors, own))
  const ownRow = f64x2.splat(getF64(rows, own))
  let winner = from
  let least = Infinity
  for (let place = from; place < to; place += 2) {
    const reach = f64x2.pmax(f64x2.pmax(getTwo(distances, place), getTwo(floors, place)), ownFloor)
    const before = getTwo(gaps, place)
    const gap = f64x2.pmin(before, reach)
    setTwo(gaps, place, gap)
    setTwo(sources, place, v128.bitselect(ownRow, getTwo(sources, place), f64x2.lt(reach, before)))
    if (!v128.any_true(f64x2.le(gap, f64x2.splat(least)))) continue
    for (let at = place; at < min(place + 2, to); at++) {
      const value = getF64(gaps, at)
      if (value > least || (value === least && getF64(rows, at) > getF64(rows, winner))) continue
      least = value
      winner = at
    }
  }
  setI32(winners, from / grain, winner)
}

/** Ward's cost of merging the centre `own` with each other one: half the square of the height of the merge. */
export function findCheapestMerge(
  from: i32,
  to: i32,
  grain: i32,
  own: i32,
  columns: F64s,
  stride: i32,
  columnCount: i32,
  sizes: F64s,
  costs: F64s,
  winners: I32s,
): void {
  measureFrom(columns, stride, columnCount, SQUARES, own, from, to, costs)
  if (own >= from && own < to) setF64(costs, own, Infinity)
  const ownSize = f64x2.splat(getF64(sizes, own))
  let winner = from
  let least = Infinity
  for (let place = from; place < to; place += 2) {
    const size = getTwo(sizes, place)
    const cost = f64x2.mul(
      getTwo(costs, place),
      f64x2.div(f64x2.mul(size, ownSize), f64x2.add(size, ownSize)),
    )
    setTwo(costs, place, cost)
    if (!v128.any_true(f64x2.lt(cost, f64x2.splat(least)))) continue
    for (let at = place; at < min(place + 2, to); at++) {
      if (getF64(costs, at) >= least) continue
      least = getF64(costs, at)
      winner = at
    }
  }
  setI32(winners, from / grain, winner)
}

/** `pairs` is a triangle, in which each row has its distances to the rows before it. */
// @inline
function pairAt(pairs: F64s, one: i32, other: i32): F64s {
  const later = max(one, other)
  return skip64(pairs, ((later * (later - 1)) >> 1) + min(one, other))
}

/** `scratch` has room for a column. */
export function measureAllPairs(
  from: i32,
  to: i32,
  firstRow: i32,
  columns: F64s,
  stride: i32,
  columnCount: i32,
  measure: i32,
  pairs: F64s,
  scratch: F32s,
): void {
  const distances = ownScratch(scratch, 2 * stride)
  for (let row = firstRow + from; row < firstRow + to; row++) {
    measureFrom(columns, stride, columnCount, measure, row, 0, row, distances)
    const out = pairAt(pairs, row, 0)
    for (let other = 0; other < row; other++) setF64(out, other, getF64(distances, other))
  }
}

/** The first of the `open` clusters that is nearest to `own`. */
export function findNearestPair(pairs: F64s, open: I32s, openCount: i32, own: i32): i32 {
  let winner = -1
  let least = Infinity
  for (let at = 0; at < openCount; at++) {
    const other = getI32(open, at)
    if (other === own) continue
    const distance = load<f64>(pairAt(pairs, own, other))
    if (distance >= least) continue
    least = distance
    winner = other
  }
  return winner
}

/** Gives `kept` the distances of its union with `gone`, which is no longer open (G. Lance and W. Williams, 1967). */
export function mergePair(
  pairs: F64s,
  open: I32s,
  openCount: i32,
  sizes: F64s,
  gone: i32,
  kept: i32,
  linkage: i32,
): void {
  const goneSize = getF64(sizes, gone)
  const keptSize = getF64(sizes, kept)
  const between = load<f64>(pairAt(pairs, gone, kept))
  for (let at = 0; at < openCount; at++) {
    const other = getI32(open, at)
    if (other === kept) continue
    const toGone = load<f64>(pairAt(pairs, gone, other))
    const toKept = load<f64>(pairAt(pairs, kept, other))
    let distance: f64
    if (linkage === COMPLETE) distance = max(toGone, toKept)
    else if (linkage === AVERAGE) distance = (goneSize * toGone + keptSize * toKept) / (goneSize + keptSize)
    else {
      const size = getF64(sizes, other)
      const share = 1 / (goneSize + keptSize + size)
      const apart = (size + goneSize) * share * toGone * toGone + (size + keptSize) * share * toKept * toKept
      distance = sqrt<f64>(max(apart - size * share * between * between, 0))
    }
    store<f64>(pairAt(pairs, kept, other), distance)
  }
  setF64(sizes, kept, goneSize + keptSize)
}
