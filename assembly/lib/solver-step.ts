import { F32s, F64s, getFour, setF64, setFour } from './arrays'
import { flushed, SMALLEST_FACTOR } from './flush'
import { addProduct, sumOfLanes } from './vectors'

// As numbered in src/compute/optimisers.ts. Adam without momentum is RMSprop.
export const ADAM = 0
const MOMENTUM = 1
const NESTEROV = 2
const ADAGRAD = 3

/**
 * One step on items `from` to `to`, both multiples of 4. The first `weightCount` items are weights: their gradients
 * gain `decay` × weight, they are multiplied by `shrink`, and each chunk of `grain` items writes the sum of their new
 * squares to `squares`. That sum is NaN if anything has overflowed. With momentum, `means` holds the velocities.
 */
// @inline
export function stepItems(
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
  const meanGain = f32x4.splat(f32(1 - beta1))
  const squareGain = f32x4.splat(f32(1 - beta2))
  const momenta = f32x4.splat(f32(beta1))
  const least = f32x4.splat(SMALLEST_FACTOR)
  const leastSquare = f32x4.mul(least, least)
  const decays = f32x4.splat(decay)
  const shrinks = f32x4.splat(shrink)
  const rates = f32x4.splat(rate)
  const epsilons = f32x4.splat(epsilon)
  let sum = f32x4.splat(0)
  for (let index = from; index < to; index += 4) {
    const isWeight = index < weightCount
    let value = getFour(values, index)
    let gradient = getFour(gradients, index)
    if (isWeight) {
      gradient = addProduct(gradient, decays, value)
      if (shrink !== 1) value = f32x4.mul(value, shrinks)
    }
    gradient = flushed(gradient, least)
    let mean = getFour(means, index)
    let square = getFour(meanSquares, index)
    let step = f32x4.mul(rates, gradient)
    if (rule === MOMENTUM || rule === NESTEROV) {
      mean = flushed(addProduct(step, momenta, mean), least)
      step = rule === NESTEROV ? addProduct(step, momenta, mean) : mean
    } else {
      mean = flushed(addProduct(mean, meanGain, f32x4.sub(gradient, mean)), least)
      const latest = f32x4.mul(gradient, gradient)
      square = addProduct(square, squareGain, rule === ADAGRAD ? latest : f32x4.sub(latest, square))
      // The floor keeps it normal. `pmax` lets NaN through.
      square = f32x4.pmax(square, leastSquare)
      step = f32x4.div(f32x4.mul(rates, mean), f32x4.add(f32x4.sqrt(square), epsilons))
    }
    value = flushed(f32x4.sub(value, step), least)
    setFour(means, index, mean)
    setFour(meanSquares, index, square)
    setFour(values, index, value)
    // An infinite square would freeze its weight unnoticed, but ∞ − ∞ is NaN.
    let term = f32x4.sub(square, square)
    if (isWeight) term = addProduct(term, value, value)
    sum = f32x4.add(sum, term)
  }
  setF64(squares, from / grain, sumOfLanes(sum))
}
