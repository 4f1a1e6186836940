// Logistic regression: binomial for two classes, and multinomial for more.
import { sumOf } from '../../core/vectors.ts'
import { loadMaths } from '../../compute/scalar-maths.ts'
import type { Job, Learner, Training, TrainingStep } from '../algorithm.ts'
import { largestSize } from '../optimise/lbfgs.ts'
import type { Iterate } from '../optimise/lbfgs.ts'
import { rowWeights } from '../weights.ts'
import type { bayesianLogisticRegression, logisticRegression } from './declarations.ts'
import { meanOf, multiplyBy } from './design.ts'
import { fitGeneralised, poseProblem, searchOf } from './generalised.ts'
import type { Problem } from './generalised.ts'
import {
  describeLinear,
  geometricSteps,
  iterationCount,
  listsOf,
  notConverged,
  outputAttributes,
  predictLinear,
} from './linear-model.ts'
import type { LinearState, Path } from './linear-model.ts'

// As the classes come apart the loss flattens, to about this share of its curvature at the start.
const FLATTENING = 0.25
// A class that has no weight would need an infinite intercept.
const LEAST_SHARE = 1e-12
const PATH_SPAN = 1e4
const LEAST_PATH_RATIO = 0.05
// The mean loss of rows that are all, in effect, certain.
const SEPARATED_LOSS = 1e-3

type LogisticJob = Job<typeof logisticRegression>

export async function poseLogistic(
  job: LogisticJob | Job<typeof bayesianLogisticRegression>,
  isSparse?: boolean,
): Promise<Problem> {
  const { codes, classCount } = job.target
  const { log } = await loadMaths()
  const weights = rowWeights(job)
  const totals = new Float64Array(classCount)
  for (let row = 0; row < codes.length; row++) totals[codes[row]] += weights ? weights[row] : 1
  const total = sumOf(totals)
  const logs = totals.map((weight) => log(Math.max(weight / total, LEAST_SHARE)))
  const middle = meanOf(logs)
  const family =
    classCount === 2
      ? ({ likelihood: 'logit', levels: [logs[1] - logs[0]], curvature: FLATTENING / 4 } as const)
      : ({
          likelihood: 'softmax',
          levels: Array.from(logs, (item) => item - middle),
          curvature: FLATTENING / classCount,
        } as const)
  return poseProblem({ ...job, weights }, { ...family, targets: codes }, job.params.fitIntercept, isSparse)
}

export function penaltyOf({ totalWeight }: Problem, C: number | null, l1Ratio: number) {
  const strength = C === null ? 0 : 1 / (C * totalWeight)
  return { l1: strength * l1Ratio, l2: strength * (1 - l1Ratio) }
}

async function* tracePath(
  problem: Problem,
  { params, warn }: LogisticJob,
  from: number,
): AsyncGenerator<TrainingStep<never>, Path, void> {
  const { l1Ratio, pathLength, maxIter, tol } = params
  const { gradient } = await problem.lossAt(problem.origin)
  multiplyBy(gradient, problem.exceptIntercepts(problem.totalWeight))
  const first = Math.max(l1Ratio, LEAST_PATH_RATIO) / (largestSize(gradient) || 1)
  const strengths = await geometricSteps(first, first * PATH_SPAN, pathLength)
  const { run, stateAt } = await searchOf(problem, penaltyOf(problem, strengths[pathLength >> 1], l1Ratio))
  const coefficients = []
  let latest: Iterate | undefined
  let isWhole = true
  for (const [index, C] of strengths.entries()) {
    const step = { progress: from + ((1 - from) * index) / pathLength, label: 'tracing the path' }
    for await (latest of run({ ...penaltyOf(problem, C, l1Ratio), maxIter, tol }, latest?.point)) yield step
    isWhole &&= latest!.end !== 'out of iterations'
    coefficients.push((await stateAt(latest!)).coefficients)
  }
  if (!isWhole) warn(notConverged(maxIter, 'Part of the path was'))
  return { strengths, coefficients }
}

async function* train(job: LogisticJob): Training<LinearState> {
  const { C, l1Ratio, maxIter, tol, pathLength } = job.params
  const problem = await poseLogistic(job)
  const share = pathLength > 0 ? 0.1 : 1
  const { state } = yield* fitGeneralised(
    problem,
    { ...penaltyOf(problem, C, l1Ratio), maxIter, tol },
    job.warn,
    share,
  )
  if (C === null && job.target.classCount > 1 && state.losses!.at(-1)! < SEPARATED_LOSS) {
    job.warn({
      code: 'separable',
      message:
        'The classes can be split without error, so with no penalty the coefficients grow without limit and their sizes mean nothing.',
      remedy: { label: 'Add a penalty', params: { C: 1 } },
    })
  }
  return { state: pathLength > 0 ? { ...state, path: yield* tracePath(problem, job, share) } : state }
}

export const learner = {
  train,
  attributes: (state) => ({
    ...outputAttributes(state),
    nIter: iterationCount(state),
    ...(state.path && {
      path: { Cs: [...state.path.strengths], coefs: state.path.coefficients.map(listsOf) },
    }),
  }),
  describe: describeLinear,
  predict: predictLinear,
} satisfies Learner<typeof logisticRegression, LinearState>
