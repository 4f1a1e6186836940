import { F64s, setF64, skip64 } from './lib/arrays'
import { expOfTwo } from './lib/double-exp'
import { getTwo, setTwo, sumOfTwo } from './lib/doubles'

const LOG_COSH = 0
const EXP = 1

/**
 * For columns `from` to `to` (both even) of each of `count` rows, replaces y by the slope g(y) of FastICA's contrast:
 * tanh y, y exp(−y²/2), or y³. Adds up g′(y) over the columns before `length`, in row `from / grain` of `curvatures`.
 */
export function applyContrast(
  from: i32,
  to: i32,
  values: F64s,
  stride: i32,
  count: i32,
  length: i32,
  contrast: i32,
  grain: i32,
  curvatures: F64s,
): void {
  const one = f64x2.splat(1)
  for (let source = 0; source < count; source++) {
    const row = skip64(values, source * stride)
    let sum = f64x2.splat(0)
    for (let at = from; at < to; at += 2) {
      const y = getTwo(row, at)
      const square = f64x2.mul(y, y)
      let slope = f64x2.mul(square, y)
      let curvature = f64x2.mul(square, f64x2.splat(3))
      if (contrast === LOG_COSH) {
        const small = expOfTwo(f64x2.mul(f64x2.abs(y), f64x2.splat(-2)))
        const size = f64x2.div(f64x2.sub(one, small), f64x2.add(one, small))
        slope = v128.bitselect(y, size, f64x2.splat(-0))
        curvature = f64x2.sub(one, f64x2.mul(size, size))
      } else if (contrast === EXP) {
        const bell = expOfTwo(f64x2.mul(square, f64x2.splat(-0.5)))
        slope = f64x2.mul(y, bell)
        curvature = f64x2.mul(f64x2.sub(one, square), bell)
      }
      setTwo(row, at, slope)
      sum = f64x2.add(sum, at + 1 < length ? curvature : f64x2.replace_lane(curvature, 1, 0))
    }
    setF64(curvatures, (from / grain) * count + source, sumOfTwo(sum))
  }
}
