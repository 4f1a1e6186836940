// A k-d tree is complete: node n has the children 2n + 1 and 2n + 2, and the nodes from `firstLeaf` on are leaves.
// A node is four integers. It owns the places `start` to `end` of the tree's order, and has a box: two matrix rows.
import { F32s, I32s, rowOf, skip32 } from './arrays'
import { measuresToFour, measureToBox } from './measures'

export const START: usize = 0
export const END: usize = 4
export const SPLIT_COLUMN: usize = 8
export const EARLIEST_ROW: usize = 12

// @inline
export function nodeAt(nodes: I32s, node: i32): I32s {
  return skip32(nodes, 4 * node)
}

/** The lower corner. The upper one is the next row. */
// @inline
export function boxAt(boxes: F32s, stride: i32, node: i32): F32s {
  return rowOf(boxes, stride, 2 * node)
}

// @inline
export function measureToNode(point: F32s, boxes: F32s, stride: i32, node: i32, power: f64): f32 {
  const low = boxAt(boxes, stride, node)
  return measureToBox(point, low, skip32(low, stride), stride, power)
}

/** Writes the measures to four places from `place` on, and gives a bit for each before `end` and within `limit`. */
// @inline
export function measureFourPlaces(
  point: F32s,
  points: F32s,
  stride: i32,
  place: i32,
  end: i32,
  power: f64,
  limit: f32,
  measures: F32s,
): i32 {
  const four = measuresToFour(point, rowOf(points, stride, place), stride, power, limit)
  v128.store(measures, four)
  return i32x4.bitmask(f32x4.le(four, f32x4.splat(limit))) & ((1 << min(end - place, 4)) - 1)
}
