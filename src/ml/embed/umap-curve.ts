import { loadMaths } from '../../compute/scalar-maths.ts'

const SAMPLES = 300
const REACH = 3
const STEPS = 60

/**
 * The a and b for which 1 / (1 + a d²ᵇ) is nearest, in least squares, to a curve that is 1 up to `minDist` and then
 * falls as exp(−(d − minDist) / spread). Solved by Gauss and Newton's method on log a, in units of the spread.
 */
export async function fitCurve(minDist: number, spread: number): Promise<{ a: number; b: number }> {
  const { exp, log } = await loadMaths()
  let [logA, b] = [0, 1]
  for (let step = 0; step < STEPS; step++) {
    let [aa, ab, bb, aError, bError] = [0, 0, 0, 0, 0]
    for (let sample = 1; sample < SAMPLES; sample++) {
      const distance = (REACH * sample) / (SAMPLES - 1)
      const logSquare = 2 * log(distance)
      const fitted = 1 / (1 + exp(logA + b * logSquare))
      const error = fitted - exp(Math.min(minDist / spread - distance, 0))
      const slope = fitted * (1 - fitted)
      aa += slope * slope
      ab += slope * slope * logSquare
      bb += slope * slope * logSquare * logSquare
      aError += slope * error
      bError += slope * error * logSquare
    }
    const determinant = aa * bb - ab * ab
    logA += (bb * aError - ab * bError) / determinant
    b += (aa * bError - ab * aError) / determinant
  }
  return { a: exp(logA - 2 * b * log(spread)), b }
}
