// Makes symmetric links, as src/compute/links.ts describes, from each row's `count` neighbours. Those are in ranked
// order, and need not be the true nearest.
import { F32s, getF32, getI32, I32s, setF32, setI32 } from './lib/arrays'
import { ranked } from './lib/ranked'

// Less than this has no effect, and would lead to subnormal numbers, which are slow.
const LEAST_WEIGHT: f32 = 1e-20

// @inline
function itemAt(rows: I32s, measures: F32s, at: i32): i64 {
  return ranked(getF32(measures, at), getI32(rows, at))
}

/** Where `other`, at this distance, is among the neighbours of `row`, or −1. */
// @inline
function placeOf(rows: I32s, measures: F32s, count: i32, row: i32, other: i32, measure: f32): i32 {
  const wanted = ranked(measure, other)
  let at = row * count
  if (wanted > itemAt(rows, measures, at + count - 1)) return -1
  for (let span = count; span > 1; span -= span >> 1) {
    const middle = at + (span >> 1)
    at = select<i32>(middle, at, itemAt(rows, measures, middle) <= wanted)
  }
  return getI32(rows, at) === other ? at : -1
}

/**
 * Writes a + b − `overlap` × a b for each neighbour, from the weights a and b of the two directions. The sign bit is
 * set where there is no way back.
 */
export function joinDirections(
  from: i32,
  to: i32,
  rows: I32s,
  measures: F32s,
  count: i32,
  directed: F32s,
  overlap: f32,
  joined: F32s,
): void {
  for (let row = from; row < to; row++) {
    for (let at = row * count; at < (row + 1) * count; at++) {
      const back = placeOf(rows, measures, count, getI32(rows, at), row, getF32(measures, at))
      const forth = getF32(directed, at)
      const reverse = back < 0 ? f32(0) : getF32(directed, back)
      const both = forth + reverse - overlap * (forth * reverse)
      const weight = both < LEAST_WEIGHT ? f32(0) : both
      setF32(joined, at, back < 0 ? -weight : weight)
    }
  }
}

// @inline
function isOneWay(joined: F32s, at: i32): i32 {
  return getI32(joined, at) >>> 31
}

/** Adds to `extras` for each row that these rows have as a neighbour, but not the other way round. */
export function countOneWayLinks(
  firstRow: i32,
  endRow: i32,
  rows: I32s,
  joined: F32s,
  count: i32,
  extras: I32s,
): void {
  for (let at = firstRow * count; at < endRow * count; at++) {
    const other = getI32(rows, at)
    setI32(extras, other, getI32(extras, other) + isOneWay(joined, at))
  }
}

/** Writes these rows' own links at their `starts`, and each missing way back at its row's place in `cursors`. */
export function writeLinks(
  firstRow: i32,
  endRow: i32,
  rows: I32s,
  joined: F32s,
  count: i32,
  starts: I32s,
  cursors: I32s,
  others: I32s,
  weights: F32s,
): void {
  for (let row = firstRow; row < endRow; row++) {
    for (let at = row * count, link = getI32(starts, row); at < (row + 1) * count; at++, link++) {
      const other = getI32(rows, at)
      const weight = abs(getF32(joined, at))
      setI32(others, link, other)
      setF32(weights, link, weight)
      if (!isOneWay(joined, at)) continue
      const back = getI32(cursors, other)
      setI32(others, back, row)
      setF32(weights, back, weight)
      setI32(cursors, other, back + 1)
    }
  }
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
