// Rows of a support vector machine's kernel matrix: some points against targets packed as in lib/distance-tile.ts.
// Ranges count panels. Points and targets are already multiplied by the square root of gamma.
// The panels' norms are zero, so a score is a negated product.
import { F32s, F64s, getF64, getFour, getI32, I32s, rowOf, setFour, skip32, skip64 } from './lib/arrays'
import { PANEL_WIDTH, panelAt, scoreFourPoints, storeEight } from './lib/distance-tile'
import { addDoubleProduct, getTwo, setTwo } from './lib/doubles'
import { exponentialPlus } from './lib/exponential'
import { ownScratch } from './lib/thread'
import { widenHigh, widenLow } from './lib/vectors'

// Stands in for a polynomial's degree, as in src/compute/kernel-rows.ts.
const RADIAL = -1

// Distances are found by subtraction: through norms and products, a large gamma would magnify their rounding.
// @inline
function lessSquare(sum: v128, point: v128, negated: v128): v128 {
  const difference = f32x4.add(point, negated)
  return f32x4.sub(sum, f32x4.mul(difference, difference))
}

/** Negated squared distances of four points. `out` gets four rows of `width` values. */
function measureFour(
  pointA: F32s,
  pointB: F32s,
  pointC: F32s,
  pointD: F32s,
  columns: i32,
  panels: F32s,
  width: i32,
  out: F32s,
): void {
  const rowBytes = usize(columns) << 2
  let cursor = panels
  for (let first = 0; first < width; first += PANEL_WIDTH) {
    let lowA = f32x4.splat(0),
      highA = lowA,
      lowB = lowA,
      highB = lowA
    let lowC = lowA,
      highC = lowA,
      lowD = lowA,
      highD = lowA
    cursor = skip32(cursor, PANEL_WIDTH)
    for (let offset: usize = 0; offset < rowBytes; offset += 4) {
      const low = v128.load(cursor)
      const high = v128.load(cursor, 16)
      let point = v128.load32_splat(pointA + offset)
      lowA = lessSquare(lowA, point, low)
      highA = lessSquare(highA, point, high)
      point = v128.load32_splat(pointB + offset)
      lowB = lessSquare(lowB, point, low)
      highB = lessSquare(highB, point, high)
      point = v128.load32_splat(pointC + offset)
      lowC = lessSquare(lowC, point, low)
      highC = lessSquare(highC, point, high)
      point = v128.load32_splat(pointD + offset)
      lowD = lessSquare(lowD, point, low)
      highD = lessSquare(highD, point, high)
      cursor = skip32(cursor, PANEL_WIDTH)
    }
    storeEight(out, first, lowA, highA)
    storeEight(out, first + width, lowB, highB)
    storeEight(out, first + 2 * width, lowC, highC)
    storeEight(out, first + 3 * width, lowD, highD)
  }
}

/** Compares the points that start at `first` in `rows`. A short group repeats its last point. */
function compareGroup(
  degree: i32,
  points: F32s,
  stride: i32,
  rows: I32s,
  first: i32,
  count: i32,
  columns: i32,
  panels: F32s,
  width: i32,
  out: F32s,
): void {
  const a = rowOf(points, stride, getI32(rows, first))
  const b = rowOf(points, stride, getI32(rows, min(first + 1, count - 1)))
  const c = rowOf(points, stride, getI32(rows, min(first + 2, count - 1)))
  const d = rowOf(points, stride, getI32(rows, min(first + 3, count - 1)))
  if (degree === RADIAL) measureFour(a, b, c, d, columns, panels, width, out)
  else scoreFourPoints(a, b, c, d, columns, panels, width / PANEL_WIDTH, out)
}

/** Turns comparisons into kernel values. */
function finishRow(degree: i32, coef0: f32, compared: F32s, width: i32, out: F32s): void {
  if (degree === RADIAL) {
    for (let at = 0; at < width; at += 4) setFour(out, at, exponentialPlus(getFour(compared, at), 0))
    return
  }
  for (let at = 0; at < width; at += 4) {
    const base = f32x4.sub(f32x4.splat(coef0), getFour(compared, at))
    let power = f32x4.splat(1)
    for (let times = 0; times < degree; times++) power = f32x4.mul(power, base)
    setFour(out, at, power)
  }
}

function addScaledRow(row: F32s, factor: f64, width: i32, sums: F64s): void {
  const factors = f64x2.splat(factor)
  for (let at = 0; at < width; at += 4) {
    const values = getFour(row, at)
    setTwo(sums, at, addDoubleProduct(getTwo(sums, at), factors, widenLow(values)))
    setTwo(sums, at + 2, addDoubleProduct(getTwo(sums, at + 2), factors, widenHigh(values)))
  }
}

/**
 * Writes the kernel row of each of `rows` to its address in `homes`. Then, while they are at hand, adds to `sums` the
 * rows at the addresses in `terms`, times their `factors`.
 */
export function fillKernelRows(
  from: i32,
  to: i32,
  degree: i32,
  coef0: f32,
  points: F32s,
  stride: i32,
  columns: i32,
  panels: F32s,
  scratch: F32s,
  scratchCount: i32,
  rows: I32s,
  homes: I32s,
  rowCount: i32,
  terms: I32s,
  factors: F64s,
  termCount: i32,
  sums: F64s,
): void {
  const start = from * PANEL_WIDTH
  const width = (to - from) * PANEL_WIDTH
  const compared = ownScratch(scratch, scratchCount)
  for (let row = 0; row < rowCount; row++) {
    if (row % 4 === 0)
      compareGroup(
        degree,
        points,
        stride,
        rows,
        row,
        rowCount,
        columns,
        panelAt(panels, columns, from),
        width,
        compared,
      )
    finishRow(degree, coef0, rowOf(compared, width, row % 4), width, skip32(usize(getI32(homes, row)), start))
  }
  for (let term = 0; term < termCount; term++) {
    addScaledRow(skip32(usize(getI32(terms, term)), start), getF64(factors, term), width, skip64(sums, start))
  }
}

/**
 * Adds each of `rows`' kernel row to the sums of the machines that it supports. Its terms, each a machine and a factor,
 * run from its item of `starts` to the next.
 */
export function addKernelTerms(
  from: i32,
  to: i32,
  degree: i32,
  coef0: f32,
  points: F32s,
  stride: i32,
  columns: i32,
  panels: F32s,
  scratch: F32s,
  scratchCount: i32,
  rows: I32s,
  rowCount: i32,
  starts: I32s,
  machines: I32s,
  factors: F64s,
  sums: F64s,
  sumStride: i32,
): void {
  const width = (to - from) * PANEL_WIDTH
  const values = ownScratch(scratch, scratchCount)
  for (let row = 0; row < rowCount; row++) {
    if (row % 4 === 0) {
      compareGroup(
        degree,
        points,
        stride,
        rows,
        row,
        rowCount,
        columns,
        panelAt(panels, columns, from),
        width,
        values,
      )
      finishRow(degree, coef0, values, 4 * width, values)
    }
    for (let term = getI32(starts, row); term < getI32(starts, row + 1); term++) {
      const own = skip64(sums, getI32(machines, term) * sumStride + from * PANEL_WIDTH)
      addScaledRow(rowOf(values, width, row % 4), getF64(factors, term), width, own)
    }
  }
}
