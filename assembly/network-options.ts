// What only some networks need, and a first screen does not download: GELU, dropout, the L1 penalty and other solvers.
import { activated, GELU, LOGISTIC, slopeAt } from './lib/activation'
import { F32s, F64s, getFour, rowOf, setF32, setF64, setFour } from './lib/arrays'
import { stepItems } from './lib/solver-step'
import { addProduct, sumOfLanes } from './lib/vectors'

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

/** Adds `pull` × each weight's sign to its gradient. Each chunk of `grain` writes the sum of the weights' sizes. */
export function pullToZero(
  from: i32,
  to: i32,
  values: F32s,
  gradients: F32s,
  pull: f32,
  sizes: F64s,
  grain: i32,
): void {
  const zero = f32x4.splat(0)
  let sum = zero
  for (let index = from; index < to; index += 4) {
    const value = getFour(values, index)
    // A comparison that holds is −1.
    const signs = f32x4.convert_i32x4_s(i32x4.sub(f32x4.lt(value, zero), f32x4.gt(value, zero)))
    setFour(gradients, index, addProduct(getFour(gradients, index), f32x4.splat(pull), signs))
    sum = f32x4.add(sum, f32x4.abs(value))
  }
  setF64(sizes, from / grain, sumOfLanes(sum))
}

/** One step of any solver. */
export function stepParameters(
  from: i32,
  to: i32,
  rule: i32,
  values: F32s,
  gradients: F32s,
  means: F32s,
  meanSquares: F32s,
  weightCount: i32,
  decay: f32,
  shrink: f32,
  rate: f32,
  beta1: f64,
  beta2: f64,
  epsilon: f32,
  squares: F64s,
  grain: i32,
): void {
  stepItems(
    from,
    to,
    rule,
    values,
    gradients,
    means,
    meanSquares,
    weightCount,
    decay,
    shrink,
    rate,
    beta1,
    beta2,
    epsilon,
    squares,
    grain,
  )
}
