// The loss and gradient of a generalised linear model, in one pass over blocks of rows that stay in the cache.
// The data is float64 by column, with both sides padded to multiples of 4. Outputs are padded to a multiple of 2.
import { F32s, F64s, getF64, setF64, skip64 } from './lib/arrays'
import { addDoubleProduct, getTwo, setTwo, sumOfTwo } from './lib/doubles'
import { logitLoss, negativeBinomialLoss, poissonLoss, softmaxLoss } from './lib/likelihoods'
import { ownScratch } from './lib/thread'

// The same as in src/compute/linear-loss.ts.
const BLOCK_ROWS = 256
const SCORE_STEP = BLOCK_ROWS + 8
const LOGIT = 0
const SOFTMAX = 1
const POISSON = 2

// @inline
function twoProducts(a: v128, x: v128, b: v128, y: v128): v128 {
  return addDoubleProduct(f64x2.mul(a, x), b, y)
}

/** Adds four columns' part to the scores of two outputs, whose coefficients are `width` apart. */
function addScores(columns: F64s, step: i32, rows: i32, coefficients: F64s, width: i32, scores: F64s): void {
  const others = skip64(coefficients, width)
  const a0 = v128.load64_splat(coefficients)
  const a1 = v128.load64_splat(coefficients, 8)
  const a2 = v128.load64_splat(coefficients, 16)
  const a3 = v128.load64_splat(coefficients, 24)
  const b0 = v128.load64_splat(others)
  const b1 = v128.load64_splat(others, 8)
  const b2 = v128.load64_splat(others, 16)
  const b3 = v128.load64_splat(others, 24)
  const second = skip64(columns, step)
  const third = skip64(second, step)
  const fourth = skip64(third, step)
  for (let row = 0; row < rows; row += 2) {
    const x0 = getTwo(columns, row)
    const x1 = getTwo(second, row)
    const x2 = getTwo(third, row)
    const x3 = getTwo(fourth, row)
    const here = skip64(scores, row)
    const a = f64x2.add(twoProducts(a0, x0, a1, x1), twoProducts(a2, x2, a3, x3))
    v128.store(here, f64x2.add(v128.load(here), a))
    const b = f64x2.add(twoProducts(b0, x0, b1, x1), twoProducts(b2, x2, b3, x3))
    v128.store(here, f64x2.add(v128.load(here, SCORE_STEP * 8), b), SCORE_STEP * 8)
  }
}

// @inline
function addSums(out: F64s, index: i32, first: v128, second: v128): void {
  setTwo(out, index, f64x2.add(getTwo(out, index), f64x2(sumOfTwo(first), sumOfTwo(second))))
}

/** Adds the products of four columns with the slopes of two outputs to the gradient. */
function addGradient(columns: F64s, step: i32, rows: i32, slopes: F64s, gradient: F64s, width: i32): void {
  let a0 = f64x2.splat(0)
  let a1 = a0
  let a2 = a0
  let a3 = a0
  let b0 = a0
  let b1 = a0
  let b2 = a0
  let b3 = a0
  const second = skip64(columns, step)
  const third = skip64(second, step)
  const fourth = skip64(third, step)
  for (let row = 0; row < rows; row += 2) {
    const a = getTwo(slopes, row)
    const b = v128.load(skip64(slopes, row), SCORE_STEP * 8)
    const x0 = getTwo(columns, row)
    a0 = addDoubleProduct(a0, a, x0)
    b0 = addDoubleProduct(b0, b, x0)
    const x1 = getTwo(second, row)
    a1 = addDoubleProduct(a1, a, x1)
    b1 = addDoubleProduct(b1, b, x1)
    const x2 = getTwo(third, row)
    a2 = addDoubleProduct(a2, a, x2)
    b2 = addDoubleProduct(b2, b, x2)
    const x3 = getTwo(fourth, row)
    a3 = addDoubleProduct(a3, a, x3)
    b3 = addDoubleProduct(b3, b, x3)
  }
  addSums(gradient, 0, a0, a1)
  addSums(gradient, 2, a2, a3)
  addSums(gradient, width, b0, b1)
  addSums(gradient, width + 2, b2, b3)
}

// @inline
function rowLoss(
  likelihood: i32,
  scores: F64s,
  step: i32,
  outputs: i32,
  target: f64,
  weight: f64,
  shape: f64,
  shapeSlope: F64s,
): f64 {
  if (likelihood === SOFTMAX) return softmaxLoss(scores, step, outputs, i32(target), weight)
  if (likelihood === LOGIT) return logitLoss(scores, target, weight)
  if (likelihood === POISSON) return poissonLoss(scores, target, weight)
  return negativeBinomialLoss(scores, target, weight, shape, shapeSlope)
}

/** Turns scores, an output's `rows` at a time, into their slopes. Each chunk writes the first two items of a share. */
export function linearLossSlopes(
  from: i32,
  to: i32,
  grain: i32,
  scores: F64s,
  rows: i32,
  outputs: i32,
  targets: F64s,
  weights: F64s,
  likelihood: i32,
  shape: f64,
  shares: F64s,
): void {
  const share = skip64(shares, 2 * (from / grain))
  setF64(share, 1, 0)
  let loss: f64 = 0
  for (let row = from; row < to; row++) {
    const weight = getF64(weights, row)
    loss +=
      weight *
      rowLoss(
        likelihood,
        skip64(scores, row),
        rows,
        outputs,
        getF64(targets, row),
        weight,
        shape,
        skip64(share, 1),
      )
  }
  setF64(share, 0, loss)
}

/**
 * Rows count from `firstRow`. Each chunk of `grain` writes its own part of `shares`: the weighted loss, the slope along
 * log `shape` (for the negative binomial), then the gradient, laid out like `coefficients` in rows of `width`.
 */
export function linearLossShares(
  from: i32,
  to: i32,
  firstRow: i32,
  grain: i32,
  data: F64s,
  columnStep: i32,
  width: i32,
  targets: F64s,
  weights: F64s,
  likelihood: i32,
  shape: f64,
  coefficients: F64s,
  outputs: i32,
  scratch: F32s,
  shares: F64s,
): void {
  const padded = (outputs + 1) & ~1
  const scores = ownScratch(scratch, 2 * padded * SCORE_STEP)
  const share = skip64(shares, (from / grain) * (2 + padded * width))
  const gradient = skip64(share, 2)
  for (let at = 0; at < 2 + padded * width; at += 2) setTwo(share, at, f64x2.splat(0))
  let loss: f64 = 0
  for (let start = firstRow + from; start < firstRow + to; start += BLOCK_ROWS) {
    const rows = min(BLOCK_ROWS, firstRow + to - start)
    for (let output = 0; output < padded; output++) {
      for (let row = 0; row < rows; row += 2) setTwo(scores, output * SCORE_STEP + row, f64x2.splat(0))
    }
    for (let column = 0; column < width; column += 4) {
      const columns = skip64(data, column * columnStep + start)
      for (let output = 0; output < padded; output += 2) {
        const own = skip64(coefficients, output * width + column)
        addScores(columns, columnStep, rows, own, width, skip64(scores, output * SCORE_STEP))
      }
    }
    for (let row = 0; row < rows; row++) {
      const target = getF64(targets, start + row)
      const weight = getF64(weights, start + row)
      loss +=
        weight *
        rowLoss(likelihood, skip64(scores, row), SCORE_STEP, outputs, target, weight, shape, skip64(share, 1))
    }
    for (let column = 0; column < width; column += 4) {
      const columns = skip64(data, column * columnStep + start)
      for (let output = 0; output < padded; output += 2) {
        const own = skip64(gradient, output * width + column)
        addGradient(columns, columnStep, rows, skip64(scores, output * SCORE_STEP), own, width)
      }
    }
  }
  setF64(share, 0, loss)
}
