// Ordinary least squares and ridge regression.
import { formatCount, plural } from '../../core/words.ts'
import { doubleProducts } from '../../compute/data-products.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import type { linearRegression, ridge } from './declarations.ts'
import { checkSide, plainLeastSquares } from './design.ts'
import { amountAttributes, describeLinear, geometricSteps, predictLinear } from './linear-model.ts'
import type { LinearState } from './linear-model.ts'
import { ridgeSolver } from './ridge-solver.ts'

const LARGEST_SIDE = 5000
// A path runs from where the strongest direction is shrunk this many times to where the weakest hardly is.
const PATH_MARGIN = 100
const WIDEST_PATH = 1e-8

interface LeastSquaresState extends LinearState {
  readonly rank: number
  readonly singular: readonly number[]
}

async function* train(job: Job<typeof linearRegression>, alpha: number, pathLength: number): Training<LeastSquaresState> {
  const { features, params, space, warn } = job
  const side = Math.min(features.rowCount, features.count)
  checkSide('Least squares', side, LARGEST_SIDE, 'rows or features, whichever are fewer', 'ElasticNet')
  yield { progress: 0, label: 'centring' }
  const { data, centred, fixed } = await plainLeastSquares(job, params.fitIntercept)
  yield { progress: 0.1, label: 'solving' }
  const solver = await ridgeSolver(space, doubleProducts(space, data))
  const { rank } = solver
  const squares = solver.pairs.map(({ value }) => value).toSorted((a, b) => b - a)
  const state = { ...fixed, coefficients: [await solver.solve(centred, alpha)], rank, singular: squares.map(Math.sqrt) }
  if (alpha === 0 && rank > 0 && rank + Number(params.fitIntercept) >= features.rowCount) {
    warn({
      code: 'underdetermined',
      message:
        `With ${plural(features.count, 'feature')} and ${plural(features.rowCount, 'row')}, least squares fits any target ` +
        'exactly, noise and all. Use more rows, or a penalty: ridge regression or the lasso.',
    })
  }
  if (pathLength === 0) return { state }

  const largest = squares[0] || 1
  const smallest = Math.max(squares[rank - 1] ?? 1, largest * WIDEST_PATH)
  const strengths = await geometricSteps(largest * PATH_MARGIN, smallest / PATH_MARGIN, pathLength)
  const coefficients = []
  for (const [index, strength] of strengths.entries()) {
    yield { progress: 0.5 + index / pathLength / 2, label: 'tracing the path' }
    coefficients.push([await solver.solve(centred, strength)])
  }
  return { state: { ...state, path: { strengths, coefficients } } }
}

export const ordinary = {
  train: (job) => train(job, 0, 0),
  attributes: (state) => ({ ...amountAttributes(state), rank: state.rank, singular: [...state.singular] }),
  describe: (state) => describeLinear(state) + (state.rank < state.offsets.length ? `, rank ${formatCount(state.rank)}` : ''),
  predict: predictLinear,
} satisfies Learner<typeof linearRegression, LeastSquaresState>

export const penalised = {
  train: (job) => train(job, job.params.alpha, job.params.pathLength),
  attributes: amountAttributes,
  describe: describeLinear,
  predict: predictLinear,
} satisfies Learner<typeof ridge, LeastSquaresState>
