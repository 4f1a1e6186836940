// The lasso and the elastic net, by cyclic coordinate descent until the duality gap is small.
import { dot, sumOf } from '../../core/vectors.ts'
import { formatNumber } from '../../core/words.ts'
import { startCoordinateDescent } from '../../compute/coordinate-descent.ts'
import type { CoordinateDescent, Penalty } from '../../compute/coordinate-descent.ts'
import { startSparseDescent } from '../../compute/sparse-solvers.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import { largestSize } from '../optimise/lbfgs.ts'
import type { elasticNet, lasso } from './declarations.ts'
import { plainLeastSquares, sparseLeastSquares } from './design.ts'
import {
  amountAttributes,
  describeLinear,
  geometricSteps,
  iterationCount,
  notConverged,
  predictLinear,
} from './linear-model.ts'
import type { LinearState } from './linear-model.ts'

const PATH_SPAN = 1e-3
// Without an L1 part no penalty zeroes the coefficients, so the path starts where this much of one would.
const LEAST_PATH_RATIO = 1e-3

export interface NetState extends LinearState {
  readonly dualGap: number
}

function strongestPull(pulls: Float64Array, positive: boolean): number {
  return largestSize(positive ? pulls.map((pull) => Math.max(pull, 0)) : pulls)
}

/** The objective, and a bound on how far it is above its least. `squares` is ‖y‖². */
async function assess(descent: CoordinateDescent, squares: number, { l1, l2, positive }: Penalty) {
  const [coefficients, pulls] = [descent.coefficients(), await descent.pulls()]
  const shared = squares - dot(coefficients, descent.correlations)
  const stretched = Math.max(shared - dot(coefficients, pulls), 0) + l2 * dot(coefficients, coefficients)
  const loss = stretched / 2 + l1 * sumOf(coefficients.map(Math.abs))
  const slopes = pulls.map((pull, at) => pull - l2 * coefficients[at])
  if (l1 === 0) {
    const free = slopes.map((slope, at) => (positive && coefficients[at] === 0 ? Math.max(slope, 0) : slope))
    // With no penalty at all there is no bound, and the size of the moves alone decides.
    return { loss, gap: l2 > 0 ? dot(free, free) / (2 * l2) : 0 }
  }
  const shrink = Math.min(l1 / strongestPull(slopes, positive), 1)
  return { loss, gap: Math.max(loss - shrink * shared + (shrink * shrink * stretched) / 2, 0) }
}

async function start(job: Job<typeof lasso>) {
  const { features, params, space } = job
  if (features.texts) {
    const { design, ...problem } = await sparseLeastSquares(job, params.fitIntercept)
    return { ...problem, descent: await startSparseDescent(space, design, problem.centred) }
  }
  const { data, ...problem } = await plainLeastSquares(job, params.fitIntercept)
  return { ...problem, descent: await startCoordinateDescent(space, data, problem.centred) }
}

async function* train(job: Job<typeof lasso>, l1Ratio: number): Training<NetState> {
  const { params, warn } = job
  const { maxIter, tol, positive, pathLength } = params
  const { descent, centred, totalWeight, fixed } = await start(job)
  const squares = dot(centred, centred)
  const penaltyAt = (alpha: number) => ({
    l1: totalWeight * alpha * l1Ratio,
    l2: totalWeight * alpha * (1 - l1Ratio),
    positive,
  })

  async function sweep(penalty: Penalty): Promise<boolean> {
    const move = await descent.sweep(penalty)
    if (move > tol * largestSize(descent.coefficients())) return false
    return move === 0 || (await assess(descent, squares, penalty)).gap <= tol * squares
  }

  const penalty = penaltyAt(params.alpha)
  const share = pathLength > 0 ? 0.2 : 1
  const losses: number[] = []
  let [hasSettled, dualGap] = [false, 0]
  const snapshot = () => ({
    state: { ...fixed, coefficients: [descent.coefficients()], losses: [...losses], dualGap },
  })
  for (let iteration = 0; iteration <= maxIter && !hasSettled; iteration++) {
    hasSettled = iteration > 0 && (await sweep(penalty))
    const { loss, gap } = await assess(descent, squares, penalty)
    losses.push(loss / totalWeight)
    dualGap = gap / totalWeight
    yield { progress: (share * iteration) / maxIter, label: `iteration ${iteration}`, snapshot }
  }
  const { state } = snapshot()
  if (!hasSettled && !(dualGap > 0 && dualGap * totalWeight <= tol * squares)) warn(notConverged(maxIter))

  const zeroing =
    strongestPull(descent.correlations, positive) / (totalWeight * Math.max(l1Ratio, LEAST_PATH_RATIO))
  if (zeroing > 0 && largestSize(state.coefficients[0]) === 0) {
    warn({
      code: 'all-zero',
      message: `This penalty sets every coefficient to zero, as any above ${formatNumber(zeroing)} does, so all rows get one prediction.`,
      remedy: { label: 'Weaken the penalty', params: { alpha: Number((zeroing / 20).toPrecision(2)) } },
    })
  }
  if (pathLength === 0) return { state }

  const strengths = await geometricSteps(zeroing || 1, (zeroing || 1) * PATH_SPAN, pathLength)
  const coefficients = []
  let isWhole = true
  for (const [index, alpha] of strengths.entries()) {
    yield { progress: share + ((1 - share) * index) / pathLength, label: 'tracing the path' }
    let sweeps = 0
    while (sweeps < maxIter && !(await sweep(penaltyAt(alpha)))) sweeps++
    isWhole &&= sweeps < maxIter
    coefficients.push([descent.coefficients()])
  }
  if (!isWhole) warn(notConverged(maxIter, 'Part of the path was'))
  return { state: { ...state, path: { strengths, coefficients } } }
}

const fitted = {
  attributes: (state: NetState) => ({
    ...amountAttributes(state),
    nIter: iterationCount(state),
    dualGap: state.dualGap,
  }),
  describe: describeLinear,
  predict: predictLinear,
}

export const lassoLearner = { ...fitted, train: (job) => train(job, 1) } satisfies Learner<
  typeof lasso,
  NetState
>

export const netLearner = { ...fitted, train: (job) => train(job, job.params.l1Ratio) } satisfies Learner<
  typeof elasticNet,
  NetState
>
