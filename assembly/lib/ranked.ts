// A "ranked" item is a float32 value and a row number in one integer, which orders by value and then by row.
// No two are equal, so selecting and sorting need no care for ties and have only one possible result.
import { skip64 } from './arrays'

const SHORT_RUN = 8

// @inline
export function ranked(value: f32, row: i32): i64 {
  return (i64(flipIfNegative(reinterpret<i32>(value))) << 32) | i64(row)
}

// @inline
export function rankedValue(item: i64): f32 {
  return reinterpret<f32>(flipIfNegative(i32(item >> 32)))
}

// @inline
export function rankedRow(item: i64): i32 {
  return i32(item)
}

// @inline
function flipIfNegative(bits: i32): i32 {
  return bits ^ ((bits >> 31) & I32.MAX_VALUE)
}

// @inline
export function getRanked(items: usize, index: i32): i64 {
  return load<i64>(skip64(items, index))
}

// @inline
export function setRanked(items: usize, index: i32, item: i64): void {
  store<i64>(skip64(items, index), item)
}

/** Splits the range round the median of three of its items, without branching on them, and returns its place. */
function partition(items: usize, start: i32, end: i32): i32 {
  const quarter = (end - start) >> 2
  const early = getRanked(items, start + quarter)
  const middle = getRanked(items, start + 2 * quarter)
  const late = getRanked(items, start + 3 * quarter)
  const pivot = max(min(early, middle), min(max(early, middle), late))
  const pivotAt = start + quarter * (1 + i32(pivot === middle) + 2 * i32(pivot === late))
  const last = skip64(items, end - 1)
  setRanked(items, pivotAt, load<i64>(last))
  let boundary = skip64(items, start)
  for (let cursor = boundary; cursor < last; cursor += 8) {
    const item = load<i64>(cursor)
    store<i64>(cursor, load<i64>(boundary))
    store<i64>(boundary, item)
    boundary = skip64(boundary, i32(item < pivot))
  }
  store<i64>(last, load<i64>(boundary))
  store<i64>(boundary, pivot)
  return i32((boundary - items) >> 3)
}

function sortShortRun(items: usize, start: i32, end: i32): void {
  for (let next = start + 1; next < end; next++) {
    let carried = getRanked(items, next)
    for (let index = start; index < next; index++) {
      const item = getRanked(items, index)
      setRanked(items, index, min(item, carried))
      carried = max(item, carried)
    }
    setRanked(items, next, carried)
  }
}

/** Puts at `place` the item that sorting would, with the lower ones before it (Hoare's quickselect). */
export function selectRanked(items: usize, start: i32, end: i32, place: i32): void {
  while (end - start > SHORT_RUN) {
    const split = partition(items, start, end)
    if (split === place) return
    if (split < place) start = split + 1
    else end = split
  }
  sortShortRun(items, start, end)
}

export function sortRanked(items: usize, start: i32, end: i32): void {
  while (end - start > SHORT_RUN) {
    const split = partition(items, start, end)
    // Recursing on the shorter side keeps the stack shallow.
    if (split - start < end - split) {
      sortRanked(items, start, split)
      start = split + 1
    } else {
      sortRanked(items, split + 1, end)
      end = split
    }
  }
  sortShortRun(items, start, end)
}
