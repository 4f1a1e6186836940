import { F32s, getFour } from './arrays'

/** sum + a × b, rounded twice: a fused operation would give other bits on other processors. */
// @inline
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b))
}

// @inline
export function addSquaredGap(sum: v128, a: v128, b: v128): v128 {
  const gap = f32x4.sub(a, b)
  return addProduct(sum, gap, gap)
}

// @inline
export function swapHalves(lanes: v128): v128 {
  return v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1)
}

// @inline
export function swapPairs(lanes: v128): v128 {
  return v128.shuffle<f32>(lanes, lanes, 1, 0, 3, 2)
}

// @inline
export function sumOfLanes(lanes: v128): f32 {
  const pairs = f32x4.add(lanes, swapHalves(lanes))
  return f32x4.extract_lane(f32x4.add(pairs, swapPairs(pairs)), 0)
}

/** The sum of each argument's lanes, one to a lane. */
// @inline
export function sumsOfLanes(a: v128, b: v128, c: v128, d: v128): v128 {
  const ab = f32x4.add(v128.shuffle<f32>(a, b, 0, 1, 4, 5), v128.shuffle<f32>(a, b, 2, 3, 6, 7))
  const cd = f32x4.add(v128.shuffle<f32>(c, d, 0, 1, 4, 5), v128.shuffle<f32>(c, d, 2, 3, 6, 7))
  return f32x4.add(v128.shuffle<f32>(ab, cd, 0, 2, 4, 6), v128.shuffle<f32>(ab, cd, 1, 3, 5, 7))
}

// @inline
export function widenLow(lanes: v128): v128 {
  return f64x2.promote_low_f32x4(lanes)
}

// @inline
export function widenHigh(lanes: v128): v128 {
  return f64x2.promote_low_f32x4(swapHalves(lanes))
}

// @inline
export function squaredNorm(row: F32s, stride: i32): f32 {
  let sum = f32x4.splat(0)
  for (let column = 0; column < stride; column += 4) {
    const values = getFour(row, column)
    sum = addProduct(sum, values, values)
  }
  return sumOfLanes(sum)
}

// @inline
export function squaredDistance(a: F32s, b: F32s, stride: i32): f32 {
  let sum = f32x4.splat(0)
  for (let column = 0; column < stride; column += 4) {
    sum = addSquaredGap(sum, getFour(a, column), getFour(b, column))
  }
  return sumOfLanes(sum)
}

/** Squared distances from `point` to the four consecutive rows that start at `rows`. */
// @inline
export function squaredDistancesToFour(point: F32s, rows: F32s, stride: i32): v128 {
  let first = f32x4.splat(0)
  let second = first
  let third = first
  let fourth = first
  for (let column = 0; column < stride; column += 4) {
    const values = getFour(point, column)
    first = addSquaredGap(first, values, getFour(rows, column))
    second = addSquaredGap(second, values, getFour(rows, stride + column))
    third = addSquaredGap(third, values, getFour(rows, 2 * stride + column))
    fourth = addSquaredGap(fourth, values, getFour(rows, 3 * stride + column))
  }
  return sumsOfLanes(first, second, third, fourth)
}
