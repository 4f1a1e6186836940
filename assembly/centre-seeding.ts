import { F32s, F64s, getF32, rowOf, setF32, setFour, skip64 } from './lib/arrays'
import { squaredDistancesToFour, widenHigh, widenLow } from './lib/vectors'

/**
 * For each of `width` candidate centres (a multiple of 4), each point's weighted squared distance to its nearest
 * centre were that candidate added. `trials` has `width` items a point, and `potentials` their sums for each chunk.
 */
export function tryCandidates(
  from: i32,
  to: i32,
  grain: i32,
  points: F32s,
  stride: i32,
  candidates: F32s,
  width: i32,
  weights: F32s,
  nearest: F32s,
  trials: F32s,
  potentials: F64s,
): void {
  for (let group = 0; group < width; group += 4) {
    const four = rowOf(candidates, stride, group)
    let low = f64x2.splat(0)
    let high = low
    for (let row = from; row < to; row++) {
      const distances = squaredDistancesToFour(rowOf(points, stride, row), four, stride)
      const least = f32x4.pmin(
        f32x4.mul(distances, f32x4.splat(getF32(weights, row))),
        f32x4.splat(getF32(nearest, row)),
      )
      setFour(trials, row * width + group, least)
      low = f64x2.add(low, widenLow(least))
      high = f64x2.add(high, widenHigh(least))
    }
    const out = skip64(potentials, (from / grain) * width + group)
    v128.store(out, low)
    v128.store(out, high, 16)
  }
}

export function adoptCandidate(
  from: i32,
  to: i32,
  trials: F32s,
  width: i32,
  winner: i32,
  nearest: F32s,
): void {
  for (let row = from; row < to; row++) setF32(nearest, row, getF32(trials, row * width + winner))
}
