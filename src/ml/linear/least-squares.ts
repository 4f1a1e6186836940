// Ordinary least squares and ridge regression.
import { sumOf } from '../../core/vectors.ts'
import { formatCount, plural } from '../../core/words.ts'
import { doubleProducts } from '../../compute/data-products.ts'
import { diagonalOf } from '../../compute/eigen.ts'
import { columnSquares, sparseProducts } from '../../compute/sparse-products.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import type { linearRegression, ridge } from './declarations.ts'
import { checkSide, plainLeastSquares, sparseLeastSquares } from './design.ts'
import { amountAttributes, describeLinear, geometricSteps, predictLinear } from './linear-model.ts'
import type { LinearState } from './linear-model.ts'
import { normalEquationsSolver } from './normal-equations.ts'
import { conjugateSolver } from './sparse-least-squares.ts'
import { spectralSolver, spectrumOf } from './spectral-solver.ts'

const LARGEST_SIDE = 5000
// A path runs between these multiples of the features' mean sum of squares.
const PATH_ENDS = [1e3, 1e-4]

export interface LeastSquaresState extends LinearState {
  /** Unknown with terms among the features. */
  readonly rank?: number
}

type LeastSquaresJob = Job<typeof linearRegression>

async function poseDense(job: LeastSquaresJob) {
  const { features, params, space } = job
  const side = Math.min(features.rowCount, features.count)
  checkSide('Least squares', side, LARGEST_SIDE, 'rows or features, whichever are fewer', 'ElasticNet')
  const { data, ...problem } = await plainLeastSquares(job, params.fitIntercept)
  const products = doubleProducts(space, data)
  const isWide = data.rows < data.columns
  const gram = await (isWide ? products.transposed() : products).gram()
  const squares = diagonalOf(gram)
  const solve = isWide
    ? spectralSolver(space, products, await spectrumOf(space, gram), true)
    : normalEquationsSolver(space, products, gram)
  return { ...problem, squares, solve }
}

async function poseSparse(job: LeastSquaresJob) {
  const { features, params, space, warn } = job
  const { design, ...problem } = await sparseLeastSquares(job, params.fitIntercept)
  const squares = await columnSquares(space, design)
  return {
    ...problem,
    squares,
    solve: conjugateSolver(sparseProducts(space, design), squares, features, warn),
  }
}

async function* train(job: LeastSquaresJob, alpha: number, pathLength: number): Training<LeastSquaresState> {
  const { features, params, warn } = job
  yield { progress: 0, label: 'centring' }
  const { centred, fixed, squares, solve } = await (features.texts ? poseSparse : poseDense)(job)
  yield { progress: 0.1, label: 'solving' }
  const typical = sumOf(squares) / features.count || 1
  const { rank, coefficients: found }: { rank?: number; coefficients: Float64Array } = await solve(
    centred,
    alpha,
  )
  const state = { ...fixed, coefficients: [found], ...(rank !== undefined && { rank }) }
  const freedom = rank ?? features.count
  if (alpha === 0 && freedom > 0 && freedom + Number(params.fitIntercept) >= features.rowCount) {
    warn({
      code: 'underdetermined',
      message:
        `With ${plural(features.count, 'feature')} and ${plural(features.rowCount, 'row')}, least squares fits any target ` +
        'exactly, noise and all. Use more rows, or a penalty: ridge regression or the lasso.',
    })
  }
  if (pathLength === 0) return { state }

  const strengths = await geometricSteps(typical * PATH_ENDS[0], typical * PATH_ENDS[1], pathLength)
  const coefficients = []
  for (const [index, strength] of strengths.entries()) {
    yield { progress: 0.5 + index / pathLength / 2, label: 'tracing the path' }
    coefficients.push([(await solve(centred, strength)).coefficients])
  }
  return { state: { ...state, path: { strengths, coefficients } } }
}

export const ordinary = {
  train: (job) => train(job, 0, 0),
  attributes: (state) => ({ ...amountAttributes(state), rank: state.rank ?? null }),
  describe: (state) =>
    describeLinear(state) +
    (state.rank !== undefined && state.rank < state.offsets.length
      ? `, rank ${formatCount(state.rank)}`
      : ''),
  predict: predictLinear,
} satisfies Learner<typeof linearRegression, LeastSquaresState>

export const penalised = {
  train: (job) => train(job, job.params.alpha, job.params.pathLength),
  attributes: amountAttributes,
  describe: describeLinear,
  predict: predictLinear,
} satisfies Learner<typeof ridge, LeastSquaresState>
