// The nearest rows in a k-d tree. Rows and boxes are ranked by measure and then by row, so a tie goes to the earlier
// row, and a box full of copies is passed over once enough earlier ones are found.
import { F32s, getF32, getI32, I32s, rowOf, setF32, setI32, skip32, skip64 } from './lib/arrays'
import { EARLIEST_ROW, END, measureFourPlaces, measureToNode, nodeAt, START } from './lib/kd-nodes'
import { getRanked, ranked, rankedRow, rankedValue, setRanked, sortRanked } from './lib/ranked'
import { ownScratch } from './lib/thread'

const DEEPEST = 32

/** Drops the farthest item of a max-heap for a nearer one. */
// @inline
function replaceFarthest(heap: usize, size: i32, item: i64): void {
  let hole = 0
  for (let child = 1; child < size; child = 2 * hole + 1) {
    child += i32(child + 1 < size && getRanked(heap, child + 1) > getRanked(heap, child))
    if (getRanked(heap, child) < item) break
    setRanked(heap, hole, getRanked(heap, child))
    hole = child
  }
  setRanked(heap, hole, item)
}

/**
 * Writes `wanted` rows for each query from `firstQuery + from` on, nearest first, with their measures. With
 * `skipOwnRow` the queries are the tree's own rows, taken in its order. `scratch` has 100 + 2 × `wanted` items.
 */
export function findNearestInTree(
  from: i32,
  to: i32,
  firstQuery: i32,
  queries: F32s,
  skipOwnRow: bool,
  nodes: I32s,
  boxes: F32s,
  order: I32s,
  points: F32s,
  stride: i32,
  firstLeaf: i32,
  power: f64,
  wanted: i32,
  rows: I32s,
  measures: F32s,
  scratch: F32s,
  scratchCount: i32,
): void {
  const four = ownScratch(scratch, scratchCount)
  const waitingRanks = skip32(four, 4)
  const waitingNodes = skip64(waitingRanks, DEEPEST)
  const heap = skip32(waitingNodes, DEEPEST)
  for (let index = firstQuery + from; index < firstQuery + to; index++) {
    const own = skipOwnRow ? getI32(order, index) : -1
    const query = rowOf(skipOwnRow ? points : queries, stride, index)
    for (let rank = 0; rank < wanted; rank++)
      setRanked(heap, rank, ranked(F32.POSITIVE_INFINITY, I32.MAX_VALUE))
    setRanked(waitingRanks, 0, 0)
    setI32(waitingNodes, 0, 0)

    for (let waiting = 1; waiting > 0;) {
      let node = getI32(waitingNodes, --waiting)
      let nearest = getRanked(waitingRanks, waiting)
      while (node < firstLeaf && nearest < getRanked(heap, 0)) {
        const child = 2 * node + 1
        const left = ranked(
          measureToNode(query, boxes, stride, child, power),
          load<i32>(nodeAt(nodes, child), EARLIEST_ROW),
        )
        const right = ranked(
          measureToNode(query, boxes, stride, child + 1, power),
          load<i32>(nodeAt(nodes, child + 1), EARLIEST_ROW),
        )
        setRanked(waitingRanks, waiting, max(left, right))
        setI32(waitingNodes, waiting++, child + i32(left < right))
        nearest = min(left, right)
        node = child + i32(right < left)
      }
      if (nearest >= getRanked(heap, 0)) continue
      const end = load<i32>(nodeAt(nodes, node), END)
      for (let place = load<i32>(nodeAt(nodes, node), START); place < end; place += 4) {
        const limit = rankedValue(getRanked(heap, 0))
        let lanes = measureFourPlaces(query, points, stride, place, end, power, limit, four)
        for (; lanes; lanes &= lanes - 1) {
          const row = getI32(order, place + ctz(lanes))
          const item = ranked(getF32(four, ctz(lanes)), row)
          if (row !== own && item < getRanked(heap, 0)) replaceFarthest(heap, wanted, item)
        }
      }
    }

    sortRanked(heap, 0, wanted)
    const out = (skipOwnRow ? own : index) * wanted
    for (let rank = 0; rank < wanted; rank++) {
      setI32(rows, out + rank, rankedRow(getRanked(heap, rank)))
      setF32(measures, out + rank, rankedValue(getRanked(heap, rank)))
    }
  }
}
