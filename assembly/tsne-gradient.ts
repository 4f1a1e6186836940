// t-SNE's attraction along links, its cost, and the descent step. Positions, forces, velocities and gains are
// pairs (lib/pairs), padded to an even number of points. Links are as src/compute/affinities.ts describes.
import { F32s, F64s, getFour, getI32, I32s, setF32, setF64, setFour, skip32, skip64 } from './lib/arrays'
import { plusSquares, twoPairs } from './lib/pairs'
import { addProduct, sumOfLanes } from './lib/vectors'

const GAIN_RISE: f32 = 0.2
const GAIN_FALL: f32 = 0.8
const LEAST_GAIN: f32 = 0.01

// V8 rebuilds a literal vector at every turn of a loop, but keeps one that was loaded in a register.
const CONSTANTS = memory.data<f32>([1, 0.70710678, 0.69314718, 2, 0.66666667, 0.4])

/** x, x, y, y for the two points that `others` starts with. */
// @inline
function twoLinked(positions: F32s, others: I32s): v128 {
  const first = v128.load64_zero(skip64(positions, load<i32>(others)))
  const second = v128.load64_zero(skip64(positions, load<i32>(others, 4)))
  return v128.shuffle<f32>(first, second, 0, 4, 1, 5)
}

// @inline
function gapsInX(x: v128, low: v128, high: v128): v128 {
  return f32x4.sub(x, v128.shuffle<f64>(low, high, 0, 2))
}

// @inline
function gapsInY(y: v128, low: v128, high: v128): v128 {
  return f32x4.sub(y, v128.shuffle<f64>(low, high, 1, 3))
}

/** Writes Σ p (yᵢ − yⱼ) / (1 + d²) for each point. */
export function attractPoints(
  from: i32,
  to: i32,
  positions: F32s,
  starts: I32s,
  others: I32s,
  weights: F32s,
  forces: F32s,
): void {
  const one = v128.load32_splat(CONSTANTS)
  for (let point = from; point < to; point++) {
    const x = v128.load32_splat(skip64(positions, point))
    const y = v128.load32_splat(skip64(positions, point), 4)
    let forceX = f32x4.splat(0)
    let forceY = forceX
    for (let link = getI32(starts, point), end = getI32(starts, point + 1); link < end; link += 4) {
      const low = twoLinked(positions, skip32(others, link))
      const high = twoLinked(positions, skip32(others + 8, link))
      const dx = gapsInX(x, low, high)
      const dy = gapsInY(y, low, high)
      const strength = f32x4.div(getFour(weights, link), plusSquares(one, dx, dy))
      forceX = addProduct(forceX, strength, dx)
      forceY = addProduct(forceY, strength, dy)
    }
    setF32(forces, 2 * point, sumOfLanes(forceX))
    setF32(forces, 2 * point + 1, sumOfLanes(forceY))
  }
}

/** Writes Σ p log(1 + d²) for each point. */
export function linkCosts(
  from: i32,
  to: i32,
  positions: F32s,
  starts: I32s,
  others: I32s,
  weights: F32s,
  costs: F64s,
): void {
  const one = v128.load32_splat(CONSTANTS)
  const rootHalf = v128.load32_splat(CONSTANTS, 4)
  const logTwo = v128.load32_splat(CONSTANTS, 8)
  const linear = v128.load32_splat(CONSTANTS, 12)
  const cubic = v128.load32_splat(CONSTANTS, 16)
  const quintic = v128.load32_splat(CONSTANTS, 20)
  for (let point = from; point < to; point++) {
    const x = v128.load32_splat(skip64(positions, point))
    const y = v128.load32_splat(skip64(positions, point), 4)
    let sum = f32x4.splat(0)
    for (let link = getI32(starts, point), end = getI32(starts, point + 1); link < end; link += 4) {
      const low = twoLinked(positions, skip32(others, link))
      const high = twoLinked(positions, skip32(others + 8, link))
      const value = plusSquares(one, gapsInX(x, low, high), gapsInY(y, low, high))
      // value = 2ᵉ m with m near 1, and log m = 2 atanh((m − 1) / (m + 1)): three terms are good to 2e-6.
      const exponent = i32x4.shr_s(i32x4.sub(value, rootHalf), 23)
      const mantissa = i32x4.sub(value, i32x4.shl(exponent, 23))
      const ratio = f32x4.div(f32x4.sub(mantissa, one), f32x4.add(mantissa, one))
      const squared = f32x4.mul(ratio, ratio)
      const series = addProduct(linear, squared, addProduct(cubic, squared, quintic))
      const whole = f32x4.mul(f32x4.convert_i32x4_s(exponent), logTwo)
      sum = addProduct(sum, getFour(weights, link), addProduct(whole, ratio, series))
    }
    setF64(costs, point, sumOfLanes(sum))
  }
}

/**
 * One step of descent with momentum and a gain for each coordinate (R. Jacobs, 1988), for points `from` (even)
 * to `to`. The gradient is `pull` × attraction − `push` × repulsion, where `slots` says which repulsion is whose;
 * times its gain, it is left in `gradient`. Every point also shifts by −`centre`, where float32 is finest.
 */
export function descendPoints(
  from: i32,
  to: i32,
  attraction: F32s,
  pull: f32,
  repulsion: F32s,
  slots: I32s,
  push: f32,
  momentum: f32,
  learningRate: f32,
  centreX: f32,
  centreY: f32,
  gradient: F32s,
  gains: F32s,
  velocities: F32s,
  positions: F32s,
): void {
  const centre = f32x4(centreX, centreY, centreX, centreY)
  for (let point = from; point < to; point += 2) {
    const at = 2 * point
    const pushed = f32x4.mul(
      f32x4.splat(push),
      twoPairs(repulsion, getI32(slots, point), getI32(slots, point + 1)),
    )
    const slope = f32x4.sub(f32x4.mul(f32x4.splat(pull), getFour(attraction, at)), pushed)
    const velocity = getFour(velocities, at)
    const goingDownhill = f32x4.lt(f32x4.mul(velocity, slope), f32x4.splat(0))
    const risen = f32x4.add(getFour(gains, at), f32x4.splat(GAIN_RISE))
    const fallen = f32x4.pmax(f32x4.mul(getFour(gains, at), f32x4.splat(GAIN_FALL)), f32x4.splat(LEAST_GAIN))
    const gain = v128.bitselect(risen, fallen, goingDownhill)
    const gained = f32x4.mul(gain, slope)
    const step = addProduct(f32x4.mul(f32x4.splat(momentum), velocity), f32x4.splat(-learningRate), gained)
    setFour(gradient, at, gained)
    setFour(gains, at, gain)
    setFour(velocities, at, step)
    setFour(positions, at, f32x4.add(f32x4.sub(getFour(positions, at), centre), step))
  }
}
