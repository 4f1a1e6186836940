// SGDClassifier and SGDRegressor. With more than two classes, each has a machine that tells it from the rest.
import { formatNumber, formatPercent, plural } from '../../core/words.ts'
import { isConstant, summarise } from '../../table/summary.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import { amountAttributes, outputAttributes, predictLinear, scoresOf } from '../linear/linear-model.ts'
import type { LinearState } from '../linear/linear-model.ts'
import { fitSigmoid } from '../multiclass/platt.ts'
import { predictClasses } from './chances.ts'
import type { OnlineDeclaration, sgdClassifier, sgdRegressor } from './declarations.ts'
import { descend } from './descent.ts'
import type { OnlineState, Problem } from './descent.ts'

type ClassJob = Job<typeof sgdClassifier>

const LOGISTIC = { a: -1, b: 0 }
const LEAST_ROWS_TO_LOOK_SORTED = 20

function warnIfSorted({ params, warn }: Job<OnlineDeclaration>, rowCount: number, isSorted: boolean): void {
  if (params.shuffle || !isSorted || rowCount < LEAST_ROWS_TO_LOOK_SORTED) return
  warn({
    code: 'sorted-rows',
    message:
      'The rows are sorted by the target, so the model leans to the last of them, and its error along the way flatters it.',
    remedy: { label: 'Shuffle the rows', params: { shuffle: true } },
  })
}

function marginsOf({ params: { loss }, target: { classCount } }: ClassJob): LinearState['margins'] {
  if (loss === 'modified_huber') return { isClipped: true }
  if (loss !== 'log_loss') return {}
  return classCount === 2 ? undefined : { sigmoids: Array.from({ length: classCount }, () => LOGISTIC) }
}

function classProblem(job: ClassJob): Problem {
  const { params, target, weights } = job
  const { codes, classCount } = target
  const isPair = classCount === 2
  // As in scikit-learn's SGD, classes are balanced by their rows, whatever those weigh.
  const counts = new Float64Array(classCount)
  for (const code of codes) counts[code]++
  const boosts = counts.map((count) =>
    params.classWeight === 'balanced' ? codes.length / (classCount * count) : 1,
  )
  const margins = marginsOf(job)
  return {
    fixed: { link: isPair ? 'logit' : 'softmax', ...(margins && { margins }) },
    outputCount: isPair ? 1 : classCount,
    epsilon: 0,
    largestTarget: 1,
    fullError: 1,
    targetOf: (row, output) => (codes[row] === (isPair ? 1 : output) ? 1 : -1),
    // As in scikit-learn, "the rest" has no class weight.
    weightOf: (row, output) =>
      (weights?.[row] ?? 1) * (isPair || codes[row] === output ? boosts[codes[row]] : 1),
    errorOf(row, scores) {
      let best = isPair ? Number(scores[0] > 0) : 0
      for (let code = 1; code < scores.length; code++) if (scores[code] > scores[best]) best = code
      return Number(best !== codes[row])
    },
  }
}

async function* trainClassifier(job: ClassJob): Training<OnlineState> {
  const { params, features, target, space } = job
  const { codes, classCount } = target
  const runs = codes.reduce((count, code, row) => count + Number(code !== codes[row - 1]), 0)
  warnIfSorted(job, codes.length, classCount > 1 && runs === classCount)
  const problem = classProblem(job)
  const { state } = yield* descend(job, problem)
  if (!params.probability || ['log_loss', 'modified_huber'].includes(params.loss)) return { state }

  const weights = job.weights ?? new Float64Array(codes.length).fill(1)
  const sigmoids = []
  for (const [output, scores] of (await scoresOf(state, features, space)).entries()) {
    const sides = scores.map((_, row) => problem.targetOf(row, output))
    sigmoids.push(await fitSigmoid(scores, sides, weights, space.pacer))
  }
  return { state: { ...state, margins: { sigmoids } } }
}

function trainRegressor(job: Job<typeof sgdRegressor>): Training<OnlineState> {
  const { params, target, weights } = job
  const summary = summarise(target)
  const runsOneWay = (sign: number) =>
    target.every((value, row) => row === 0 || sign * (value - target[row - 1]) >= 0)
  warnIfSorted(job, target.length, !isConstant(summary) && [1, -1].some(runsOneWay))
  return descend(job, {
    fixed: { link: 'identity' },
    outputCount: 1,
    epsilon: params.epsilon,
    largestTarget: Math.max(-summary.min, summary.max),
    fullError: Math.sqrt(summary.variance) || 1,
    targetOf: (row) => target[row],
    weightOf: (row) => weights?.[row] ?? 1,
    errorOf: (row, scores) => Math.abs(scores[0] - target[row]),
  })
}

function streamAttributes({ stream, passLosses }: OnlineState) {
  return {
    nIter: passLosses.length,
    lossCurve: [...passLosses],
    streamError: stream.overall.at(-1)!,
    errorCurve: { rows: [...stream.rows], recent: [...stream.recent], overall: [...stream.overall] },
    ddmDrifts: [...stream.ddm],
    adwinDrifts: [...stream.adwin],
  }
}

function describe({ link, stream, passLosses }: OnlineState): string {
  const error = stream.overall.at(-1)!
  const record =
    link === 'identity'
      ? `off by ${formatNumber(error, 3)} on average over`
      : `wrong on ${formatPercent(error)} of`
  const later =
    passLosses.length > 1 ? `, then ${plural(passLosses.length - 1, 'more pass', 'more passes')}` : ''
  return `${record} ${plural(stream.rows.at(-1)!, 'row')} at first sight${later}`
}

export const classifier = {
  train: trainClassifier,
  attributes: (state) => ({ ...outputAttributes(state), ...streamAttributes(state) }),
  describe,
  predict: predictClasses,
} satisfies Learner<typeof sgdClassifier, OnlineState>

export const regressor = {
  train: trainRegressor,
  attributes: (state) => ({ ...amountAttributes(state), ...streamAttributes(state) }),
  describe,
  predict: predictLinear,
} satisfies Learner<typeof sgdRegressor, OnlineState>
