// Losses over a batch of a network's outputs, in float64. Row i of the batch is row `rows[i]` of the targets.
// Each writes the rows' `losses`, and as `deltas` the slope of each loss along the outputs, times `share`.
import { F32s, F64s, getF32, getF64, getI32, I32s, rowOf, setF32, setF64, skip64 } from './lib/arrays'
import { SMALLEST_FACTOR } from './lib/flush'

// @inline
function setDelta(deltas: F32s, index: i32, value: f64): void {
  setF32(deltas, index, abs(value) < SMALLEST_FACTOR ? 0 : f32(value))
}

function softmax(scores: F32s, count: i32, probabilities: F64s): void {
  let largest = getF32(scores, 0)
  for (let index = 1; index < count; index++) largest = max(largest, getF32(scores, index))
  let total: f64 = 0
  for (let index = 0; index < count; index++) {
    const weight = Math.exp(f64(getF32(scores, index)) - f64(largest))
    setF64(probabilities, index, weight)
    total += weight
  }
  for (let index = 0; index < count; index++)
    setF64(probabilities, index, getF64(probabilities, index) / total)
}

function logisticPair(score: f64, probabilities: F64s): void {
  const odds = Math.exp(-abs(score))
  const likelier = i32(score > 0)
  setF64(probabilities, likelier, 1 / (1 + odds))
  setF64(probabilities, 1 - likelier, odds / (1 + odds))
}

/** Writes `classCount` probabilities a row. Two classes have one output, the log odds of the second. */
export function classProbabilities(
  from: i32,
  to: i32,
  outputs: F32s,
  stride: i32,
  classCount: i32,
  probabilities: F64s,
): void {
  for (let row = from; row < to; row++) {
    const scores = rowOf(outputs, stride, row)
    const out = skip64(probabilities, row * classCount)
    if (classCount === 2) logisticPair(getF32(scores, 0), out)
    else softmax(scores, classCount, out)
  }
}

export function crossEntropyLoss(
  from: i32,
  to: i32,
  probabilities: F64s,
  classCount: i32,
  codes: I32s,
  rows: I32s,
  share: f64,
  losses: F64s,
  deltas: F32s,
  stride: i32,
): void {
  const firstWithOutput = classCount === 2 ? 1 : 0
  for (let row = from; row < to; row++) {
    const given = skip64(probabilities, row * classCount)
    const truth = getI32(codes, getI32(rows, row))
    // scikit-learn's floor, which caps a row's loss at 36.
    setF64(losses, row, -Math.log(max(getF64(given, truth), F64.EPSILON)))
    for (let code = firstWithOutput; code < classCount; code++) {
      const error = getF64(given, code) - (code === truth ? 1.0 : 0.0)
      setDelta(deltas, row * stride + code - firstWithOutput, error * share)
    }
  }
}

/** Huber's loss of the first output, times `gain`: half the squared error up to `bend`, and straight beyond. */
export function errorLoss(
  from: i32,
  to: i32,
  outputs: F32s,
  targets: F64s,
  rows: I32s,
  bend: f64,
  gain: f64,
  share: f64,
  losses: F64s,
  deltas: F32s,
  stride: i32,
): void {
  for (let row = from; row < to; row++) {
    const error = f64(getF32(outputs, row * stride)) - getF64(targets, getI32(rows, row))
    const slope = max(-bend, min(error, bend))
    setF64(losses, row, gain * slope * (error - slope / 2))
    setDelta(deltas, row * stride, gain * slope * share)
  }
}
