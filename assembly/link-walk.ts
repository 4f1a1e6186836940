// A step of a random walk along links, which are as src/compute/links.ts describes.
import { F32s, getF32, getFour, getI32, I32s, setF32, setFour, skip32 } from './lib/arrays'
import { addProduct } from './lib/vectors'

/**
 * For four vectors side by side: `out` = `meanFactor` × the weighted mean of `current` over each row's links +
 * `ownFactor` × `current` + `outFactor` × `out`. Also writes each row's total weight.
 */
export function averageOverLinks(
  from: i32,
  to: i32,
  starts: I32s,
  others: I32s,
  weights: F32s,
  current: F32s,
  meanFactor: f32,
  ownFactor: f32,
  outFactor: f32,
  out: F32s,
  degrees: F32s,
): void {
  for (let row = from; row < to; row++) {
    let sum = f32x4.splat(0)
    let degree: f32 = 0
    for (let link = getI32(starts, row), end = getI32(starts, row + 1); link < end; link++) {
      sum = addProduct(
        sum,
        v128.load32_splat(skip32(weights, link)),
        getFour(current, 4 * getI32(others, link)),
      )
      degree += getF32(weights, link)
    }
    const kept = f32x4.mul(f32x4.splat(outFactor), getFour(out, 4 * row))
    const own = addProduct(kept, f32x4.splat(ownFactor), getFour(current, 4 * row))
    setFour(out, 4 * row, addProduct(own, f32x4.splat(meanFactor / degree), sum))
    setF32(degrees, row, degree)
  }
}
