// The rows of a k-d tree within a radius. Float32 settles all but those at the very edge, which are measured again
// from the float64 columns.
import { F32s, F64s, getF32, getI32, I32s, rowOf, setF32, setI32, skip32, skip64 } from './lib/arrays'
import { END, measureFourPlaces, measureToNode, nodeAt, START } from './lib/kd-nodes'
import { isWithin } from './lib/measures'
import { ownScratch } from './lib/thread'

/**
 * Counts the rows within `radius` of the queries that `queryRows` names. With `listing`, it writes them and their
 * measures instead, from each query's item of `starts` on. Measures up to `surely` are within, and those above
 * `possibly` are not. A count stops at `enough`, and such a query is not listed. `scratch` has 40 items.
 */
export function findWithinRadius(
  from: i32,
  to: i32,
  queryRows: I32s,
  queries: F32s,
  exactQueries: F64s,
  queryCount: i32,
  exactRows: F64s,
  rowCount: i32,
  columns: i32,
  nodes: I32s,
  boxes: F32s,
  order: I32s,
  points: F32s,
  stride: i32,
  firstLeaf: i32,
  power: f64,
  radius: f64,
  surely: f32,
  possibly: f32,
  enough: i32,
  counts: I32s,
  listing: bool,
  starts: I32s,
  rows: I32s,
  measures: F32s,
  scratch: F32s,
  scratchCount: i32,
): void {
  const four = ownScratch(scratch, scratchCount)
  const waitingNodes = skip32(four, 4)
  for (let index = from; index < to; index++) {
    const queryRow = getI32(queryRows, index)
    if (listing && getI32(counts, queryRow) === enough) continue
    const query = rowOf(queries, stride, queryRow)
    const exactQuery = skip64(exactQueries, queryRow)
    let found = listing ? getI32(starts, index) : 0
    setI32(waitingNodes, 0, 0)
    for (let waiting = 1; waiting > 0 && (listing || found < enough);) {
      const node = getI32(waitingNodes, --waiting)
      if (node < firstLeaf) {
        for (let child = 2 * node + 2; child > 2 * node; child--) {
          setI32(waitingNodes, waiting, child)
          waiting += i32(measureToNode(query, boxes, stride, child, power) <= possibly)
        }
        continue
      }
      const end = load<i32>(nodeAt(nodes, node), END)
      for (let place = load<i32>(nodeAt(nodes, node), START); place < end; place += 4) {
        let lanes = measureFourPlaces(query, points, stride, place, end, power, possibly, four)
        if (!listing) {
          const sure = lanes & i32x4.bitmask(f32x4.le(v128.load(four), f32x4.splat(surely)))
          found += popcnt(sure)
          lanes ^= sure
        }
        for (; lanes; lanes &= lanes - 1) {
          const row = getI32(order, place + ctz(lanes))
          const measure = getF32(four, ctz(lanes))
          const exactRow = skip64(exactRows, row)
          if (
            measure > surely &&
            !isWithin(exactQuery, queryCount, exactRow, rowCount, columns, power, radius)
          )
            continue
          if (listing) {
            setI32(rows, found, row)
            setF32(measures, found, measure)
          }
          found++
        }
      }
    }
    if (!listing) setI32(counts, queryRow, min(found, enough))
  }
}
