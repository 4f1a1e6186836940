// Categorical naive Bayes. As in scikit-learn, small whole numbers are codes. Other amounts are cut into bins.
import type { Warn } from '../../core/warnings.ts'
import { listWords, quote } from '../../core/words.ts'
import { quantile, sortedPresent } from '../../table/summary.ts'
import type { Learner } from '../algorithm.ts'
import { listsOf } from '../linear/linear-model.ts'
import { featuresOf } from '../prepare/preparation.ts'
import type { Preparation } from '../prepare/preparation.ts'
import {
  classAttributes,
  countClasses,
  logShares,
  rowsOf,
  startingScores,
  verdictOf,
  withPriors,
} from './classes.ts'
import type { ByClass, ClassState } from './classes.ts'
import type { categoricalNb } from './declarations.ts'
import { addLevels, countLevels } from './levels.ts'
import { describeModel } from './parts.ts'

const MOST_CODES = 1000

export interface Categories {
  /** Of a binned feature: a value's code is the number of edges below it. */
  readonly edges?: readonly number[]
  readonly counts: ByClass
  readonly logProbabilities: ByClass
}

export interface CategoricalState extends ClassState {
  readonly features: readonly Categories[]
}

const isCode = (value: number) =>
  Number.isNaN(value) || (Number.isInteger(value) && value >= 0 && value < MOST_CODES)

function edgesOf(values: Float64Array, bins: number): number[] {
  const sorted = sortedPresent(values)
  return [...new Set(Array.from({ length: bins - 1 }, (_, at) => quantile(sorted, (at + 1) / bins)))]
}

function codesOf(values: Float64Array, edges: readonly number[] | undefined): Float64Array {
  if (!edges) return values
  return values.map((value) => (Number.isNaN(value) ? NaN : edges.findLastIndex((edge) => edge < value) + 1))
}

function warnOfBins(fitted: readonly Categories[], preparation: Preparation, bins: number, warn: Warn): void {
  const binned = featuresOf(preparation).filter((_, feature) => fitted[feature].edges)
  if (binned.length === 0) return
  const names = listWords([...new Set(binned.map(({ source }) => quote(source)))], 'and', 4)
  warn({
    code: 'binned',
    message: `Cut the amounts in ${names} into at most ${bins} bins, as this model takes only categories.`,
  })
}

function attributes(state: CategoricalState) {
  const { features } = state
  return {
    ...classAttributes(state),
    nCategories: features.map(({ counts }) => counts[0].length),
    categoryCount: features.map(({ counts }) => listsOf(counts)),
    featureLogProb: features.map(({ logProbabilities }) => listsOf(logProbabilities)),
    binEdges: features.map(({ edges }) => (edges ? [...edges] : null)),
  }
}

export const learner: Learner<typeof categoricalNb, CategoricalState, ReturnType<typeof attributes>> = {
  async *train(job) {
    const { params, features } = job
    const rows = rowsOf(job)
    const classes = await withPriors(countClasses(rows), params)
    const values = new Float64Array(features.rowCount)
    const fitted: Categories[] = []
    for (const [feature, levels] of features.categoryCounts.entries()) {
      yield { progress: feature / features.count, label: 'counting' }
      features.read(feature, values)
      const edges = levels > 0 || values.every(isCode) ? undefined : edgesOf(values, params.nBins)
      const levelCount = edges ? edges.length + 1 : levels || features.summaries[feature].max + 1
      const counts = countLevels(codesOf(values, edges), Math.max(levelCount, params.minCategories), rows)
      fitted.push({
        ...(edges && { edges }),
        counts,
        logProbabilities: await logShares(counts, params.alpha),
      })
    }
    warnOfBins(fitted, job.preparation, params.nBins, job.warn)
    return { state: { ...classes, features: fitted } }
  },

  async predict(state, features, space) {
    const scores = startingScores(state.logPriors, features.rowCount)
    const values = new Float64Array(features.rowCount)
    for (const [feature, { edges, logProbabilities }] of state.features.entries()) {
      features.read(feature, values)
      addLevels(scores, codesOf(values, edges), logProbabilities)
      await space.pacer.checkpoint()
    }
    return verdictOf(scores, space)
  },

  attributes,
  describe: describeModel,
}
