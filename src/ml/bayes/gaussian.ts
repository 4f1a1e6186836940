// Gaussian naive Bayes. Zeros are accounted for in bulk, so a text's terms are never written out in full.
import type { Pacer } from '../../core/pacer.ts'
import { loadMaths } from '../../compute/scalar-maths.ts'
import { eachSparseRow } from '../../compute/sparse-matrix.ts'
import { isConstant } from '../../table/summary.ts'
import type { Learner } from '../algorithm.ts'
import { listsOf } from '../linear/linear-model.ts'
import type { TrainingFeatures } from '../prepare/preparation.ts'
import type { TextFeatures } from '../text/recipe.ts'
import { eachEntry } from '../text/sparse-features.ts'
import { addLogDensities, halfSquaredGap } from './bells.ts'
import { countClasses, rowsOf, startingScores, verdictOf, withPriors, zerosByClass } from './classes.ts'
import type { ByClass, ClassState, Rows } from './classes.ts'
import type { gaussianNb } from './declarations.ts'
import { describeModel, eachPart } from './parts.ts'

/** A class's score is its log prior + Σ log N(value; mean, variance) over the features. */
export interface GaussianState extends ClassState {
  readonly means: ByClass
  /** Above zero. They include `epsilon`. */
  readonly variances: ByClass
  readonly epsilon: number
}

/** The share of the widest variance that stands in for none at all, when no smoothing is asked for. */
const LEAST_VARIANCE = 1e-18

async function momentsOf(features: TrainingFeatures, rows: Rows, classCounts: Float64Array, pacer: Pacer) {
  const { codes, weights, classCount } = rows
  const [means, variances, weightOfNonzeros] = [0, 1, 2].map(() => zerosByClass(classCount, features.count))
  await eachEntry(features, pacer, (row, feature, value) => {
    means[codes[row]][feature] += weights[row] * value
    weightOfNonzeros[codes[row]][feature] += weights[row]
  })
  for (const [index, own] of means.entries()) {
    for (const [feature, summary] of features.summaries.entries())
      own[feature] = isConstant(summary) ? summary.min : own[feature] / classCounts[index]
  }
  await eachEntry(features, pacer, (row, feature, value) => {
    const gap = value - means[codes[row]][feature]
    variances[codes[row]][feature] += (weights[row] / classCounts[codes[row]]) * gap * gap
  })
  for (const [index, own] of variances.entries()) {
    for (const [feature, mean] of means[index].entries())
      own[feature] += (1 - weightOfNonzeros[index][feature] / classCounts[index]) * mean * mean
  }
  return { means, variances }
}

/** How much a value adds to a class's score, compared with zero. */
export function gainOverZero(
  { means, variances }: GaussianState,
  index: number,
  feature: number,
  value: number,
) {
  const [mean, variance] = [means[index][feature], variances[index][feature]]
  return halfSquaredGap(0, mean, variance) - halfSquaredGap(value, mean, variance)
}

/** Scores every row as an empty document, and then corrects for the terms that it has. */
async function addText(scores: ByClass, state: GaussianState, { first, values }: TextFeatures, pacer: Pacer) {
  const { log } = await loadMaths()
  for (const [index, own] of scores.entries()) {
    const [means, variances] = [state.means[index], state.variances[index]]
    let ofEmpty = 0
    for (let feature = first; feature < first + values.columnCount; feature++)
      ofEmpty -=
        log(2 * Math.PI * variances[feature]) / 2 + halfSquaredGap(0, means[feature], variances[feature])
    await eachSparseRow(values, pacer, (row, from, to) => {
      let score = ofEmpty
      for (let at = from; at < to; at++)
        score += gainOverZero(state, index, first + values.columns[at], values.values[at])
      own[row] += score
    })
  }
}

function attributes({ means, variances, epsilon, classCounts, priors }: GaussianState) {
  return {
    theta: listsOf(means),
    var: listsOf(variances),
    epsilon,
    classCount: Array.from(classCounts),
    classPrior: [...priors],
  }
}

export const learner: Learner<typeof gaussianNb, GaussianState, ReturnType<typeof attributes>> = {
  async *train(job) {
    const { params, features, space } = job
    const rows = rowsOf(job)
    const classes = await withPriors(countClasses(rows), params)
    yield { progress: 0, label: 'measuring' }
    const { means, variances } = await momentsOf(features, rows, classes.classCounts, space.pacer)
    const widest = features.summaries.reduce((most, { variance }) => Math.max(most, variance), 0)
    const epsilon = params.varSmoothing * widest
    const least = LEAST_VARIANCE * widest || 1
    const smoothed = variances.map((own) => own.map((variance) => variance + epsilon || least))
    return { state: { ...classes, means, variances: smoothed, epsilon } }
  },

  async predict(state, features, space) {
    const { log } = await loadMaths()
    const scores = startingScores(state.logPriors, features.rowCount)
    await eachPart(features, space.pacer, {
      text: (text) => addText(scores, state, text, space.pacer),
      column(feature, values) {
        const [means, variances] = [state.means, state.variances].map((all) => all.map((own) => own[feature]))
        addLogDensities(scores, values, means, variances, log)
      },
    })
    return verdictOf(scores, space)
  },

  attributes,
  describe: describeModel,
}
