// Probabilities from decision values: Platt's sigmoid for two sides, and pairwise coupling for more classes.
import { loadMaths } from '../../compute/scalar-maths.ts'
import type { Pacer } from '../../core/pacer.ts'
import { inSlices } from '../../core/slices.ts'

const MOST_NEWTON_STEPS = 100
const SMALLEST_STEP = 1e-10
const RIDGE = 1e-12
const MOST_SWEEPS = 200

/** The positive side's probability is 1 / (1 + exp(a × decision + b)). */
export interface Sigmoid {
  readonly a: number
  readonly b: number
}

/** By Newton's method with backtracking (Lin, Lin and Weng, 2007). */
export async function fitSigmoid(
  decisions: Float64Array,
  signs: Float64Array,
  weights: Float64Array,
  pacer: Pacer,
): Promise<Sigmoid> {
  const { exp, log, log1p } = await loadMaths()
  await pacer.checkpoint()
  const [positives, negatives] = [1, -1].map((side) =>
    weights.reduce((sum, weight, row) => (signs[row] === side ? sum + weight : sum), 0),
  )
  // Aiming just short of 0 and 1 keeps the sigmoid finite when the sides do not overlap.
  const [high, low] = [(positives + 1) / (positives + 2), 1 / (negatives + 2)]
  const unit = decisions.reduce((most, value) => Math.max(most, Math.abs(value)), 1)

  async function measure(a: number, b: number) {
    const at = { a, b, loss: 0, slopeA: 0, slopeB: 0, bendA: RIDGE, bendB: RIDGE, twist: 0 }
    await inSlices(pacer, decisions.length, (from, to) => {
      for (let row = from; row < to; row++) {
        const value = decisions[row] / unit
        const aim = signs[row] > 0 ? high : low
        const z = a * value + b
        const small = exp(-Math.abs(z))
        const chance = (z > 0 ? small : 1) / (1 + small)
        const slope = weights[row] * (aim - chance)
        const bend = weights[row] * chance * (1 - chance)
        at.loss += weights[row] * (aim * z + Math.max(-z, 0) + log1p(small))
        at.slopeA += slope * value
        at.slopeB += slope
        at.bendA += bend * value * value
        at.bendB += bend
        at.twist += bend * value
      }
    })
    return at
  }

  let best = await measure(0, log((negatives + 1) / (positives + 1)))
  for (let step = 0; step < MOST_NEWTON_STEPS; step++) {
    const { a, b, loss, slopeA, slopeB, bendA, bendB, twist } = best
    const determinant = bendA * bendB - twist * twist
    const moveA = (twist * slopeB - bendB * slopeA) / determinant
    const moveB = (twist * slopeA - bendA * slopeB) / determinant
    const promised = slopeA * moveA + slopeB * moveB
    if (!(-promised > 1e-13 * loss)) break
    for (let size = 1; size >= SMALLEST_STEP && best.loss === loss; size /= 2) {
      const tried = await measure(a + size * moveA, b + size * moveB)
      if (tried.loss < loss + 1e-4 * size * promised) best = tried
    }
    if (best.loss === loss) break
  }
  return { a: best.a / unit, b: best.b }
}

/**
 * The class probabilities that agree best with those of each pair (Wu, Lin and Weng, 2004, second method).
 * `wins[i × count + j]` is the chance of class i, given that it is i or j.
 */
export function couple(wins: Float64Array, count: number): Float64Array {
  const chances = new Float64Array(count).fill(1 / count)
  // The objective is pᵀQp. At its least, every item of Qp equals it.
  const q = new Float64Array(count * count)
  for (let i = 0; i < count; i++) {
    for (let j = 0; j < count; j++) {
      if (i === j) continue
      q[i * count + i] += wins[j * count + i] * wins[j * count + i]
      q[i * count + j] = -wins[j * count + i] * wins[i * count + j]
    }
  }
  const pulls = chances.map((_, i) => chances.reduce((sum, chance, j) => sum + q[i * count + j] * chance, 0))
  let objective = pulls.reduce((sum, pull, i) => sum + pull * chances[i], 0)
  for (
    let sweep = 0;
    sweep < MOST_SWEEPS && pulls.some((pull) => Math.abs(pull - objective) > 1e-6);
    sweep++
  ) {
    for (let i = 0; i < count; i++) {
      const move = (objective - pulls[i]) / q[i * count + i]
      const shrink = 1 / (1 + move)
      objective = (objective + move * (move * q[i * count + i] + 2 * pulls[i])) * shrink * shrink
      chances[i] += move
      for (let j = 0; j < count; j++) {
        pulls[j] = (pulls[j] + move * q[i * count + j]) * shrink
        chances[j] *= shrink
      }
    }
  }
  return chances
}
