// The rows of a k-d tree within a radius. Float32 settles all but those at the very edge, which are measured again
// from the float64 columns.
import { F32s, F64s, getF32, getF64, getI32, I32s, rowOf, setF32, setI32, skip32, skip64 } from './lib/arrays'
import { END, measureFourPlaces, measureToNode, nodeAt, START } from './lib/kd-nodes'
import { raised } from './lib/measures'
import { ownScratch } from './lib/thread'

/** `query` and `row` point into columns that are `queryCount` and `rowCount` long. */
function isWithin(
  query: F64s,
  queryCount: i32,
  row: F64s,
  rowCount: i32,
  columns: i32,
  power: f64,
  radius: f64,
): bool {
  let sum: f64 = 0
  for (let column = 0; column < columns; column++) {
    const gap = abs(getF64(query, column * queryCount) - getF64(row, column * rowCount))
    if (gap > radius) return false
    if (power === 2) sum += gap * gap
    else if (power === 1) sum += gap
    else if (gap > 0 && isFinite(power)) sum += raised(gap / radius, power)
  }
  if (power === 2) return sum <= radius * radius
  return sum <= (power === 1 ? radius : 1)
}

/**
 * Counts the rows within `radius` of the queries that `queryRows` names. With `listing`, it writes them and their
 * measures instead, from each query's item of `starts` on. Measures up to `surely` are within, and those above
 * `possibly` are not. `scratch` has 40 items.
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
    const query = rowOf(queries, stride, queryRow)
    const exactQuery = skip64(exactQueries, queryRow)
    let found = listing ? getI32(starts, index) : 0
    setI32(waitingNodes, 0, 0)
    for (let waiting = 1; waiting > 0;) {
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
    if (!listing) setI32(counts, queryRow, found)
  }
}
