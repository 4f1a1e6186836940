// Builds a k-d tree (J. Friedman, J. Bentley and R. Finkel, 1977) a level at a time. See lib/kd-nodes.
import { F32s, F64s, getF32, getFour, getI32, I32s, rowOf, setFour, setI32, skip32 } from './lib/arrays'
import { boxAt, EARLIEST_ROW, END, nodeAt, SPLIT_COLUMN, START } from './lib/kd-nodes'
import { getRanked, ranked, rankedRow, selectRanked, setRanked } from './lib/ranked'

/** Fits the box round a node's rows, and returns the earliest of them. */
function enclose(low: F32s, matrix: F32s, stride: i32, order: I32s, start: i32, end: i32): i32 {
  const high = skip32(low, stride)
  let earliest = I32.MAX_VALUE
  for (let column = 0; column < stride; column += 4) {
    setFour(low, column, f32x4.splat(F32.POSITIVE_INFINITY))
    setFour(high, column, f32x4.splat(F32.NEGATIVE_INFINITY))
  }
  for (let place = start; place < end; place++) {
    const row = getI32(order, place)
    earliest = min(earliest, row)
    for (let column = 0; column < stride; column += 4) {
      const values = getFour(rowOf(matrix, stride, row), column)
      setFour(low, column, f32x4.pmin(getFour(low, column), values))
      setFour(high, column, f32x4.pmax(getFour(high, column), values))
    }
  }
  return earliest
}

function widestColumn(low: F32s, stride: i32): i32 {
  let widest = 0
  let most: f32 = 0
  for (let column = 0; column < stride; column++) {
    const width = getF32(low, stride + column) - getF32(low, column)
    if (width <= most) continue
    most = width
    widest = column
  }
  return widest
}

/**
 * Boxes the nodes from `firstNode + from` on. A branch is halved at the median of its widest column, and a leaf
 * copies its rows into `points`. `items` has room for one ranked item a row.
 */
export function buildKdLevel(
  from: i32,
  to: i32,
  firstNode: i32,
  firstLeaf: i32,
  matrix: F32s,
  stride: i32,
  nodes: I32s,
  boxes: F32s,
  order: I32s,
  points: F32s,
  items: F64s,
): void {
  for (let index = firstNode + from; index < firstNode + to; index++) {
    const node = nodeAt(nodes, index)
    const start = load<i32>(node, START)
    const end = load<i32>(node, END)
    const box = boxAt(boxes, stride, index)
    store<i32>(node, enclose(box, matrix, stride, order, start, end), EARLIEST_ROW)
    if (index >= firstLeaf) {
      store<i32>(node, -1, SPLIT_COLUMN)
      for (let place = start; place < end; place++) {
        const row = rowOf(matrix, stride, getI32(order, place))
        for (let at = 0; at < stride; at += 4) setFour(rowOf(points, stride, place), at, getFour(row, at))
      }
      continue
    }
    const column = widestColumn(box, stride)
    const middle = start + (end - start) / 2
    for (let place = start; place < end; place++) {
      const row = getI32(order, place)
      setRanked(items, place, ranked(getF32(rowOf(matrix, stride, row), column), row))
    }
    selectRanked(items, start, end, middle)
    for (let place = start; place < end; place++) setI32(order, place, rankedRow(getRanked(items, place)))
    store<i32>(node, column, SPLIT_COLUMN)
    v128.store(nodeAt(nodes, 2 * index + 1), i32x4(start, middle, 0, 0))
    v128.store(nodeAt(nodes, 2 * index + 2), i32x4(middle, end, 0, 0))
  }
}
