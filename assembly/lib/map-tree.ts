// A balanced tree over the points of a map, with four children to a cell, stored without pointers.
// The four children of cell c are cells 4c + 1 to 4c + 4, and are described side by side, one to a lane, in
// family c. The lanes of the families from `firstBottom` on are single points, in the order of their "slots".
// A leaf is four bottom families: 16 slots. An unused lane has no mass.
import { F32s } from './arrays'

export const LEAF_SIZE = 16

// Byte offsets in a family. X, Y and Z are the centre of mass; the width is the longest side of the bounding box.
export const X: usize = 0
export const Y: usize = 16
export const MASS: usize = 32
export const SQUARED_WIDTH: usize = 48
export const LEFT: usize = 64
export const RIGHT: usize = 80
export const BOTTOM: usize = 96
export const TOP: usize = 112
export const Z: usize = 128
export const BACK: usize = 144
export const FRONT: usize = 160
const FAMILY_BYTES: usize = 192

// @inline
export function familyAt(families: F32s, cell: i32): F32s {
  return families + usize(cell) * FAMILY_BYTES
}

// @inline
export function parentOf(cell: i32): i32 {
  return (cell - 1) >> 2
}

// @inline
export function laneOf(cell: i32): i32 {
  return (cell - 1) & 3
}

/** Where a cell is described: add a field's offset. The root is in the last lane of a family before the first. */
// @inline
export function cellAt(families: F32s, cell: i32): F32s {
  return familyAt(families, parentOf(cell)) + (usize(laneOf(cell)) << 2)
}
