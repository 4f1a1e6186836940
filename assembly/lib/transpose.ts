import { F32s, setFour } from './arrays'

/** Writes four vectors as the columns of a 4 × 4 square, whose rows are `stride` items apart. */
// @inline
export function setFourColumns(out: F32s, stride: i32, a: v128, b: v128, c: v128, d: v128): void {
  const upperLeft = v128.shuffle<f32>(a, b, 0, 4, 1, 5)
  const upperRight = v128.shuffle<f32>(c, d, 0, 4, 1, 5)
  const lowerLeft = v128.shuffle<f32>(a, b, 2, 6, 3, 7)
  const lowerRight = v128.shuffle<f32>(c, d, 2, 6, 3, 7)
  setFour(out, 0, v128.shuffle<f64>(upperLeft, upperRight, 0, 2))
  setFour(out, stride, v128.shuffle<f64>(upperLeft, upperRight, 1, 3))
  setFour(out, 2 * stride, v128.shuffle<f64>(lowerLeft, lowerRight, 0, 2))
  setFour(out, 3 * stride, v128.shuffle<f64>(lowerLeft, lowerRight, 1, 3))
}
