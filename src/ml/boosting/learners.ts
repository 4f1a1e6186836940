import { plural } from '../../core/words.ts'
import { addLeafValues } from '../../compute/boosted-trees.ts'
import { uploadColumns } from '../../compute/ranked-features.ts'
import { loadMaths } from '../../compute/scalar-maths.ts'
import type { Workspace } from '../../compute/workspace.ts'
import type { Learner } from '../algorithm.ts'
import type { Features } from '../prepare/preparation.ts'
import { LEAF } from '../trees/tree.ts'
import { boost } from './boost.ts'
import type { BoostingState } from './boost.ts'
import type { histGradientBoostingClassifier, histGradientBoostingRegressor } from './declarations.ts'
import { amountObjective, classObjective } from './objectives.ts'

const ROWS_PER_PAUSE = 256

/** An array for each output. */
async function scoresOf({ baseline, trees }: BoostingState, features: Features, space: Workspace) {
  const { rowCount } = features
  const scores = space.allocate(Float64Array, baseline.length * rowCount)
  const parts = baseline.map((start, output) =>
    scores.part(output * rowCount, (output + 1) * rowCount).items.fill(start),
  )
  await addLeafValues(space, trees, { rowCount, columns: await uploadColumns(space, features), scores })
  return parts.map((part) => part.slice())
}

/** Each feature's share of the gain of all the splits. */
function gainShares({ trees, featureCount }: BoostingState): number[] {
  const gains = new Float64Array(featureCount)
  for (const { left, feature, rows, impurity } of trees) {
    const below = (node: number) => rows[node] * impurity[node]
    left.forEach((child, node) => {
      if (child !== LEAF) gains[feature[node]] += Math.max(below(node) - below(child) - below(child + 1), 0)
    })
  }
  const total = gains.reduce((sum, gain) => sum + gain, 0)
  return Array.from(gains, (gain) => (total > 0 ? gain / total : 0))
}

const shared = {
  attributes: (state: BoostingState) => ({
    nIter: state.lossCurve.length - 1,
    nTreesPerIteration: state.baseline.length,
    trainScore: state.lossCurve.map((loss) => -loss),
    validationScore: state.validationLossCurve.map((loss) => -loss),
    featureImportances: gainShares(state),
  }),

  describe({ trees, baseline, stoppedEarly }: BoostingState): string {
    const rounds = baseline.length > 1 ? ` in ${plural(trees.length / baseline.length, 'round')}` : ''
    return `${plural(trees.length, 'tree')}${rounds}${stoppedEarly ? ', stopped early' : ''}`
  },
}

export const classifier = {
  ...shared,
  train(job) {
    const { codes, classCount } = job.target
    return boost(job, classObjective(classCount), new Float64Array(codes), classCount)
  },

  async predict(state, features, space) {
    const { exp } = await loadMaths()
    const own = await scoresOf(state, features, space)
    const logits = (own.length > 1 ? own : [new Float64Array(features.rowCount), own[0]]).slice(
      0,
      state.classCount,
    )
    const values = new Int32Array(features.rowCount)
    const probabilities = logits.map(() => new Float64Array(features.rowCount))
    for (let row = 0; row < values.length; row++) {
      let [best, sum] = [0, 0]
      for (let label = 1; label < logits.length; label++)
        if (logits[label][row] > logits[best][row]) best = label
      for (let label = 0; label < logits.length; label++)
        sum += probabilities[label][row] = exp(logits[label][row] - logits[best][row])
      for (const shares of probabilities) shares[row] /= sum
      values[row] = best
      if (row % ROWS_PER_PAUSE === 0) await space.pacer.checkpoint()
    }
    return { values, probabilities }
  },
} satisfies Learner<typeof histGradientBoostingClassifier, BoostingState>

export const regressor = {
  ...shared,
  train(job) {
    const { params, target } = job
    return boost(job, amountObjective(params.loss, params.quantile, target), target, 0)
  },

  async predict(state, features, space) {
    const { exp } = await loadMaths()
    const [scores] = await scoresOf(state, features, space)
    return { values: ['poisson', 'gamma'].includes(state.loss) ? scores.map((score) => exp(score)) : scores }
  },
} satisfies Learner<typeof histGradientBoostingRegressor, BoostingState>
