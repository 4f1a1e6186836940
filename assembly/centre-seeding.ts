import { F32s, F64s, getF32, rowOf, setF32, skip32, skip64 } from './lib/arrays'
import { PANEL_WIDTH, panelAt, scoreFourPoints } from './lib/distance-tile'
import { ownScratch } from './lib/thread'
import { addProduct, squaredDistancesToFour, widenHigh, widenLow } from './lib/vectors'

// A squared distance below this share of the point's squared norm has lost too many digits in its score.
const LEAST_SHARE: f32 = 1.0 / 16

/**
 * For each of `width` candidate centres (a multiple of 4), each point's weighted squared distance to its nearest
 * centre were that candidate added. `trials` has `width` items a point, and `potentials` their sums for each chunk.
 * `grain` is a multiple of 4, and `scratch` has 8 × `grain` items a thread.
 */
export function tryCandidates(
  from: i32,
  to: i32,
  grain: i32,
  points: F32s,
  columns: i32,
  stride: i32,
  norms: F32s,
  candidates: F32s,
  panels: F32s,
  width: i32,
  weights: F32s,
  nearest: F32s,
  trials: F32s,
  potentials: F64s,
  scratch: F32s,
): void {
  const scores = ownScratch(scratch, PANEL_WIDTH * grain)
  for (let group = 0; group < width; group += 4) {
    const lane = group % PANEL_WIDTH
    for (let row = from; lane === 0 && row < to; row += 4) {
      const first = rowOf(points, stride, row)
      const panel = panelAt(panels, columns, group / PANEL_WIDTH)
      const out = rowOf(scores, PANEL_WIDTH, row - from)
      scoreFourPoints(
        first,
        rowOf(first, stride, 1),
        rowOf(first, stride, 2),
        rowOf(first, stride, 3),
        columns,
        panel,
        1,
        out,
      )
    }
    let low = f64x2.splat(0)
    let high = low
    const two = f32x4.splat(2)
    const share = f32x4.splat(LEAST_SHARE)
    let own = skip32(scores, lane)
    let trial = skip32(trials, from * width + group)
    for (let row = from; row < to; row++) {
      const norm = f32x4.splat(getF32(norms, row))
      let distances = addProduct(norm, two, v128.load(own))
      if (v128.any_true(f32x4.lt(distances, f32x4.mul(norm, share))))
        distances = squaredDistancesToFour(
          rowOf(points, stride, row),
          rowOf(candidates, stride, group),
          stride,
        )
      const least = f32x4.pmin(
        f32x4.mul(distances, f32x4.splat(getF32(weights, row))),
        f32x4.splat(getF32(nearest, row)),
      )
      v128.store(trial, least)
      own = skip32(own, PANEL_WIDTH)
      trial = skip32(trial, width)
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
