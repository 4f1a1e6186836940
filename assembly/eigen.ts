// The cubic parts of the symmetric eigenproblem, in float64. A symmetric matrix is its lower triangle, row-major.
// Eigenvectors are kept in bundles of 8: a bundle holds its vectors' first items, then their second, and so on.
import { F64s, getF64, setF64, skip64 } from './lib/arrays'
import { addDoubleProduct, getTwo, setTwo, sumOfTwo } from './lib/doubles'

const BUNDLE = 8

/**
 * In one pass over `size` rows, subtracts v wᵀ + w vᵀ from the matrix and multiplies the result by `next`. Chunks count
 * from the last row, so that the longest come first. Each writes its share of the product, which is as long as its
 * longest row, to its own row of `shares`.
 */
export function updateAndMultiply(
  from: i32,
  to: i32,
  size: i32,
  matrix: F64s,
  stride: i32,
  v: F64s,
  w: F64s,
  next: F64s,
  shares: F64s,
  grain: i32,
): void {
  const share = skip64(shares, (from / grain) * stride)
  memory.fill(share, 0, usize(size - from) << 3)
  for (let row = size - to; row < size - from; row++) {
    const items = skip64(matrix, row * stride)
    const rowV = getF64(v, row)
    const rowW = getF64(w, row)
    const rowNext = getF64(next, row)
    const bothV = f64x2.splat(rowV)
    const bothW = f64x2.splat(rowW)
    const bothNext = f64x2.splat(rowNext)
    const paired = row & ~1
    let sums = f64x2.splat(0)
    for (let offset: usize = 0; offset < usize(paired) << 3; offset += 16) {
      const change = addDoubleProduct(f64x2.mul(bothV, v128.load(w + offset)), bothW, v128.load(v + offset))
      const updated = f64x2.sub(v128.load(items + offset), change)
      sums = addDoubleProduct(sums, updated, v128.load(next + offset))
      v128.store(share + offset, addDoubleProduct(v128.load(share + offset), updated, bothNext))
      v128.store(items + offset, updated)
    }
    let sum = sumOfTwo(sums)
    for (let column = paired; column <= row; column++) {
      const updated = getF64(items, column) - (rowV * getF64(w, column) + rowW * getF64(v, column))
      setF64(items, column, updated)
      sum += updated * getF64(next, column)
      setF64(share, column, column < row ? getF64(share, column) + updated * rowNext : sum)
    }
  }
}

// @inline
function rotatePair(upper: F64s, lane: i32, cosine: v128, sine: v128): void {
  const above = getTwo(upper, lane)
  const below = getTwo(upper, BUNDLE + lane)
  setTwo(upper, lane, addDoubleProduct(f64x2.mul(cosine, above), sine, below))
  setTwo(upper, BUNDLE + lane, f64x2.sub(f64x2.mul(cosine, below), f64x2.mul(sine, above)))
}

/**
 * Applies the first `used` items of a log of plane rotations to bundles `from` to `to`, latest first. A sweep is
 * logged as a cosine and sine for each pair of neighbouring rows, from the bottom up, then its top and bottom row.
 */
export function replayRotations(from: i32, to: i32, bundles: F64s, size: i32, log: F64s, used: i32): void {
  for (let index = from; index < to; index++) {
    const bundle = skip64(bundles, index * size * BUNDLE)
    for (let cursor = used; cursor > 0;) {
      cursor -= 2
      const bottom = i32(getF64(log, cursor + 1))
      for (let row = i32(getF64(log, cursor)); row < bottom; row++) {
        cursor -= 2
        const cosine = v128.load64_splat(skip64(log, cursor))
        const sine = v128.load64_splat(skip64(log, cursor + 1))
        const upper = skip64(bundle, row * BUNDLE)
        rotatePair(upper, 0, cosine, sine)
        rotatePair(upper, 2, cosine, sine)
        rotatePair(upper, 4, cosine, sine)
        rotatePair(upper, 6, cosine, sine)
      }
    }
  }
}

/** Applies I − u uᵀ to bundles `from` to `to`, for the u left of the diagonal in each of some rows of `matrix`. */
export function replayReflections(
  from: i32,
  to: i32,
  bundles: F64s,
  size: i32,
  matrix: F64s,
  stride: i32,
  firstRow: i32,
  endRow: i32,
): void {
  for (let index = from; index < to; index++) {
    const bundle = skip64(bundles, index * size * BUNDLE)
    for (let length = firstRow; length < endRow; length++) {
      const normal = skip64(matrix, length * stride)
      let first = f64x2.splat(0)
      let second = first
      let third = first
      let fourth = first
      for (let row = 0; row < length; row++) {
        const items = skip64(bundle, row * BUNDLE)
        const weight = v128.load64_splat(skip64(normal, row))
        first = addDoubleProduct(first, weight, getTwo(items, 0))
        second = addDoubleProduct(second, weight, getTwo(items, 2))
        third = addDoubleProduct(third, weight, getTwo(items, 4))
        fourth = addDoubleProduct(fourth, weight, getTwo(items, 6))
      }
      for (let row = 0; row < length; row++) {
        const items = skip64(bundle, row * BUNDLE)
        const weight = f64x2.splat(-getF64(normal, row))
        setTwo(items, 0, addDoubleProduct(getTwo(items, 0), weight, first))
        setTwo(items, 2, addDoubleProduct(getTwo(items, 2), weight, second))
        setTwo(items, 4, addDoubleProduct(getTwo(items, 4), weight, third))
        setTwo(items, 6, addDoubleProduct(getTwo(items, 6), weight, fourth))
      }
    }
  }
}
