// The standard normal distribution, with the same bits everywhere.
import type { Maths } from '../table/formula/values.ts'

const LOG_ROOT_TAU = 0.9189385332046728
const TAIL = 3

/** Φ(−x) / φ(x) for x ≥ 0: by Taylor's series near the middle, and Laplace's continued fraction in the tail. */
function millsRatio(x: number, { exp }: Maths): number {
  if (x >= TAIL) {
    let fraction = x
    for (let depth = 40; depth > 0; depth--) fraction = x + depth / fraction
    return 1 / fraction
  }
  let sum = 0
  for (let [term, odd] = [x, 3]; sum + term !== sum; term *= (x * x) / odd, odd += 2) sum += term
  return 0.5 * exp(LOG_ROOT_TAU + (x * x) / 2) - sum
}

/** The chance of being above |z|. */
export function normalTail(z: number, maths: Maths): number {
  return millsRatio(Math.abs(z), maths) * maths.exp(-(z * z) / 2 - LOG_ROOT_TAU)
}

export function normalCdf(z: number, maths: Maths): number {
  if (Math.abs(z) > 9) return Number(z > 0)
  const tail = normalTail(z, maths)
  return z > 0 ? 1 - tail : tail
}

/** log E[max(Z + z, 0)], which still ranks points where the expectation itself would underflow. */
export function logExpectedGain(z: number, maths: Maths): number {
  const size = Math.abs(z)
  const share = size > 1e4 ? 1 / (size * size) : 1 - size * millsRatio(size, maths)
  const ofTail = maths.log(share) - (z * z) / 2 - LOG_ROOT_TAU
  return z > 0 ? maths.log(z + maths.exp(ofTail)) : ofTail
}
