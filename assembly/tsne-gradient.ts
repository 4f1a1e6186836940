// t-SNE's attraction along links, its cost, and the descent step. Positions, forces, velocities and gains are laid out
// as in lib/map-points, padded to an even number of points. Links are as src/compute/links.ts describes, and
// u = 1 / (1 + d² / ν) as in repulsion.ts.
import { F32s, F64s, getFour, getI32, I32s, setF32, setF64, setFour, skip32 } from './lib/arrays'
import { depthsOf, firsts, interleaved, plusSquares, pointAt, seconds, twoPairs } from './lib/map-points'
import { logOfFour } from './lib/vector-log'
import { addProduct, sumOfLanes } from './lib/vectors'

const GAIN_RISE: f32 = 0.2
const GAIN_FALL: f32 = 0.8
const LEAST_GAIN: f32 = 0.01

// V8 rebuilds a literal vector at every turn of a loop, but keeps one that was loaded in a register.
const FREEDOMS = memory.data<f32>([1, 2])

/** Goes through one point's links, and writes either its cost or the force on it. */
// @inline
function followLinks(
  point: i32,
  positions: F32s,
  isDeep: bool,
  starts: I32s,
  others: I32s,
  weights: F32s,
  wantsCost: bool,
  out: usize,
): void {
  const freedom = v128.load32_splat(skip32(FREEDOMS, i32(isDeep)))
  const own = pointAt(positions, point, isDeep)
  const x = v128.load32_splat(own)
  const y = v128.load32_splat(own, 4)
  const z = isDeep ? v128.load32_splat(own, 8) : y
  let cost = f32x4.splat(0)
  let forceX = cost
  let forceY = cost
  let forceZ = cost
  for (let link = getI32(starts, point), end = getI32(starts, point + 1); link < end; link += 4) {
    const four = skip32(others, link)
    const a = pointAt(positions, load<i32>(four), isDeep)
    const b = pointAt(positions, load<i32>(four, 4), isDeep)
    const c = pointAt(positions, load<i32>(four, 8), isDeep)
    const d = pointAt(positions, load<i32>(four, 12), isDeep)
    const low = interleaved(a, b)
    const high = interleaved(c, d)
    const dx = f32x4.sub(x, firsts(low, high))
    const dy = f32x4.sub(y, seconds(low, high))
    const dz = isDeep ? f32x4.sub(z, depthsOf(a, b, c, d)) : dy
    const spread = plusSquares(freedom, dx, dy, dz, isDeep)
    if (wantsCost) {
      cost = addProduct(cost, getFour(weights, link), logOfFour(isDeep ? f32x4.div(spread, freedom) : spread))
    } else {
      const strength = f32x4.div(getFour(weights, link), spread)
      forceX = addProduct(forceX, strength, dx)
      forceY = addProduct(forceY, strength, dy)
      if (isDeep) forceZ = addProduct(forceZ, strength, dz)
    }
  }
  if (wantsCost) return setF64(out, point, (isDeep ? 1.5 : 1) * f64(sumOfLanes(cost)))
  const force = pointAt(out, point, isDeep)
  const scale = f32x4.extract_lane(freedom, 0)
  setF32(force, 0, scale * sumOfLanes(forceX))
  setF32(force, 1, scale * sumOfLanes(forceY))
  if (isDeep) setF32(force, 2, scale * sumOfLanes(forceZ))
}

/** Writes Σ p u (yᵢ − yⱼ) for each point. */
export function attractPoints(
  from: i32,
  to: i32,
  positions: F32s,
  isDeep: bool,
  starts: I32s,
  others: I32s,
  weights: F32s,
  forces: F32s,
): void {
  for (let point = from; point < to; point++) {
    if (isDeep) followLinks(point, positions, true, starts, others, weights, false, forces)
    else followLinks(point, positions, false, starts, others, weights, false, forces)
  }
}

/** Writes −Σ p log k for each point. */
export function linkCosts(
  from: i32,
  to: i32,
  positions: F32s,
  isDeep: bool,
  starts: I32s,
  others: I32s,
  weights: F32s,
  costs: F64s,
): void {
  for (let point = from; point < to; point++) {
    if (isDeep) followLinks(point, positions, true, starts, others, weights, true, costs)
    else followLinks(point, positions, false, starts, others, weights, true, costs)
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
  centreZ: f32,
  isDeep: bool,
  gradient: F32s,
  gains: F32s,
  velocities: F32s,
  positions: F32s,
): void {
  const centre = isDeep ? f32x4(centreX, centreY, centreZ, 0) : f32x4(centreX, centreY, centreX, centreY)
  for (let point = from; point < to; point += isDeep ? 1 : 2) {
    const at = isDeep ? 4 * point : 2 * point
    const slot = getI32(slots, point)
    const repelled = isDeep
      ? getFour(repulsion, 4 * slot)
      : twoPairs(repulsion, slot, getI32(slots, point + 1))
    const pushed = f32x4.mul(f32x4.splat(push), repelled)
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
