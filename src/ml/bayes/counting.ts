// Multinomial and Bernoulli naive Bayes. In both, a class's score is linear in the features.
import type { Pacer } from '../../core/pacer.ts'
import { sumOf } from '../../core/vectors.ts'
import { loadMaths } from '../../compute/scalar-maths.ts'
import type { Workspace } from '../../compute/workspace.ts'
import type { Learner } from '../algorithm.ts'
import { listsOf } from '../linear/linear-model.ts'
import type { Features } from '../prepare/preparation.ts'
import { eachEntry } from '../text/sparse-features.ts'
import {
  classAttributes,
  countClasses,
  logShares,
  rowsOf,
  startingScores,
  verdictOf,
  withPriors,
  zerosByClass,
} from './classes.ts'
import type { ByClass, ClassState, Rows } from './classes.ts'
import type { bernoulliNb, multinomialNb } from './declarations.ts'
import { describeModel } from './parts.ts'

/** A class's score is its base + Σ gain × amount over the features. */
export interface CountingState extends ClassState {
  readonly counts: ByClass
  readonly logProbabilities: ByClass
  readonly bases: Float64Array
  readonly gains: ByClass
  /** With one, a value's amount is 1 above it and 0 otherwise. Without, it is the value itself. */
  readonly threshold?: number
}

export function amountOf(value: number, threshold: number | undefined): number {
  return threshold === undefined ? value : Number(value > threshold)
}

async function countFeatures(features: Features, rows: Rows, pacer: Pacer, threshold?: number) {
  const { codes, weights } = rows
  const counts = zerosByClass(rows.classCount, features.count)
  await eachEntry(features, pacer, (row, feature, value) => {
    counts[codes[row]][feature] += weights[row] * amountOf(value, threshold)
  })
  return counts
}

async function predict({ bases, gains, threshold }: CountingState, features: Features, space: Workspace) {
  const scores = startingScores(bases, features.rowCount)
  await eachEntry(features, space.pacer, (row, feature, value) => {
    const amount = amountOf(value, threshold)
    for (let index = 0; index < scores.length; index++) scores[index][row] += amount * gains[index][feature]
  })
  return verdictOf(scores, space)
}

function attributes(state: CountingState) {
  const { counts, logProbabilities } = state
  return {
    ...classAttributes(state),
    featureCount: listsOf(counts),
    featureLogProb: listsOf(logProbabilities),
  }
}

type Attributes = ReturnType<typeof attributes>
const shared = { predict, attributes, describe: describeModel }

export const multinomial: Learner<typeof multinomialNb, CountingState, Attributes> = {
  ...shared,
  async *train(job) {
    const rows = rowsOf(job)
    const classes = await withPriors(countClasses(rows), job.params)
    yield { progress: 0, label: 'counting' }
    const counts = await countFeatures(job.features, rows, job.space.pacer)
    const logProbabilities = await logShares(counts, job.params.alpha)
    return {
      state: { ...classes, counts, logProbabilities, bases: classes.logPriors, gains: logProbabilities },
    }
  },
}

export const bernoulli: Learner<typeof bernoulliNb, CountingState, Attributes> = {
  ...shared,
  async *train(job) {
    const { alpha, binarize: threshold } = job.params
    const rows = rowsOf(job)
    const classes = await withPriors(countClasses(rows), job.params)
    yield { progress: 0, label: 'counting' }
    const counts = await countFeatures(job.features, rows, job.space.pacer, threshold)
    const { log } = await loadMaths()
    const logChances = (countOf: (present: number, all: number) => number) =>
      counts.map((own, index) => {
        const all = classes.classCounts[index]
        const logTotal = log(all + 2 * alpha)
        return own.map((present) => log(countOf(present, all) + alpha) - logTotal)
      })
    const logProbabilities = logChances((present) => present)
    const ofAbsence = logChances((present, all) => all - present)
    // The base is the score with everything absent, so that only what is present need be visited.
    const bases = classes.logPriors.map((logPrior, index) => logPrior + sumOf(ofAbsence[index]))
    const gains = logProbabilities.map((own, index) => own.map((value, at) => value - ofAbsence[index][at]))
    return { state: { ...classes, counts, logProbabilities, bases, gains, threshold } }
  },
}
