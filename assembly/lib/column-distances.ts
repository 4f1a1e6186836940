// Float64 distances among rows that are stored by column, `stride` items apart. Columns add up one after another, as in
// SciPy, so distances that tie there tie here.
import { F64s, getF64, skip64 } from './arrays'
import { getTwo, setTwo } from './doubles'

export const SQUARES = 0
export const EUCLIDEAN = 1
export const MANHATTAN = 2
export const CHEBYSHEV = 3

// @inline
function widened(total: v128, values: v128, own: v128, measure: i32): v128 {
  const gap = f64x2.sub(values, own)
  if (measure <= EUCLIDEAN) return f64x2.add(total, f64x2.mul(gap, gap))
  return measure === MANHATTAN ? f64x2.add(total, f64x2.abs(gap)) : f64x2.pmax(total, f64x2.abs(gap))
}

// @inline
function measureEights(
  columns: F64s,
  stride: i32,
  count: i32,
  measure: i32,
  own: i32,
  from: i32,
  to: i32,
  out: F64s,
): void {
  for (let place = from; place < to; place += 8) {
    let first = f64x2.splat(0)
    let second = first
    let third = first
    let fourth = first
    for (let column = 0, values = columns; column < count; column++, values = skip64(values, stride)) {
      const value = f64x2.splat(getF64(values, own))
      const eight = skip64(values, place)
      first = widened(first, v128.load(eight), value, measure)
      second = widened(second, v128.load(eight, 16), value, measure)
      third = widened(third, v128.load(eight, 32), value, measure)
      fourth = widened(fourth, v128.load(eight, 48), value, measure)
    }
    const results = skip64(out, place)
    v128.store(results, first)
    v128.store(results, second, 16)
    v128.store(results, third, 32)
    v128.store(results, fourth, 48)
  }
}

/** From the place `own` to those from `from` to `to`, and up to seven more, written at the same places of `out`. */
export function measureFrom(
  columns: F64s,
  stride: i32,
  count: i32,
  measure: i32,
  own: i32,
  from: i32,
  to: i32,
  out: F64s,
): void {
  if (measure === MANHATTAN) measureEights(columns, stride, count, MANHATTAN, own, from, to, out)
  else if (measure === CHEBYSHEV) measureEights(columns, stride, count, CHEBYSHEV, own, from, to, out)
  else measureEights(columns, stride, count, SQUARES, own, from, to, out)
  if (measure !== EUCLIDEAN) return
  for (let place = from; place < to; place += 2) setTwo(out, place, f64x2.sqrt(getTwo(out, place)))
}
