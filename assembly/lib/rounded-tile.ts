// Lower bounds on distances, from rows rounded to 16-bit integers, which multiply at twice the rate of float32.
// A row is scaled, drawn back onto a ball if it lies outside, and rounded. Drawing back never lengthens a distance, and
// rounding moves a row by at most √columns / 2. As in lib/distance-tile, a score is |t|²/2 − p·t, and a panel has 8 half
// squared norms and then its 8 targets' negated values, here two columns to a word.
import { F32s, getF32, getFour, I32s, skip32 } from './arrays'
import { PANEL_WIDTH, storeEight } from './distance-tile'

/** A score is at most 1.5 times its square, which int32 holds. */
const BALL_RADIUS: f64 = 32_000

/** Writes `pairs` words, `step` words apart, and returns their squared norm. */
export function roundRow(row: F32s, pairs: i32, scale: f64, words: I32s, step: i32): i32 {
  let squares: f64 = 0
  for (let column = 0; column < 2 * pairs; column++) squares += f64(getF32(row, column)) * getF32(row, column)
  const factor = copysign(min(abs(scale), BALL_RADIUS / sqrt(squares)), scale)
  let norm = 0
  for (let column = 0; column < 2 * pairs; column++) {
    const whole = i32(nearest(factor * getF32(row, column)))
    store<i16>(skip32(words, (column >> 1) * step) + 2 * (column & 1), whole)
    norm += whole * whole
  }
  return norm
}

/** The highest score of a target whose squared distance in float32 is within `reach`, for a point of that rounded `norm`. */
export function scoreLimit(reach: f32, norm: i32, columns: i32, scale: f64): i32 {
  const terms = f64(columns + 4)
  const exactReach = f64(reach) * (1 + terms * F32.EPSILON) + terms * F32.MIN_VALUE
  const distance = sqrt(exactReach) * scale + sqrt(terms)
  const limit = (distance * distance - norm) / 2 + 1
  return limit < I32.MAX_VALUE ? i32(limit) : I32.MAX_VALUE
}

// @inline
function addPairs(sums: v128, point: v128, targets: v128): v128 {
  return i32x4.add(sums, i32x4.dot_i16x8_s(point, targets))
}

/** `points` has four points' words in turn. `scores` gets a row of 8 × `panelCount` for each. */
export function scoreFourRounded(
  points: I32s,
  pairs: i32,
  panels: I32s,
  panelCount: i32,
  scores: I32s,
): void {
  const width = panelCount * PANEL_WIDTH
  const end = skip32(points, 4 * pairs)
  for (let place = 0; place < width; place += PANEL_WIDTH) {
    let lowA = getFour(panels, 0)
    let highA = getFour(panels, 4)
    let lowB = lowA
    let highB = highA
    let lowC = lowA
    let highC = highA
    let lowD = lowA
    let highD = highA
    for (let words = points; words < end; words += 16) {
      panels = skip32(panels, PANEL_WIDTH)
      const low = v128.load(panels)
      const high = v128.load(panels, 16)
      let point = v128.load32_splat(words)
      lowA = addPairs(lowA, point, low)
      highA = addPairs(highA, point, high)
      point = v128.load32_splat(words, 4)
      lowB = addPairs(lowB, point, low)
      highB = addPairs(highB, point, high)
      point = v128.load32_splat(words, 8)
      lowC = addPairs(lowC, point, low)
      highC = addPairs(highC, point, high)
      point = v128.load32_splat(words, 12)
      lowD = addPairs(lowD, point, low)
      highD = addPairs(highD, point, high)
    }
    panels = skip32(panels, PANEL_WIDTH)
    storeEight(scores, place, lowA, highA)
    storeEight(scores, place + width, lowB, highB)
    storeEight(scores, place + 2 * width, lowC, highC)
    storeEight(scores, place + 3 * width, lowD, highD)
  }
}
