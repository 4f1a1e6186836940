// Joins the rows of a k-d tree that lie within a radius of each other, without ever listing the pairs.
// Threads share one union-find forest over the tree's places. Its shape depends on their timing, but its sets do not.
import { F32s, F64s, getF32, getI32, I32s, rowOf, setI32, skip32, skip64 } from './lib/arrays'
import { END, measureFourPlaces, measureToNode, nodeAt, START } from './lib/kd-nodes'
import { isWithin } from './lib/measures'
import { ownScratch } from './lib/thread'

/** Halves the path as it goes. A stale parent is still an ancestor, so this needs no atomics. */
// @inline
function rootOf(parents: I32s, place: i32): i32 {
  for (let parent = getI32(parents, place); parent !== place; parent = getI32(parents, place)) {
    const above = getI32(parents, parent)
    if (above !== parent) setI32(parents, place, above)
    place = above
  }
  return place
}

/** The later root goes under the earlier, which is returned. */
function unite(parents: I32s, first: i32, second: i32): i32 {
  while (true) {
    const one = rootOf(parents, first)
    const other = rootOf(parents, second)
    first = min(one, other)
    second = max(one, other)
    if (first === second || atomic.cmpxchg<i32>(skip32(parents, second), second, first) === second) break
  }
  return first
}

// @inline
function isAnchoredTo(anchors: I32s, node: i32, parents: I32s, root: i32): bool {
  const anchor = getI32(anchors, node)
  return anchor >= 0 && rootOf(parents, anchor) === root
}

function allHaveRoot(parents: I32s, start: i32, end: i32, root: i32): bool {
  for (let place = end - 1; place >= start; place--)
    if (getI32(parents, place) >= 0 && rootOf(parents, place) !== root) return false
  return true
}

/**
 * Joins each place to the earlier ones within `radius`. A place whose parent is −1 takes no part. A node's anchor is −1,
 * or a place that all of the node's are joined to, which lets a wide radius pass over whole branches.
 * The other arguments are those of `findWithinRadius`.
 */
export function joinWithinRadius(
  from: i32,
  to: i32,
  parents: I32s,
  anchors: I32s,
  nodes: I32s,
  boxes: F32s,
  points: F32s,
  order: I32s,
  firstLeaf: i32,
  stride: i32,
  exactRows: F64s,
  rowCount: i32,
  columns: i32,
  radius: f64,
  power: f64,
  surely: f32,
  possibly: f32,
  scratch: F32s,
  scratchCount: i32,
): void {
  const four = ownScratch(scratch, scratchCount)
  const waitingNodes = skip32(four, 4)
  for (let own = from; own < to; own++) {
    if (getI32(parents, own) < 0) continue
    const point = rowOf(points, stride, own)
    const exact = skip64(exactRows, getI32(order, own))
    let root = rootOf(parents, own)
    setI32(waitingNodes, 0, 0)
    for (let waiting = 1; waiting > 0;) {
      const node = getI32(waitingNodes, --waiting)
      const start = load<i32>(nodeAt(nodes, node), START)
      if (start >= own || measureToNode(point, boxes, stride, node, power) > possibly) continue
      if (isAnchoredTo(anchors, node, parents, root)) continue
      const end = load<i32>(nodeAt(nodes, node), END)
      const child = 2 * node + 1
      const isJoined =
        node < firstLeaf
          ? isAnchoredTo(anchors, child + 1, parents, root) && isAnchoredTo(anchors, child, parents, root)
          : allHaveRoot(parents, start, end, root)
      if (isJoined) setI32(anchors, node, root)
      else if (node < firstLeaf) {
        setI32(waitingNodes, waiting++, child)
        setI32(waitingNodes, waiting++, child + 1)
      } else {
        const stop = min(end, own)
        for (let place = start; place < stop; place += 4) {
          let lanes = measureFourPlaces(point, points, stride, place, stop, power, possibly, four)
          for (; lanes; lanes &= lanes - 1) {
            const other = place + ctz(lanes)
            const parent = getI32(parents, other)
            if (parent < 0 || parent === root) continue
            const isNear =
              getF32(four, ctz(lanes)) <= surely ||
              isWithin(
                exact,
                rowCount,
                skip64(exactRows, getI32(order, other)),
                rowCount,
                columns,
                power,
                radius,
              )
            if (isNear) root = unite(parents, root, other)
          }
        }
      }
    }
  }
}
