import { F32s, F64s, getF64, getFour, getI32, I32s, rowOf, setF64 } from './lib/arrays'
import { addSquaredGap, sumsOfLanes, widenHigh, widenLow } from './lib/vectors'

// After this many panels, float32 sums move into float64 ones.
const PANELS_PER_SUM = 16

// @inline
function addDistances(sum: v128, squares: v128, isFilled: v128): v128 {
  return f32x4.add(sum, v128.and(f32x4.sqrt(squares), isFilled))
}

/** Takes in the total distance from query `at` to the `size` rows of a cluster. */
// @inline
function record(
  at: i32,
  total: f64,
  cluster: i32,
  size: i32,
  clusters: I32s,
  within: F64s,
  rival: F64s,
): void {
  if (getI32(clusters, at) === cluster) setF64(within, at, total / f64(max(size - 1, 1)))
  else setF64(rival, at, min(getF64(rival, at), total / f64(size)))
}

/**
 * For each query, its mean distance to the other rows of its cluster, and its least mean distance to the rows of another.
 * `panels` holds the rows of one cluster after another, four to a panel and column by column, and each cluster starts a
 * new panel. `from` is a multiple of 4, the arrays of the queries are padded to one, and `rival` starts at infinity.
 */
export function meanClusterDistances(
  from: i32,
  to: i32,
  queries: F32s,
  stride: i32,
  columns: i32,
  clusters: I32s,
  panels: F32s,
  sizes: I32s,
  clusterCount: i32,
  within: F64s,
  rival: F64s,
): void {
  const rowBytes = usize(columns) << 2
  for (let query = from; query < to; query += 4) {
    const queryA = rowOf(queries, stride, query)
    const queryB = rowOf(queryA, stride, 1)
    const queryC = rowOf(queryA, stride, 2)
    const queryD = rowOf(queryA, stride, 3)
    let cursor = panels
    for (let cluster = 0; cluster < clusterCount; cluster++) {
      const size = getI32(sizes, cluster)
      let low = f64x2.splat(0)
      let high = low
      for (let left = size; left > 0;) {
        let sumA = f32x4.splat(0)
        let sumB = sumA
        let sumC = sumA
        let sumD = sumA
        for (let panel = 0; panel < PANELS_PER_SUM && left > 0; panel++, left -= 4) {
          let a = f32x4.splat(0)
          let b = a
          let c = a
          let d = a
          for (let offset: usize = 0; offset < rowBytes; offset += 4, cursor += 16) {
            const four = getFour(cursor, 0)
            a = addSquaredGap(a, four, v128.load32_splat(queryA + offset))
            b = addSquaredGap(b, four, v128.load32_splat(queryB + offset))
            c = addSquaredGap(c, four, v128.load32_splat(queryC + offset))
            d = addSquaredGap(d, four, v128.load32_splat(queryD + offset))
          }
          const isFilled = i32x4.gt_s(i32x4.splat(left), i32x4(0, 1, 2, 3))
          sumA = addDistances(sumA, a, isFilled)
          sumB = addDistances(sumB, b, isFilled)
          sumC = addDistances(sumC, c, isFilled)
          sumD = addDistances(sumD, d, isFilled)
        }
        const sums = sumsOfLanes(sumA, sumB, sumC, sumD)
        low = f64x2.add(low, widenLow(sums))
        high = f64x2.add(high, widenHigh(sums))
      }
      if (size === 0) continue
      record(query, f64x2.extract_lane(low, 0), cluster, size, clusters, within, rival)
      record(query + 1, f64x2.extract_lane(low, 1), cluster, size, clusters, within, rival)
      record(query + 2, f64x2.extract_lane(high, 0), cluster, size, clusters, within, rival)
      record(query + 3, f64x2.extract_lane(high, 1), cluster, size, clusters, within, rival)
    }
  }
}
