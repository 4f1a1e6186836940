// Naive Bayes over columns as they come: multinomial for a text's counts, categorical for a category, Gaussian for a
// number. A missing value is no evidence. Unlike `GaussianNB` it smooths each number by its own variance, so units
// do not matter.
import { loadMaths } from '../../compute/scalar-maths.ts'
import { eachSparseRow } from '../../compute/sparse-matrix.ts'
import type { Learner } from '../algorithm.ts'
import { listsOf } from '../linear/linear-model.ts'
import { featuresOf } from '../prepare/preparation.ts'
import type { Preparation } from '../prepare/preparation.ts'
import { addLogDensities } from './bells.ts'
import { classAttributes, countClasses, rowsOf, startingScores, verdictOf } from './classes.ts'
import type { naiveBayes } from './declarations.ts'
import { addLevels } from './levels.ts'
import { mixedState } from './mixed-state.ts'
import type { Bells, Chances, MixedState } from './mixed-state.ts'
import { describeModel, eachPart } from './parts.ts'
import { tally } from './tallies.ts'

function attributes(state: MixedState, preparation: Preparation) {
  const features = featuresOf(preparation)
  const columns = state.parts.map((part) => {
    const { name, source, codeNames = [] } = features[part.first]
    if (part.kind === 'moments')
      return { name, kind: 'number', theta: [...part.means], var: [...part.variances] } as const
    const counted = { featureCount: listsOf(part.counts), featureLogProb: listsOf(part.logProbabilities) }
    if (part.kind === 'levels')
      return { name, kind: 'category', categories: [...codeNames], ...counted } as const
    const { terms } = preparation.recipes
      .filter((recipe) => recipe.kind === 'text')
      .find(({ column }) => column === source)!
    return { name: source, kind: 'text', terms: [...terms], ...counted } as const
  })
  return { ...classAttributes(state), columns }
}

export const learner: Learner<typeof naiveBayes, MixedState, ReturnType<typeof attributes>> = {
  async *train(job) {
    const { features, params, space } = job
    const rows = rowsOf(job)
    yield { progress: 0, label: 'counting' }
    const tallies = await tally(features, rows, (feature) => features.categoryCounts[feature], space.pacer)
    return { state: await mixedState(countClasses(rows), tallies, params) }
  },

  async predict(state, features, space) {
    const { log } = await loadMaths()
    const scores = startingScores(state.logPriors, features.rowCount)
    const parts = new Map(state.parts.map((part) => [part.first, part]))
    await eachPart(features, space.pacer, {
      async text({ first, counts }) {
        for (const [index, chances] of (parts.get(first) as Chances).logProbabilities.entries()) {
          const own = scores[index]
          await eachSparseRow(counts, space.pacer, (row, from, to) => {
            for (let at = from; at < to; at++) own[row] += counts.values[at] * chances[counts.columns[at]]
          })
        }
      },
      column(feature, values) {
        const part: Bells | Chances = parts.get(feature)!
        if (part.kind !== 'moments') addLevels(scores, values, part.logProbabilities)
        else if (part.variances[0] > 0) addLogDensities(scores, values, part.means, part.variances, log)
      },
    })
    return verdictOf(scores, space)
  },

  update: async (data, table, space) => (await import('./update.ts')).updateModel(data, table, space),
  attributes,
  describe: describeModel,
}
