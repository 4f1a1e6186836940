// Shares a node's rows between its children, and adds rows to the thread's own histogram (see lib/histograms).
import {
  F32s,
  F64s,
  getF64,
  getFour,
  getI32,
  I32s,
  setF64,
  setFour,
  setI32,
  skip32,
  skip64,
  U8s,
} from './lib/arrays'
import { ROUNDER } from './lib/double-exp'
import { BIN_BYTES, binAt, OWN_HISTOGRAM } from './lib/histograms'
import { ownScratch } from './lib/thread'

const BAND_BYTES = 32
const LEFT = 0
const RIGHT = 1

/** Adds the same rows to four features, whose bins stay in the nearest cache meanwhile. */
function addToFour(
  first: usize,
  binBytes: usize,
  bins: U8s,
  step: usize,
  increments: usize,
  count: i32,
): void {
  const second = first + binBytes
  const third = second + binBytes
  const fourth = third + binBytes
  for (const end = binAt(increments, count); increments < end; increments += BIN_BYTES) {
    const increment = v128.load(increments)
    const a = first + (usize(load<u8>(bins)) << 4)
    const b = second + (usize(load<u8>(bins, 1)) << 4)
    const c = third + (usize(load<u8>(bins, 2)) << 4)
    const d = fourth + (usize(load<u8>(bins, 3)) << 4)
    bins += step
    v128.store(a, i64x2.add(v128.load(a), increment))
    v128.store(b, i64x2.add(v128.load(b), increment))
    v128.store(c, i64x2.add(v128.load(c), increment))
    v128.store(d, i64x2.add(v128.load(d), increment))
  }
}

function toFixedPoint(
  rows: I32s,
  count: i32,
  slopes: F32s,
  scales: v128,
  countBits: i32,
  increments: usize,
): void {
  const rounder = f64x2.splat(ROUNDER)
  for (let index = 0; index < count; index++) {
    const pair = f64x2.promote_low_f32x4(v128.load64_zero(skip64(slopes, getI32(rows, index))))
    const whole = i64x2.sub(f64x2.add(f64x2.mul(pair, scales), rounder), rounder)
    v128.store(binAt(increments, index), v128.or(i64x2.shl(whole, countBits), i64x2(0, 1)))
  }
}

function gatherBand(rows: I32s, count: i32, byRow: U8s, stride: i32, band: U8s): void {
  for (const end = skip32(rows, count); rows < end; rows += 4) {
    const row = byRow + load<i32>(rows) * stride
    v128.store(band, v128.load(row))
    v128.store(band, v128.load(row, 16), 16)
    band += BAND_BYTES
  }
}

function copyRows(target: I32s, source: I32s, count: i32): void {
  let index = 0
  for (; index + 4 <= count; index += 4) setFour(target, index, getFour(source, index))
  for (; index < count; index++) setI32(target, index, getI32(source, index))
}

// @inline
function sideAt(rows: I32s, index: i32, column: U8s, goesLeft: U8s): i32 {
  return load<u8>(goesLeft + load<u8>(column + getI32(rows, index)))
}

/** Returns how many go left. For each mask of four lanes, `packers` has the swizzle that puts those lanes first. */
function partRows(
  rows: I32s,
  count: i32,
  column: U8s,
  goesLeft: U8s,
  packers: U8s,
  lefts: I32s,
  rights: I32s,
): i32 {
  let left = lefts
  for (const end = skip32(rows, count & ~3); rows < end; rows += 16) {
    const mask =
      sideAt(rows, 0, column, goesLeft) +
      2 * sideAt(rows, 1, column, goesLeft) +
      4 * sideAt(rows, 2, column, goesLeft) +
      8 * sideAt(rows, 3, column, goesLeft)
    const four = v128.load(rows)
    v128.store(left, i8x16.swizzle(four, getFour(packers, 4 * mask)))
    v128.store(rights, i8x16.swizzle(four, getFour(packers, 4 * (mask ^ 15))))
    left = skip32(left, popcnt(mask))
    rights = skip32(rights, 4 - popcnt(mask))
  }
  for (let index = 0; index < (count & 3); index++) {
    const side = sideAt(rows, index, column, goesLeft)
    store<i32>(left, getI32(rows, index))
    store<i32>(rights, getI32(rows, index))
    left = skip32(left, side)
    rights = skip32(rights, 1 - side)
  }
  return i32((left - lefts) >> 2)
}

/**
 * Takes places of `rows` from `source + from` on. With a `feature` of −1 it adds them all to the histogram. Otherwise
 * it moves them to where the two `cursors` point, by `goesLeft` for their bin, and adds those of `side` (0 is left,
 * 1 right, −1 neither). After its histogram, a thread's scratch has 14 × `room` items for a chunk of that many rows.
 */
export function sweepNodeRows(
  from: i32,
  to: i32,
  rows: I32s,
  source: i32,
  feature: i32,
  goesLeft: U8s,
  packers: U8s,
  cursors: I32s,
  side: i32,
  byColumn: U8s,
  byRow: U8s,
  rowCount: i32,
  stride: i32,
  binStride: i32,
  slopes: F32s,
  gradientScale: f64,
  hessianScale: f64,
  countBits: i32,
  pass: i32,
  room: i32,
  scratch: F32s,
  scratchCount: i32,
): void {
  const own = ownScratch(scratch, scratchCount)
  const histogram = own + OWN_HISTOGRAM
  const increments = binAt(histogram, stride * binStride)
  const lefts = binAt(increments, room)
  const rights = skip32(lefts, room)
  const band = skip32(rights, room)
  let added = skip32(rows, source + from)
  let count = to - from
  if (feature >= 0) {
    const leftCount = partRows(added, count, byColumn + feature * rowCount, goesLeft, packers, lefts, rights)
    const rightCount = count - leftCount
    copyRows(skip32(rows, atomic.add<i32>(skip32(cursors, LEFT), leftCount)), lefts, leftCount)
    copyRows(skip32(rows, atomic.add<i32>(skip32(cursors, RIGHT), rightCount)), rights, rightCount)
    if (side < 0) return
    added = side === LEFT ? lefts : rights
    count = side === LEFT ? leftCount : rightCount
  }

  store<i32>(own, pass)
  toFixedPoint(added, count, slopes, f64x2(gradientScale, hessianScale), countBits, increments)
  // The root's rows are in order already.
  const gathers = feature >= 0 || source > 0
  for (let first = 0; first < stride; first += 4) {
    if (gathers && first % BAND_BYTES === 0) gatherBand(added, count, byRow + first, stride, band)
    const bins = gathers ? band + (first % BAND_BYTES) : byRow + from * stride + first
    const step = gathers ? BAND_BYTES : stride
    addToFour(
      binAt(histogram, first * binStride),
      usize(binStride) * BIN_BYTES,
      bins,
      step,
      increments,
      count,
    )
  }
}

export function addToScores(from: i32, to: i32, rows: I32s, value: f64, scores: F64s): void {
  for (let place = from; place < to; place++) {
    const row = getI32(rows, place)
    setF64(scores, row, getF64(scores, row) + value)
  }
}
