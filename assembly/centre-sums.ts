import { F32s, F64s, getFour, getI32, I32s, rowOf, setI32, skip64 } from './lib/arrays'
import { widenHigh, widenLow } from './lib/vectors'

// @inline
function addToSum(sum: F64s, point: F32s, stride: i32, sign: f64): void {
  const signs = f64x2.splat(sign)
  for (let column = 0; column < stride; column += 4) {
    const values = getFour(point, column)
    const at = skip64(sum, column)
    v128.store(at, f64x2.add(v128.load(at), f64x2.mul(signs, widenLow(values))))
    v128.store(at, f64x2.add(v128.load(at, 16), f64x2.mul(signs, widenHigh(values))), 16)
  }
}

/**
 * Moves each point whose label differs from `counted` between the centres' `sums` and `counts`, and returns how
 * many did. One thread does it, in row order, which fixes the rounding; after a few rounds few points move.
 */
export function transferPoints(
  firstRow: i32,
  endRow: i32,
  points: F32s,
  stride: i32,
  labels: I32s,
  counted: I32s,
  sums: F64s,
  counts: I32s,
): i32 {
  let moved = 0
  for (let row = firstRow; row < endRow; row++) {
    while (row + 4 < endRow && !v128.any_true(v128.xor(getFour(labels, row), getFour(counted, row)))) row += 4
    const label = getI32(labels, row)
    const previous = getI32(counted, row)
    if (label === previous) continue
    const point = rowOf(points, stride, row)
    if (previous >= 0) {
      addToSum(skip64(sums, previous * stride), point, stride, -1)
      setI32(counts, previous, getI32(counts, previous) - 1)
    }
    addToSum(skip64(sums, label * stride), point, stride, 1)
    setI32(counts, label, getI32(counts, label) + 1)
    setI32(counted, row, label)
    moved++
  }
  return moved
}
