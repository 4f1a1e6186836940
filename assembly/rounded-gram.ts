// XᵀX from 16-bit products, a band of rows at a time. Each column of the band is stretched and rounded (lib/stretched),
// and packed twice for lib/rounded-tile: in `fours` as its points, and in `panels`, with no norms, as its targets.
import { F32s, F64s, getF32, getFour, I32s, rowOf, setFour, skip32, skip64 } from './lib/arrays'
import { PANEL_WIDTH, panelAt } from './lib/distance-tile'
import { addDoubleProduct, getTwo, setTwo } from './lib/doubles'
import { scoreFourRounded } from './lib/rounded-tile'
import { findColumnUnits, roundAbreast } from './lib/stretched'
import { ownScratch } from './lib/thread'
import { swapHalves, widenHigh, widenLow } from './lib/vectors'

const PANELS_PER_TILE = 4
const TILE_WIDTH = PANELS_PER_TILE * PANEL_WIDTH

/** Packs columns `from` to `to`, multiples of 4, of the 2 × `pairs` rows at `band`, and writes their units. */
export function roundBand(
  from: i32,
  to: i32,
  band: F32s,
  stride: i32,
  pairs: i32,
  fours: I32s,
  panels: I32s,
  units: F32s,
): void {
  findColumnUnits(skip32(band, from), stride, 2 * pairs, to - from, skip32(units, from))
  for (let column = from; column < to; column += 4) {
    const stretch = f32x4.div(f32x4.splat(1), getFour(units, column))
    const four = rowOf(fours, pairs, column)
    const lanes = skip32(panelAt(panels, pairs, column / PANEL_WIDTH), PANEL_WIDTH + (column % PANEL_WIDTH))
    for (let pair = 0; pair < pairs; pair++) {
      const upper = skip32(band, 2 * pair * stride + column)
      const words = roundAbreast(getFour(upper, 0), getFour(upper, stride), stretch)
      setFour(four, 4 * pair, words)
      setFour(lanes, PANEL_WIDTH * pair, words)
    }
  }
}

/**
 * Adds a packed band's products to the lower triangle of `total`, which has `stride` rows and columns. The range counts
 * tiles of 32 columns, so the longest come first. `scratch` has 4 × 32 items a thread.
 */
export function addRoundedGram(
  from: i32,
  to: i32,
  fours: I32s,
  panels: I32s,
  units: F32s,
  pairs: i32,
  total: F64s,
  stride: i32,
  scratch: F32s,
): void {
  const products = ownScratch(scratch, 4 * TILE_WIDTH)
  for (let tile = from; tile < to; tile++) {
    const first = tile * TILE_WIDTH
    for (let top = first; top < stride; top += 4) {
      const width = min(TILE_WIDTH, top + 4 - first)
      const panelCount = (width + PANEL_WIDTH - 1) / PANEL_WIDTH
      scoreFourRounded(
        rowOf(fours, pairs, top),
        pairs,
        panelAt(panels, pairs, tile * PANELS_PER_TILE),
        panelCount,
        products,
      )
      for (let row = 0; row < 4; row++) {
        const unit = f64x2.splat(getF32(units, top + row))
        const sums = skip64(total, (top + row) * stride + first)
        for (let at = 0; at < width; at += 4) {
          const whole = getFour(products, row * panelCount * PANEL_WIDTH + at)
          const others = getFour(units, first + at)
          const low = f64x2.mul(f64x2.convert_low_i32x4_s(whole), widenLow(others))
          const high = f64x2.mul(f64x2.convert_low_i32x4_s(swapHalves(whole)), widenHigh(others))
          setTwo(sums, at, addDoubleProduct(getTwo(sums, at), unit, low))
          setTwo(sums, at + 2, addDoubleProduct(getTwo(sums, at + 2), unit, high))
        }
      }
    }
  }
}
