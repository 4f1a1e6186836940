// What all linear models share: their state, and how it predicts.
import { inSlices } from '../../core/slices.ts'
import { dot } from '../../core/vectors.ts'
import type { Warning } from '../../core/warnings.ts'
import { formatCount, plural } from '../../core/words.ts'
import { doubleProducts } from '../../compute/data-products.ts'
import { loadMaths } from '../../compute/scalar-maths.ts'
import { sparseProducts } from '../../compute/sparse-products.ts'
import type { Workspace } from '../../compute/workspace.ts'
import type { Prediction } from '../algorithm.ts'
import type { Sigmoid } from '../multiclass/platt.ts'
import type { Features } from '../prepare/preparation.ts'
import { uploadSparse } from '../text/sparse-design.ts'
import { MOST_ITERATIONS } from './shared-params.ts'
import { uploadDesign } from './design.ts'

// The logarithm of about the largest value that a table holds.
export const LARGEST_LOG = 345

export interface Path {
  /** Values of the penalty's parameter, from the strongest penalty to the weakest. */
  readonly strengths: readonly number[]
  /** By strength, then output. */
  readonly coefficients: readonly (readonly Float64Array[])[]
}

/** An output is a target, a class, or the second of two classes. Its score is level + coefficients · (row − offsets). */
export interface LinearState {
  /** What a score is: the prediction, its logarithm, log-odds, or a class's log-probability less a constant. */
  readonly link: 'identity' | 'log' | 'logit' | 'softmax'
  /**
   * Present if the scores are only decision values, of one class against the rest. Any probabilities then come from a
   * sigmoid of each, or from clipping it to ±1, and are scaled to add up to 1.
   */
  readonly margins?: { readonly sigmoids?: readonly Sigmoid[]; readonly isClipped?: boolean }
  readonly offsets: Float64Array
  readonly coefficients: readonly Float64Array[]
  readonly levels: readonly number[]
  /** Each feature's standard deviation. */
  readonly spreads: Float64Array
  /** Of an iterative fit: what it minimises, at the start and after each iteration. */
  readonly losses?: readonly number[]
  /** Of a Bayesian model: each coefficient's posterior standard deviation. */
  readonly deviations?: readonly Float64Array[]
  /** And the covariance of each output's coefficients in turn, each followed by its level if that is uncertain too. */
  readonly covariance?: readonly Float64Array[]
  readonly path?: Path
}

/** level + vector · (row − offsets) for each vector. */
export async function project(
  space: Workspace,
  features: Features,
  offsets: Float64Array,
  vectors: readonly Float64Array[],
  levels: readonly number[] = [],
): Promise<Float64Array[]> {
  const data = features.texts
    ? sparseProducts(space, await uploadSparse(space, features, { offsets }))
    : doubleProducts(space, await uploadDesign(space, features, { offsets }))
  const scores = await data.times(vectors)
  data.release()
  for (const [output, level] of levels.entries()) {
    const values = scores[output]
    for (let row = 0; row < values.length; row++) values[row] += level
    await space.pacer.checkpoint()
  }
  return scores
}

export function scoresOf(
  { offsets, coefficients, levels }: LinearState,
  features: Features,
  space: Workspace,
) {
  return project(space, features, offsets, coefficients, levels)
}

/** The softmax of an array of scores for each class, and the first of the likeliest classes. */
export async function classify(scores: readonly Float64Array[], { pacer }: Workspace) {
  const { exp } = await loadMaths()
  const values = new Int32Array(scores[0].length)
  const probabilities = scores.map(() => new Float64Array(values.length))
  function classifyRows(from: number, to: number): void {
    for (let row = from; row < to; row++) {
      let best = 0
      for (let index = 1; index < scores.length; index++)
        if (scores[index][row] > scores[best][row]) best = index
      let total = 0
      for (let index = 0; index < scores.length; index++)
        total += probabilities[index][row] = exp(scores[index][row] - scores[best][row])
      for (const column of probabilities) column[row] /= total
      values[row] = best
    }
  }
  await inSlices(pacer, values.length, classifyRows, Math.ceil(2 ** 16 / scores.length))
  return { values, probabilities }
}

/** A score for every class: of two, the first has zero. */
export async function classScoresOf(
  state: LinearState,
  features: Features,
  space: Workspace,
): Promise<Float64Array[]> {
  const scores = await scoresOf(state, features, space)
  return state.link === 'logit' ? [new Float64Array(features.rowCount), ...scores] : scores
}

export function decisionValues({ link }: LinearState, classScores: Float64Array[]): Float64Array[] {
  return link === 'logit' ? [classScores[1].map((score) => -score), classScores[1]] : classScores
}

export async function predictLinear(
  state: LinearState,
  features: Features,
  space: Workspace,
): Promise<Prediction> {
  if (state.link === 'logit' || state.link === 'softmax') {
    const scores = await classScoresOf(state, features, space)
    return { ...(await classify(scores, space)), scores: decisionValues(state, scores) }
  }
  const [scores] = await scoresOf(state, features, space)
  const { exp } = await loadMaths()
  return { values: state.link === 'log' ? scores.map((score) => exp(Math.min(score, LARGEST_LOG))) : scores }
}

export const listsOf = (rows: readonly Float64Array[]) => rows.map((row) => Array.from(row))

export function iterationCount({ losses = [0] }: LinearState): number {
  return losses.length - 1
}

/** `coef` and `intercept` with an item for each output. */
export function outputAttributes({ coefficients, levels, offsets }: LinearState) {
  return {
    coef: listsOf(coefficients),
    intercept: levels.map((level, output) => level - dot(coefficients[output], offsets)),
  }
}

/** The same for a model of one target, with any path by strength and then feature. */
export function amountAttributes(state: LinearState) {
  const { coef, intercept } = outputAttributes(state)
  const { path } = state
  return {
    coef: coef[0],
    intercept: intercept[0],
    ...(path && {
      path: { alphas: [...path.strengths], coefs: path.coefficients.map(([row]) => Array.from(row)) },
    }),
  }
}

export function describeLinear(state: LinearState): string {
  const { coefficients, offsets, losses } = state
  const used = offsets.filter((_, feature) => coefficients.some((row) => row[feature] !== 0)).length
  const features = `${used < offsets.length ? `${formatCount(used)} of ` : ''}${plural(offsets.length, 'feature')}`
  return losses ? `${features}, ${plural(iterationCount(state), 'iteration')}` : features
}

export function notConverged(maxIter: number, subject = 'The coefficients were'): Warning {
  return {
    code: 'not-converged',
    message: `${subject} still moving after ${plural(maxIter, 'iteration')}.`,
    remedy: { label: 'Allow more iterations', params: { maxIter: Math.min(maxIter * 10, MOST_ITERATIONS) } },
  }
}

/** `count` values from `first` to `last`, in equal ratios. */
export async function geometricSteps(first: number, last: number, count: number): Promise<number[]> {
  const { pow } = await loadMaths()
  return Array.from(
    { length: count },
    (_, index) => first * pow(last / first, index / Math.max(count - 1, 1)),
  )
}
