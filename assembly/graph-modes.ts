// Gaussian affinities as links, which are as src/compute/links.ts describes, and products with links in float64.
import { F32s, F64s, getF32, getF64, getI32, I32s, rowOf, setF32, setI32, skip64 } from './lib/arrays'
import { addDoubleProduct, getTwo, setTwo } from './lib/doubles'
import { squaredDistance } from './lib/vectors'

// A link e²⁵ times weaker than the strongest at both its ends moves no mode, and float32 ends soon after e⁻⁸⁵.
const NEGLIGIBLE: f64 = 25
const WEAKEST: f64 = 85

/**
 * Links each row to the others by exp(−`gamma` × squared distance). `nearest` holds each row's squared distance to its
 * nearest other. Unless `writes`, it only counts the links of row i, into `starts[i + 1]`.
 */
export function gaussianLinks(
  from: i32,
  to: i32,
  points: F32s,
  stride: i32,
  rowCount: i32,
  gamma: f64,
  nearest: F32s,
  writes: bool,
  starts: I32s,
  others: I32s,
  weights: F32s,
): void {
  for (let row = from; row < to; row++) {
    let link = writes ? getI32(starts, row) : 0
    for (let other = 0; other < rowCount; other++) {
      const exponent =
        gamma * f64(squaredDistance(rowOf(points, stride, row), rowOf(points, stride, other), stride))
      const strongest = gamma * f64(max(getF32(nearest, row), getF32(nearest, other)))
      if (other === row || exponent > WEAKEST || exponent > strongest + NEGLIGIBLE) continue
      if (writes) {
        setI32(others, link, other)
        setF32(weights, link, f32(Math.exp(-exponent)))
      }
      link++
    }
    if (!writes) setI32(starts, row + 1, link)
  }
}

/**
 * `out` = `linkFactor` × W `current` × each row's scale + `ownFactor` × `current` + `outFactor` × `out`, where W holds
 * the links' weights. Both matrices have a row of `width` items, a multiple of 8, for each row of W.
 */
export function multiplyByLinks(
  from: i32,
  to: i32,
  starts: I32s,
  others: I32s,
  weights: F32s,
  scales: F64s,
  current: F64s,
  width: i32,
  linkFactor: f64,
  ownFactor: f64,
  outFactor: f64,
  out: F64s,
): void {
  const ownFactors = f64x2.splat(ownFactor)
  const outFactors = f64x2.splat(outFactor)
  for (let row = from; row < to; row++) {
    const scale = f64x2.splat(linkFactor * getF64(scales, row))
    const end = getI32(starts, row + 1)
    for (let first = 0; first < width; first += 8) {
      let a = f64x2.splat(0)
      let b = a
      let c = a
      let d = a
      for (let link = getI32(starts, row); link < end; link++) {
        const weight = f64x2.splat(f64(getF32(weights, link)))
        const eight = skip64(current, getI32(others, link) * width + first)
        a = addDoubleProduct(a, weight, v128.load(eight))
        b = addDoubleProduct(b, weight, v128.load(eight, 16))
        c = addDoubleProduct(c, weight, v128.load(eight, 32))
        d = addDoubleProduct(d, weight, v128.load(eight, 48))
      }
      const at = row * width + first
      mixInto(out, current, at, f64x2.mul(scale, a), ownFactors, outFactors)
      mixInto(out, current, at + 2, f64x2.mul(scale, b), ownFactors, outFactors)
      mixInto(out, current, at + 4, f64x2.mul(scale, c), ownFactors, outFactors)
      mixInto(out, current, at + 6, f64x2.mul(scale, d), ownFactors, outFactors)
    }
  }
}

// @inline
function mixInto(out: F64s, current: F64s, at: i32, linked: v128, ownFactors: v128, outFactors: v128): void {
  const own = addDoubleProduct(linked, ownFactors, getTwo(current, at))
  setTwo(out, at, addDoubleProduct(own, outFactors, getTwo(out, at)))
}
