// What a network does between its matrix products. Matrices of one layer share a stride.
import { F32s, getFour, getI32, I32s, rowOf, setF32, setFour } from './lib/arrays'
import { exponentialPlus } from './lib/exponential'
import { flushed, SMALLEST_FACTOR } from './lib/flush'
import { addProduct } from './lib/vectors'

// As numbered in src/compute/network-pass.ts.
const RELU = 1
const TANH = 2
const LOGISTIC = 3
const GELU = 4

// @inline
function activated(activation: i32, x: v128): v128 {
  if (activation === RELU) return f32x4.pmax(x, f32x4.splat(0))
  if (activation === LOGISTIC) return f32x4.div(f32x4.splat(1), exponentialPlus(f32x4.neg(x), 1))
  if (activation !== TANH) return x
  const grown = exponentialPlus(f32x4.add(x, x), -1)
  return f32x4.div(grown, f32x4.add(grown, f32x4.splat(2)))
}

/** The activation's slope, from its result. GELU's cannot be found that way, so `y` is the slope that was kept. */
// @inline
function slopeAt(activation: i32, y: v128): v128 {
  const one = f32x4.splat(1)
  if (activation === RELU) return v128.and(one, f32x4.gt(y, f32x4.splat(0)))
  if (activation === LOGISTIC) return f32x4.mul(y, f32x4.sub(one, y))
  if (activation === TANH) return f32x4.sub(one, f32x4.mul(y, y))
  return activation === GELU ? y : one
}

/** Row i of `batch` becomes row `rows[i]` of `data`. */
export function gatherBatch(from: i32, to: i32, data: F32s, stride: i32, rows: I32s, batch: F32s): void {
  // Four rows at once keep more cache misses in flight. A short group repeats its last row.
  for (let index = from; index < to; index += 4) {
    const second = min(index + 1, to - 1)
    const third = min(index + 2, to - 1)
    const fourth = min(index + 3, to - 1)
    const rowA = rowOf(data, stride, getI32(rows, index))
    const rowB = rowOf(data, stride, getI32(rows, second))
    const rowC = rowOf(data, stride, getI32(rows, third))
    const rowD = rowOf(data, stride, getI32(rows, fourth))
    for (let column = 0; column < stride; column += 4) {
      setFour(batch, index * stride + column, getFour(rowA, column))
      setFour(batch, second * stride + column, getFour(rowB, column))
      setFour(batch, third * stride + column, getFour(rowC, column))
      setFour(batch, fourth * stride + column, getFour(rowD, column))
    }
  }
}

/** Adds the biases to each row and applies the activation, in place. */
export function activateRows(
  from: i32,
  to: i32,
  values: F32s,
  columns: i32,
  stride: i32,
  biases: F32s,
  activation: i32,
): void {
  for (let index = from; index < to; index++) {
    const row = rowOf(values, stride, index)
    for (let column = 0; column < stride; column += 4) {
      setFour(row, column, activated(activation, f32x4.add(getFour(row, column), getFour(biases, column))))
    }
    // The logistic function of zero is not zero.
    for (let padding = columns; padding < stride; padding++) setF32(row, padding, 0)
  }
}

// GELU in its tanh form is x σ(ax + bx³), with a = 2√(2/π) and b = 0.044715a.
const GELU_LINEAR: f32 = 1.5957691216
const GELU_CUBIC: f32 = 0.0713548163
// Beyond this it is 0 or x, to within float32.
const GELU_REACH: f32 = 6

/** As `activateRows`, with any activation, and keeps each value's slope. */
export function activateKeepingSlopes(
  from: i32,
  to: i32,
  values: F32s,
  columns: i32,
  stride: i32,
  biases: F32s,
  activation: i32,
  slopes: F32s,
): void {
  for (let index = from; index < to; index++) {
    const row = rowOf(values, stride, index)
    for (let column = 0; column < stride; column += 4) {
      const x = f32x4.add(getFour(row, column), getFour(biases, column))
      const near = f32x4.pmin(f32x4.pmax(x, f32x4.splat(-GELU_REACH)), f32x4.splat(GELU_REACH))
      const cubic = f32x4.mul(f32x4.splat(GELU_CUBIC), f32x4.mul(near, near))
      const factor = f32x4.add(f32x4.splat(GELU_LINEAR), cubic)
      const isGelu = activation === GELU
      let y = activated(isGelu ? LOGISTIC : activation, isGelu ? f32x4.mul(near, factor) : x)
      let slope = slopeAt(isGelu ? LOGISTIC : activation, y)
      if (isGelu) {
        slope = addProduct(y, f32x4.mul(near, slope), addProduct(factor, f32x4.splat(2), cubic))
        y = f32x4.mul(f32x4.pmax(x, near), y)
      }
      setFour(row, column, y)
      setFour(slopes, index * stride + column, slope)
    }
    for (let padding = columns; padding < stride; padding++) setF32(row, padding, 0)
  }
}

/** C. Wellons's lowbias32, as `mix` in src/compute/dropout.ts. */
// @inline
function mixed(lanes: v128): v128 {
  let bits = i32x4.mul(v128.xor(lanes, i32x4.shr_u(lanes, 16)), i32x4.splat(0x7feb352d))
  bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 15)), i32x4.splat(0x846ca68b))
  return v128.xor(bits, i32x4.shr_u(bits, 16))
}

/** Zeroes the values and slopes that src/compute/dropout.ts drops, and multiplies the others by `gain`. */
export function dropUnits(
  from: i32,
  to: i32,
  values: F32s,
  slopes: F32s,
  columns: i32,
  stride: i32,
  key: i32,
  threshold: i32,
  gain: f32,
): void {
  for (let row = from; row < to; row++) {
    for (let column = 0; column < stride; column += 4) {
      const places = i32x4.add(i32x4.splat(row * columns + column), i32x4(0, 1, 2, 3))
      const draws = i32x4.shr_u(mixed(v128.xor(mixed(places), i32x4.splat(key))), 8)
      const gains = v128.and(f32x4.splat(gain), i32x4.ge_s(draws, i32x4.splat(threshold)))
      const index = row * stride + column
      setFour(values, index, f32x4.mul(getFour(values, index), gains))
      setFour(slopes, index, f32x4.mul(getFour(slopes, index), gains))
    }
  }
}

/** Multiplies `deltas` by the slope of the activation that gave `values`. */
export function applySlopes(
  from: i32,
  to: i32,
  values: F32s,
  deltas: F32s,
  stride: i32,
  activation: i32,
): void {
  const least = f32x4.splat(SMALLEST_FACTOR)
  for (let index = from * stride; index < to * stride; index += 4) {
    const slopes = slopeAt(activation, getFour(values, index))
    setFour(deltas, index, flushed(f32x4.mul(getFour(deltas, index), slopes), least))
  }
}

/** Sums columns `from` to `to`, in row order. `from` is a multiple of 4. */
export function sumColumns(from: i32, to: i32, values: F32s, rows: i32, stride: i32, sums: F32s): void {
  for (let column = from; column < to; column += 4) {
    let sum = f32x4.splat(0)
    for (let row = 0; row < rows; row++) sum = f32x4.add(sum, getFour(values, row * stride + column))
    setFour(sums, column, sum)
  }
}
