// Matrix products in float64, and the way there from float32.
import { F32s, F64s, getFour, rowOf, skip64 } from './lib/arrays'
import { addDoubleProduct, getTwo, setTwo } from './lib/doubles'
import { widenHigh, widenLow } from './lib/vectors'

const TILE = 4

// @inline
function addFour(out: F64s, low: v128, high: v128): void {
  setTwo(out, 0, f64x2.add(getTwo(out, 0), low))
  setTwo(out, 2, f64x2.add(getTwo(out, 2), high))
}

/**
 * Adds 4 × 4 tiles `from` to `to` of left × right, numbered column by column, over one range of the depth. An
 * operand's item is at row × its row step + column × its column step, and its sides are padded to multiples of 4.
 */
export function multiplyDoubleTiles(
  from: i32,
  to: i32,
  left: F64s,
  leftRowStep: i32,
  leftColumnStep: i32,
  right: F64s,
  rightRowStep: i32,
  rightColumnStep: i32,
  out: F64s,
  outStride: i32,
  tilesDown: i32,
  firstStep: i32,
  endStep: i32,
  lowerOnly: bool,
): void {
  for (let tile = from; tile < to; tile++) {
    const row = (tile % tilesDown) * TILE
    const column = (tile / tilesDown) * TILE
    if (lowerOnly && column > row) continue
    let lowA = f64x2.splat(0)
    let lowB = lowA
    let lowC = lowA
    let lowD = lowA
    let highA = lowA
    let highB = lowA
    let highC = lowA
    let highD = lowA
    let down = skip64(left, row * leftRowStep + firstStep * leftColumnStep)
    let across = skip64(right, firstStep * rightRowStep + column * rightColumnStep)
    for (let step = firstStep; step < endStep; step++) {
      const third = skip64(across, 2 * rightColumnStep)
      const low = v128.load64_lane(skip64(across, rightColumnStep), v128.load64_zero(across), 1)
      const high = v128.load64_lane(skip64(third, rightColumnStep), v128.load64_zero(third), 1)
      const a = v128.load64_splat(down)
      lowA = addDoubleProduct(lowA, a, low)
      highA = addDoubleProduct(highA, a, high)
      const b = v128.load64_splat(skip64(down, leftRowStep))
      lowB = addDoubleProduct(lowB, b, low)
      highB = addDoubleProduct(highB, b, high)
      const c = v128.load64_splat(skip64(down, 2 * leftRowStep))
      lowC = addDoubleProduct(lowC, c, low)
      highC = addDoubleProduct(highC, c, high)
      const d = v128.load64_splat(skip64(down, 3 * leftRowStep))
      lowD = addDoubleProduct(lowD, d, low)
      highD = addDoubleProduct(highD, d, high)
      down = skip64(down, leftColumnStep)
      across = skip64(across, rightRowStep)
    }
    const corner = skip64(out, row * outStride + column)
    addFour(corner, lowA, highA)
    addFour(skip64(corner, outStride), lowB, highB)
    addFour(skip64(corner, 2 * outStride), lowC, highC)
    addFour(skip64(corner, 3 * outStride), lowD, highD)
  }
}

/** Adds the lower triangle of a float32 matrix to that of a float64 one with the same stride. */
export function addLowerTriangle(from: i32, to: i32, part: F32s, total: F64s, stride: i32): void {
  for (let row = from; row < to; row++) {
    for (let column = 0; column <= row; column += 4) {
      const values = getFour(rowOf(part, stride, row), column)
      addFour(skip64(total, row * stride + column), widenLow(values), widenHigh(values))
    }
  }
}
