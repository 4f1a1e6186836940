// Matrix products from 16-bit integers. The left operand's rows and the right one's columns are each stretched and
// rounded (lib/stretched), and packed in panels for lib/rounded-tile: four abreast on the left, and eight on the right.
// The sums are whole numbers, so they do not depend on how the work is cut up.
import { F32s, getF32, getFour, I32s, rowOf, setF32, setFour, skip32 } from './lib/arrays'
import { PANEL_WIDTH } from './lib/distance-tile'
import { scoreFourRounded } from './lib/rounded-tile'
import { findColumnUnits, roundAbreast, roundInTurn, unitOf } from './lib/stretched'
import { ownScratch } from './lib/thread'
import { setFourColumns } from './lib/transpose'
import { squaredNorm } from './lib/vectors'

// A cache line of a row.
const STRIP = 16

/** The first word of vector `index`. A panel starts with a row of zeros, from which its sums start. */
// @inline
function wordsOf(panels: I32s, abreast: i32, pairs: i32, index: i32): I32s {
  const lane = index & (abreast - 1)
  return skip32(panels, (index - lane) * (pairs + 1) + abreast + lane)
}

// @inline
function fourOrZeros(values: F32s, isPresent: bool): v128 {
  return isPresent ? v128.load(values) : f32x4.splat(0)
}

function roundColumns(
  corner: F32s,
  stride: i32,
  depth: i32,
  width: i32,
  panels: I32s,
  abreast: i32,
  pairs: i32,
  units: F32s,
): void {
  findColumnUnits(corner, stride, depth, width, units)
  // A few rows at a time stay in the nearest cache, whatever the stride.
  for (let top = 0; top < 2 * pairs; top += 32) {
    const bottom = min(top + 32, 2 * pairs)
    for (let column = 0; column < width; column += 4) {
      const stretch = f32x4.div(f32x4.splat(1), getFour(units, column))
      let words = rowOf(wordsOf(panels, abreast, pairs, column), abreast, top >> 1)
      let upper = skip32(corner, top * stride + column)
      for (let row = top; row < bottom; row += 2) {
        const second = fourOrZeros(skip32(upper, stride), row + 1 < depth)
        v128.store(words, roundAbreast(fourOrZeros(upper, row < depth), second, stretch))
        words = skip32(words, abreast)
        upper = skip32(upper, 2 * stride)
      }
    }
  }
}

// @inline
function roundEight(rows: F32s, stride: i32, row: i32, column: i32, units: F32s): v128 {
  const values = skip32(rows, row * stride + column)
  const second = fourOrZeros(skip32(values, 4), column + 4 < stride)
  return roundInTurn(v128.load(values), second, v128.load32_splat(skip32(units, row)))
}

function roundRows(
  corner: F32s,
  stride: i32,
  height: i32,
  panels: I32s,
  abreast: i32,
  pairs: i32,
  units: F32s,
): void {
  for (let top = 0; top < height; top += 4) {
    const rows = rowOf(corner, stride, top)
    // These hold the stretches meanwhile.
    const own = skip32(units, top)
    for (let row = 0; row < 4; row++) setF32(own, row, unitOf(squaredNorm(rowOf(rows, stride, row), stride)))
    const fourUnits = v128.load(own)
    v128.store(own, f32x4.div(f32x4.splat(1), fourUnits))
    for (let pair = 0; pair < pairs; pair += 4) {
      setFourColumns(
        rowOf(wordsOf(panels, abreast, pairs, top), abreast, pair),
        abreast,
        roundEight(rows, stride, 0, 2 * pair, own),
        roundEight(rows, stride, 1, 2 * pair, own),
        roundEight(rows, stride, 2, 2 * pair, own),
        roundEight(rows, stride, 3, 2 * pair, own),
      )
    }
    v128.store(own, fourUnits)
  }
}

/** Packs `count` vectors from `first` on: a matrix's rows, or its columns. */
function roundStrip(
  matrix: F32s,
  stride: i32,
  areRows: bool,
  depth: i32,
  first: i32,
  count: i32,
  panels: I32s,
  abreast: i32,
  units: F32s,
): void {
  const pairs = pairsIn(depth)
  const padded = (count + 3) & ~3
  if (areRows) roundRows(rowOf(matrix, stride, first), stride, padded, panels, abreast, pairs, units)
  else roundColumns(skip32(matrix, first), stride, depth, padded, panels, abreast, pairs, units)
}

// @inline
function pairsIn(depth: i32): i32 {
  return ((depth + 7) & ~7) >> 1
}

/** Packs rows `from` to `to` of the left operand. `from` is a multiple of 4. */
export function roundLeftOperand(
  from: i32,
  to: i32,
  left: F32s,
  stride: i32,
  isTransposed: bool,
  depth: i32,
  fours: I32s,
  units: F32s,
): void {
  const own = rowOf(fours, pairsIn(depth) + 1, from)
  roundStrip(left, stride, !isTransposed, depth, from, to - from, own, 4, skip32(units, from))
}

/**
 * Works out blocks `from` to `to` of the product, each 16 columns wide and `blockRows` high, a multiple of 4.
 * `scratch` has 16 × (6 + the depth rounded up to 8, halved) items a thread.
 */
export function multiplyRoundedBlocks(
  from: i32,
  to: i32,
  fours: I32s,
  leftUnits: F32s,
  right: F32s,
  rightStride: i32,
  rightIsTransposed: bool,
  out: F32s,
  outStride: i32,
  rows: i32,
  columns: i32,
  depth: i32,
  blockRows: i32,
  scratch: F32s,
): void {
  const pairs = pairsIn(depth)
  const products = ownScratch(scratch, STRIP * (pairs + 6))
  const units = skip32(products, 4 * STRIP)
  const panels = skip32(units, STRIP)
  const strips = (columns + STRIP - 1) / STRIP
  for (let block = from; block < to; block++) {
    const start = (block % strips) * STRIP
    const top = (block / strips) * blockRows
    const width = min(STRIP, columns - start)
    const panelCount = (width + PANEL_WIDTH - 1) / PANEL_WIDTH
    for (let panel = 0; panel < panelCount; panel++)
      memory.fill(rowOf(panels, pairs + 1, panel * PANEL_WIDTH), 0, 4 * PANEL_WIDTH)
    roundStrip(right, rightStride, rightIsTransposed, depth, start, width, panels, PANEL_WIDTH, units)
    for (let first = top; first < min(top + blockRows, rows); first += 4) {
      scoreFourRounded(wordsOf(fours, 4, pairs, first), pairs, panels, panelCount, products)
      for (let row = 0; row < 4; row++) {
        const unit = f32x4.splat(getF32(leftUnits, first + row))
        const sums = rowOf(products, panelCount * PANEL_WIDTH, row)
        const results = skip32(out, (first + row) * outStride + start)
        for (let at = 0; at < width; at += 4)
          setFour(
            results,
            at,
            f32x4.mul(f32x4.mul(f32x4.convert_i32x4_s(getFour(sums, at)), unit), getFour(units, at)),
          )
      }
    }
  }
}
