// The two steps of fitting a mixture of Gaussians, in float64. `data` holds a column after another, and `shares` a
// component after another, `step` items apart. `step` is a multiple of 8.
import { F32s, F64s, getF64, getI32, setF64, setI32, skip64 } from './lib/arrays'
import { expOfTwo } from './lib/double-exp'
import { dotDoubles } from './lib/double-rows'
import { addDoubleProduct, getTwo, setTwo } from './lib/doubles'
import { ownScratch } from './lib/thread'

const GROUP = 8
const BATCH = 128
// Keeps the log density of a very distant row finite.
const FARTHEST: f64 = 1e300
// A row with less of a share in a component changes none of its sums.
const LEAST_SHARE: f64 = 1e-18

/** For eight rows, `height` less half the squared length of `factor` × their gaps from a mean. */
function logDensities(gaps: F64s, columns: i32, factor: F64s, isFull: bool, height: f64, out: F64s): void {
  let squaresA = f64x2.splat(0)
  let squaresB = squaresA
  let squaresC = squaresA
  let squaresD = squaresA
  for (let line = 0; line < columns; line++) {
    const items = isFull ? skip64(factor, line * columns) : factor
    let a = f64x2.splat(0)
    let b = a
    let c = a
    let d = a
    for (let column = isFull ? 0 : line; column <= line; column++) {
      const item = v128.load64_splat(skip64(items, column))
      const eight = skip64(gaps, column * GROUP)
      a = addDoubleProduct(a, item, v128.load(eight))
      b = addDoubleProduct(b, item, v128.load(eight, 16))
      c = addDoubleProduct(c, item, v128.load(eight, 32))
      d = addDoubleProduct(d, item, v128.load(eight, 48))
    }
    squaresA = addDoubleProduct(squaresA, a, a)
    squaresB = addDoubleProduct(squaresB, b, b)
    squaresC = addDoubleProduct(squaresC, c, c)
    squaresD = addDoubleProduct(squaresD, d, d)
  }
  setTwo(out, 0, belowHeight(height, squaresA))
  setTwo(out, 2, belowHeight(height, squaresB))
  setTwo(out, 4, belowHeight(height, squaresC))
  setTwo(out, 6, belowHeight(height, squaresD))
}

// @inline
function belowHeight(height: f64, squares: v128): v128 {
  return addDoubleProduct(f64x2.splat(height), f64x2.splat(-0.5), f64x2.pmin(f64x2.splat(FARTHEST), squares))
}

/** Turns two rows' log densities into shares that add up to 1, and writes the logarithms of their totals. */
function shareOut(shares: F64s, step: i32, count: i32, totals: F64s): void {
  let highest = getTwo(shares, 0)
  for (let index = 1; index < count; index++) highest = f64x2.pmax(highest, getTwo(shares, index * step))
  let sum = f64x2.splat(0)
  for (let index = 0; index < count; index++) {
    const density = expOfTwo(f64x2.sub(getTwo(shares, index * step), highest))
    setTwo(shares, index * step, density)
    sum = f64x2.add(sum, density)
  }
  const inverse = f64x2.div(f64x2.splat(1), sum)
  for (let index = 0; index < count; index++)
    setTwo(shares, index * step, f64x2.mul(getTwo(shares, index * step), inverse))
  setF64(totals, 0, f64x2.extract_lane(highest, 0) + Math.log(f64x2.extract_lane(sum, 0)))
  setF64(totals, 1, f64x2.extract_lane(highest, 1) + Math.log(f64x2.extract_lane(sum, 1)))
}

/**
 * Each row's share in each component, and its log density. `from` is a multiple of 8. A component's factor is the
 * inverse of its covariance's Cholesky factor: a square if `isFull`, and otherwise the diagonal. Its height is the
 * logarithm of its weighted density at its mean. `scratch` has 16 items a column.
 */
export function shareRows(
  from: i32,
  to: i32,
  data: F64s,
  step: i32,
  columns: i32,
  count: i32,
  means: F64s,
  factors: F64s,
  factorStep: i32,
  isFull: bool,
  heights: F64s,
  shares: F64s,
  totals: F64s,
  scratch: F32s,
  scratchCount: i32,
): void {
  const gaps = ownScratch(scratch, scratchCount)
  for (let row = from; row < to; row += GROUP) {
    for (let index = 0; index < count; index++) {
      for (let column = 0; column < columns; column++) {
        const mean = v128.load64_splat(skip64(means, index * columns + column))
        const values = skip64(data, column * step + row)
        const eight = skip64(gaps, column * GROUP)
        setTwo(eight, 0, f64x2.sub(getTwo(values, 0), mean))
        setTwo(eight, 2, f64x2.sub(getTwo(values, 2), mean))
        setTwo(eight, 4, f64x2.sub(getTwo(values, 4), mean))
        setTwo(eight, 6, f64x2.sub(getTwo(values, 6), mean))
      }
      const out = skip64(shares, index * step + row)
      logDensities(gaps, columns, skip64(factors, index * factorStep), isFull, getF64(heights, index), out)
    }
    for (let pair = row; pair < row + GROUP; pair += 2)
      shareOut(skip64(shares, pair), step, count, skip64(totals, pair))
  }
}

// @inline
function addTo(array: F64s, index: i32, value: f64): void {
  setF64(array, index, getF64(array, index) + value)
}

/**
 * Task t adds to its own `moments`, for component t % `count`, the run of `partRows` rows numbered t / `count` from
 * `firstRow`: the sum of the shares, of the weighted gaps from the mean, and of their products, as a lower triangle
 * if `isFull` and otherwise a diagonal. `scratch` has 256 × (`columns` + 2) items.
 */
export function addMixtureMoments(
  from: i32,
  to: i32,
  data: F64s,
  step: i32,
  columns: i32,
  count: i32,
  means: F64s,
  isFull: bool,
  shares: F64s,
  firstRow: i32,
  partRows: i32,
  rowCount: i32,
  moments: F64s,
  momentCount: i32,
  scratch: F32s,
  scratchCount: i32,
): void {
  const members = ownScratch(scratch, scratchCount)
  const roots = skip64(members, BATCH)
  const gaps = skip64(roots, BATCH)
  for (let task = from; task < to; task++) {
    const own = skip64(shares, (task % count) * step)
    const mean = skip64(means, (task % count) * columns)
    const sums = skip64(moments, task * momentCount)
    const products = skip64(sums, 1 + columns)
    let row = firstRow + (task / count) * partRows
    const endRow = min(row + partRows, rowCount)
    while (row < endRow) {
      let size = 0
      for (; row < endRow && size < BATCH; row++) {
        setI32(members, size, row)
        size += i32(getF64(own, row) > LEAST_SHARE)
      }
      if (size === 0) break
      for (let at = 0; at < size; at++) setF64(roots, at, sqrt(getF64(own, getI32(members, at))))
      addTo(sums, 0, dotDoubles(roots, roots, size))
      for (let line = 0; line < columns; line++) {
        const values = skip64(data, line * step)
        const middle = getF64(mean, line)
        const these = skip64(gaps, line * BATCH)
        for (let at = 0; at < size; at++)
          setF64(these, at, getF64(roots, at) * (getF64(values, getI32(members, at)) - middle))
        addTo(sums, 1 + line, dotDoubles(these, roots, size))
        const out = isFull ? skip64(products, line * columns) : products
        for (let column = isFull ? 0 : line; column <= line; column++)
          addTo(out, column, dotDoubles(these, skip64(gaps, column * BATCH), size))
      }
    }
  }
}
