// Squared distances ranked through |p − t|² = |p|² + 2 (|t|²/2 − p·t). The bracket is the "score": lower is nearer.
// Targets are packed by `packTargets` into panels of 8. A panel holds its 8 half squared norms, then the 8
// targets' negated values, column by column.
import { F32s, rowOf, setFour, skip32 } from './arrays'
import { addProduct } from './vectors'

export const PANEL_WIDTH = 8

// @inline
export function panelAt(panels: F32s, columns: i32, panel: i32): F32s {
  return rowOf(panels, (columns + 1) * PANEL_WIDTH, panel)
}

/** How far a squared distance worked out from a score can be off, given |p|² + |t|². */
// @inline
export function scoreTolerance(columns: i32, squaredNorms: f32): f32 {
  return f32(columns + 4) * F32.EPSILON * squaredNorms
}

/** Scores four points against `panelCount` panels. `scores` gets four rows of 8 × `panelCount` values. */
export function scoreFourPoints(
  pointA: F32s,
  pointB: F32s,
  pointC: F32s,
  pointD: F32s,
  columns: i32,
  panels: F32s,
  panelCount: i32,
  scores: F32s,
): void {
  const scoreStride = panelCount * PANEL_WIDTH
  const rowBytes = usize(columns) << 2
  let cursor = panels
  for (let panel = 0; panel < panelCount; panel++) {
    let lowA = v128.load(cursor)
    let highA = v128.load(cursor, 16)
    let lowB = lowA
    let highB = highA
    let lowC = lowA
    let highC = highA
    let lowD = lowA
    let highD = highA
    cursor = skip32(cursor, PANEL_WIDTH)
    for (let offset: usize = 0; offset < rowBytes; offset += 4) {
      const low = v128.load(cursor)
      const high = v128.load(cursor, 16)
      const a = v128.load32_splat(pointA + offset)
      lowA = addProduct(lowA, a, low)
      highA = addProduct(highA, a, high)
      const b = v128.load32_splat(pointB + offset)
      lowB = addProduct(lowB, b, low)
      highB = addProduct(highB, b, high)
      const c = v128.load32_splat(pointC + offset)
      lowC = addProduct(lowC, c, low)
      highC = addProduct(highC, c, high)
      const d = v128.load32_splat(pointD + offset)
      lowD = addProduct(lowD, d, low)
      highD = addProduct(highD, d, high)
      cursor = skip32(cursor, PANEL_WIDTH)
    }
    const out = skip32(scores, panel * PANEL_WIDTH)
    storeEight(out, 0, lowA, highA)
    storeEight(out, scoreStride, lowB, highB)
    storeEight(out, 2 * scoreStride, lowC, highC)
    storeEight(out, 3 * scoreStride, lowD, highD)
  }
}

// @inline
export function storeEight(array: F32s, index: i32, low: v128, high: v128): void {
  setFour(array, index, low)
  setFour(array, index + 4, high)
}
