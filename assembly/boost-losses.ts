// A booster's loss, and its "slopes": a float32 gradient and hessian for each row and output. Scores and slopes hold
// one output after another. `sums` has 1 + 2 × outputs items for each chunk of `grain` rows: the loss, then each
// output's sums of absolute gradients and of hessians.
import { F32s, F64s, getF64, setF64, skip64 } from './lib/arrays'
import { expOfTwo } from './lib/double-exp'
import { getTwo, setTwo, sumOfTwo } from './lib/doubles'

const SQUARED_ERROR = 0
const PINBALL = 1
const POISSON = 2
const GAMMA = 3

// @inline
function setSlopes(slopes: F32s, index: i32, gradient: f64, hessian: f64): void {
  store<f32>(skip64(slopes, index), f32(gradient))
  store<f32>(skip64(slopes, index), f32(hessian), 4)
}

function sumSlopes(from: i32, to: i32, slopes: F32s, sums: F64s): void {
  let sum = f64x2.splat(0)
  for (let row = from; row < to; row++)
    sum = f64x2.add(sum, f64x2.abs(f64x2.promote_low_f32x4(v128.load64_zero(skip64(slopes, row)))))
  v128.store(sums, sum)
}

/** Gradients are multiplied by `stretch`, to bring them within float32. `over` and `under` are the pinball's slopes. */
export function amountSlopes(
  from: i32,
  to: i32,
  grain: i32,
  kind: i32,
  over: f64,
  under: f64,
  stretch: f64,
  targets: F64s,
  isWeighted: bool,
  weights: F64s,
  scores: F64s,
  slopes: F32s,
  sums: F64s,
): void {
  let total: f64 = 0
  for (let row = from; row < to; row++) {
    const weight = isWeighted ? getF64(weights, row) : 1
    const target = getF64(targets, row)
    const score = getF64(scores, row)
    let gradient = score - target
    let hessian: f64 = 1
    let loss: f64 = 0
    if (kind === SQUARED_ERROR) loss = (gradient * gradient) / 2
    else if (kind === PINBALL) {
      gradient = score > target ? over : -under
      loss = gradient * (score - target)
    } else if (kind === POISSON) {
      hessian = Math.exp(score)
      gradient = hessian - target
      loss = hessian - target * score
    } else if (kind === GAMMA) {
      hessian = target * Math.exp(-score)
      gradient = 1 - hessian
      loss = score + hessian
    }
    total += weight * loss
    setSlopes(slopes, row, weight * gradient * stretch, weight * hessian)
  }
  const own = skip64(sums, 3 * (from / grain))
  setF64(own, 0, total)
  sumSlopes(from, to, slopes, skip64(own, 1))
}

/** The sum of weight × log(1 + odds). `weights` may be 0, for none. */
function logsOfSums(from: i32, to: i32, odds: F64s, weights: F64s): f64 {
  let total: f64 = 0
  // Unweighted rows share one logarithm, of a product whose factors are at most 2.
  const run = weights ? 1 : 512
  for (let first = from; first < to; first += run) {
    let product: f64 = 1
    for (let row = first, end = min(first + run, to); row < end; row++) product *= 1 + getF64(odds, row)
    total += (weights ? getF64(weights, first) : 1) * Math.log(product)
  }
  return total
}

/** Log loss for two classes, whose one score is the log odds of the second. */
export function logisticSlopes(
  from: i32,
  to: i32,
  grain: i32,
  targets: F64s,
  isWeighted: bool,
  weights: F64s,
  scores: F64s,
  slopes: F32s,
  sums: F64s,
): void {
  // Two rows at a time. An odd one out is paired with the padding that ends every block, and given no weight.
  // Meanwhile a pair of slopes holds the odds of the less likely class.
  for (let row = from; row < to; row += 2)
    setTwo(slopes, row, expOfTwo(f64x2.neg(f64x2.abs(getTwo(scores, row)))))
  const total = logsOfSums(from, to, slopes, isWeighted ? weights : 0)
  let linear = f64x2.splat(0)
  const one = f64x2.splat(1)
  for (let row = from; row < to; row += 2) {
    const given = isWeighted ? getTwo(weights, row) : one
    const weight = row + 1 < to ? given : f64x2.replace_lane(given, 1, 0)
    const sign = f64x2.sub(one, f64x2.add(getTwo(targets, row), getTwo(targets, row)))
    const wrongness = f64x2.mul(sign, getTwo(scores, row))
    const isWrong = f64x2.gt(wrongness, f64x2.splat(0))
    const likelier = f64x2.div(one, f64x2.add(one, getTwo(slopes, row)))
    const rarer = f64x2.mul(likelier, getTwo(slopes, row))
    const gradients = f32x4.demote_f64x2_zero(
      f64x2.mul(f64x2.mul(weight, sign), v128.bitselect(likelier, rarer, isWrong)),
    )
    const hessians = f32x4.demote_f64x2_zero(f64x2.mul(weight, f64x2.mul(likelier, rarer)))
    setTwo(slopes, row, v128.shuffle<f32>(gradients, hessians, 0, 4, 1, 5))
    linear = f64x2.add(linear, f64x2.mul(weight, v128.and(wrongness, isWrong)))
  }
  const own = skip64(sums, 3 * (from / grain))
  setF64(own, 0, total + sumOfTwo(linear))
  sumSlopes(from, to, slopes, skip64(own, 1))
}

/** Log loss with a score for each class. */
export function softmaxSlopes(
  from: i32,
  to: i32,
  grain: i32,
  rowCount: i32,
  outputs: i32,
  targets: F64s,
  isWeighted: bool,
  weights: F64s,
  scores: F64s,
  slopes: F32s,
  sums: F64s,
): void {
  let total: f64 = 0
  const end = outputs * rowCount
  for (let row = from; row < to; row++) {
    const weight = isWeighted ? getF64(weights, row) : 1
    const truth = row + i32(getF64(targets, row)) * rowCount
    let highest = getF64(scores, row)
    for (let at = row; at < end; at += rowCount) highest = max(highest, getF64(scores, at))
    let sum: f64 = 0
    for (let at = row; at < end; at += rowCount) {
      // A pair of slopes has just the room to hold this meanwhile.
      setF64(slopes, at, Math.exp(getF64(scores, at) - highest))
      sum += getF64(slopes, at)
    }
    for (let at = row; at < end; at += rowCount) {
      const share = getF64(slopes, at) / sum
      setSlopes(slopes, at, weight * (share - f64(at === truth)), weight * share * (1 - share))
    }
    total += weight * (Math.log(sum) + highest - getF64(scores, truth))
  }
  const own = skip64(sums, (1 + 2 * outputs) * (from / grain))
  setF64(own, 0, total)
  for (let output = 0; output < outputs; output++)
    sumSlopes(from, to, skip64(slopes, output * rowCount), skip64(own, 1 + 2 * output))
}
