// Work on every pair of rows, with measures as in lib/measures.
import {
  F32s,
  F64s,
  getF32,
  getFour,
  getI32,
  I32s,
  rowOf,
  setF32,
  setF64,
  setFour,
  setI32,
  skip32,
} from './lib/arrays'
import { measuresToFour } from './lib/measures'
import { ownScratch } from './lib/thread'

const TILE_ROWS = 128

function measureRows(point: F32s, rows: F32s, count: i32, stride: i32, power: f64, out: F32s): void {
  for (let row = 0; row < count; row += 4) {
    setFour(out, row, measuresToFour(point, rowOf(rows, stride, row), stride, power, F32.POSITIVE_INFINITY))
  }
}

/** Fills a range of the rows of a square matrix with the squares of the measures between points. */
export function squaredMeasures(
  from: i32,
  to: i32,
  points: F32s,
  rowCount: i32,
  stride: i32,
  power: f64,
  out: F32s,
  outStride: i32,
): void {
  for (let row = from; row < to; row++) {
    const own = rowOf(out, outStride, row)
    measureRows(rowOf(points, stride, row), points, rowCount, stride, power, own)
    for (let other = 0; other < outStride; other++) {
      setF32(own, other, other < rowCount ? getF32(own, other) * getF32(own, other) : 0)
    }
  }
}

/**
 * Each row has `count` `chosen` others. Writes by how much their ranks among all its others exceed `count`, in total.
 * A tie gets the best rank. `scratch` has `scratchCount` items a thread: 128, and two for each chosen row of the range.
 */
export function excessRanks(
  from: i32,
  to: i32,
  points: F32s,
  rowCount: i32,
  stride: i32,
  power: f64,
  chosen: I32s,
  count: i32,
  excesses: F64s,
  scratch: F32s,
  scratchCount: i32,
): void {
  const tile = ownScratch(scratch, scratchCount)
  const reaches = skip32(tile, TILE_ROWS)
  const nearer = rowOf(reaches, count, to - from)
  for (let at = 0; at < (to - from) * count; at++) {
    const other = getI32(chosen, from * count + at)
    measureRows(
      rowOf(points, stride, from + at / count),
      rowOf(points, stride, other & ~3),
      4,
      stride,
      power,
      tile,
    )
    setF32(reaches, at, getF32(tile, other & 3))
    setI32(nearer, at, 0)
  }
  for (let first = 0; first < rowCount; first += TILE_ROWS) {
    const size = min(TILE_ROWS, rowCount - first)
    for (let row = from; row < to; row++) {
      measureRows(rowOf(points, stride, row), rowOf(points, stride, first), size, stride, power, tile)
      for (let past = size; past & 3; past++) setF32(tile, past, F32.POSITIVE_INFINITY)
      if (row >= first && row < first + size) setF32(tile, row - first, F32.POSITIVE_INFINITY)
      for (let at = (row - from) * count, end = at + count; at < end; at++) {
        const reach = v128.load32_splat(skip32(reaches, at))
        let found = getI32(nearer, at)
        for (let other = 0; other < size; other += 4)
          found += popcnt(i32x4.bitmask(f32x4.lt(getFour(tile, other), reach)))
        setI32(nearer, at, found)
      }
    }
  }
  for (let row = from; row < to; row++) {
    let excess = 0.0
    for (let at = (row - from) * count, end = at + count; at < end; at++)
      excess += max(getI32(nearer, at) + 1 - count, 0)
    setF64(excesses, row, excess)
  }
}
