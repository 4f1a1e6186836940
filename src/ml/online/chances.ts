// Probabilities from the decision values of machines that each tell one class from the rest.
import { inSlices } from '../../core/slices.ts'
import { loadMaths } from '../../compute/scalar-maths.ts'
import type { Workspace } from '../../compute/workspace.ts'
import type { Prediction } from '../algorithm.ts'
import { predictLinear } from '../linear/linear-model.ts'
import type { LinearState } from '../linear/linear-model.ts'
import type { Features } from '../prepare/preparation.ts'

export async function predictClasses(
  state: LinearState,
  features: Features,
  space: Workspace,
): Promise<Prediction> {
  const prediction = await predictLinear(state, features, space)
  if (!state.margins) return prediction
  const { sigmoids, isClipped } = state.margins
  const { values, scores = [] } = prediction
  if (!sigmoids && !isClipped) return { values, scores }

  const { exp } = await loadMaths()
  const chanceOf = (output: number, score: number) =>
    sigmoids
      ? 1 / (1 + exp(sigmoids[output].a * score + sigmoids[output].b))
      : (Math.min(Math.max(score, -1), 1) + 1) / 2
  const probabilities = scores.map(() => new Float64Array(features.rowCount))
  function fill(row: number): void {
    if (state.link === 'logit') {
      probabilities[1][row] = chanceOf(0, scores[1][row])
      probabilities[0][row] = 1 - probabilities[1][row]
      return
    }
    let total = 0
    for (let code = 0; code < scores.length; code++)
      total += probabilities[code][row] = chanceOf(code, scores[code][row])
    for (const column of probabilities) column[row] = total > 0 ? column[row] / total : 1 / scores.length
  }
  const fillRange = (from: number, to: number) => {
    for (let row = from; row < to; row++) fill(row)
  }
  await inSlices(space.pacer, features.rowCount, fillRange, Math.ceil(2 ** 16 / scores.length))
  return { values, scores, probabilities }
}
