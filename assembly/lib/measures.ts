// Minkowski distances of any `power` from 1 to infinity. A "measure" is the distance, squared when the power is 2.
// Measures to rows and to boxes add up in the same order, so a box never measures farther than a row inside it.
import { F32s, F64s, getF32, getF64, getFour, rowOf } from './arrays'
import { addProduct, squaredDistancesToFour, sumOfLanes, sumsOfLanes, swapHalves, swapPairs } from './vectors'

const MOST_MULTIPLICATIONS = 8

/** `share` is at most 1, so no power overflows. */
// @inline
export function raised(share: f64, power: f64): f64 {
  if (power > MOST_MULTIPLICATIONS || power !== floor<f64>(power)) return Math.pow(share, power)
  let product = share
  for (let times = i32(power); times > 1; times--) product *= share
  return product
}

// @inline
function gapTo(point: F32s, low: F32s, high: F32s, column: i32): v128 {
  const values = getFour(point, column)
  return f32x4.sub(values, f32x4.pmin(f32x4.pmax(values, getFour(low, column)), getFour(high, column)))
}

// @inline
function largestGap(point: F32s, low: F32s, high: F32s, stride: i32): f32 {
  let most = f32x4.splat(0)
  for (let column = 0; column < stride; column += 4) {
    most = f32x4.pmax(most, f32x4.abs(gapTo(point, low, high, column)))
  }
  most = f32x4.pmax(most, swapHalves(most))
  return f32x4.extract_lane(f32x4.pmax(most, swapPairs(most)), 0)
}

/** At most the measure from a point to anything between the corners `low` and `high`. */
// @inline
export function measureToBox(point: F32s, low: F32s, high: F32s, stride: i32, power: f64): f32 {
  let sum = f32x4.splat(0)
  if (power === 2) {
    for (let column = 0; column < stride; column += 4) {
      const gap = gapTo(point, low, high, column)
      sum = addProduct(sum, gap, gap)
    }
  } else if (power === 1) {
    for (let column = 0; column < stride; column += 4) {
      sum = f32x4.add(sum, f32x4.abs(gapTo(point, low, high, column)))
    }
  } else return largestGap(point, low, high, stride)
  return sumOfLanes(sum)
}

/** Any value above `limit` may stand for a measure that is above it. */
function measureToRow(point: F32s, row: F32s, stride: i32, power: f64, limit: f32): f32 {
  const largest = largestGap(point, row, row, stride)
  if (largest > limit || largest === 0 || !isFinite(largest) || !isFinite(power)) return largest
  let sum: f64 = 0
  for (let column = 0; column < stride; column++) {
    sum += raised(f64(abs(getF32(point, column) - getF32(row, column))) / f64(largest), power)
  }
  return f32(f64(largest) * Math.pow(sum, 1 / power))
}

// @inline
function addGap(sum: v128, values: v128, row: F32s, column: i32): v128 {
  return f32x4.add(sum, f32x4.abs(f32x4.sub(values, getFour(row, column))))
}

/** Measures to the four consecutive rows that start at `rows`. Those above `limit` may be understated. */
// @inline
export function measuresToFour(point: F32s, rows: F32s, stride: i32, power: f64, limit: f32): v128 {
  if (power === 2) return squaredDistancesToFour(point, rows, stride)
  if (power !== 1) {
    return f32x4(
      measureToRow(point, rows, stride, power, limit),
      measureToRow(point, rowOf(rows, stride, 1), stride, power, limit),
      measureToRow(point, rowOf(rows, stride, 2), stride, power, limit),
      measureToRow(point, rowOf(rows, stride, 3), stride, power, limit),
    )
  }
  let first = f32x4.splat(0)
  let second = first
  let third = first
  let fourth = first
  for (let column = 0; column < stride; column += 4) {
    const values = getFour(point, column)
    first = addGap(first, values, rows, column)
    second = addGap(second, values, rows, stride + column)
    third = addGap(third, values, rows, 2 * stride + column)
    fourth = addGap(fourth, values, rows, 3 * stride + column)
  }
  return sumsOfLanes(first, second, third, fourth)
}

/** In float64. `query` and `row` point into columns that are `queryCount` and `rowCount` long. */
export function isWithin(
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
