// Ordinary least squares and ridge regression.
import { formatCount, plural } from '../../core/words.ts'
import { doubleProducts } from '../../compute/data-products.ts'
import { diagonalOf } from '../../compute/eigen.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import type { linearRegression, ridge } from './declarations.ts'
import { checkSide, plainLeastSquares, sumOf } from './design.ts'
import { amountAttributes, describeLinear, geometricSteps, predictLinear } from './linear-model.ts'
import type { LinearState } from './linear-model.ts'
import { normalEquationsSolver } from './normal-equations.ts'
import { spectralSolver, spectrumOf } from './spectral-solver.ts'

const LARGEST_SIDE = 5000
// A path runs between these multiples of the features' mean sum of squares.
const PATH_ENDS = [1e3, 1e-4]

export interface LeastSquaresState extends LinearState {
  readonly rank: number
}

async function* train(
  job: Job<typeof linearRegression>,
  alpha: number,
  pathLength: number,
): Training<LeastSquaresState> {
  const { features, params, space, warn } = job
  const side = Math.min(features.rowCount, features.count)
  checkSide('Least squares', side, LARGEST_SIDE, 'rows or features, whichever are fewer', 'ElasticNet')
  yield { progress: 0, label: 'centring' }
  const { data, centred, fixed } = await plainLeastSquares(job, params.fitIntercept)
  yield { progress: 0.1, label: 'solving' }
  const products = doubleProducts(space, data)
  const isWide = data.rows < data.columns
  const gram = await (isWide ? products.transposed() : products).gram()
  const typical = sumOf(diagonalOf(gram)) / features.count || 1
  const solve = isWide
    ? spectralSolver(space, products, await spectrumOf(space, gram), true)
    : normalEquationsSolver(space, products, gram)
  const { rank, ...solution } = await solve(centred, alpha)
  const state = { ...fixed, coefficients: [solution.coefficients], rank }
  if (alpha === 0 && rank > 0 && rank + Number(params.fitIntercept) >= features.rowCount) {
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
  attributes: (state) => ({ ...amountAttributes(state), rank: state.rank }),
  describe: (state) =>
    describeLinear(state) + (state.rank < state.offsets.length ? `, rank ${formatCount(state.rank)}` : ''),
  predict: predictLinear,
} satisfies Learner<typeof linearRegression, LeastSquaresState>

export const penalised = {
  train: (job) => train(job, job.params.alpha, job.params.pathLength),
  attributes: amountAttributes,
  describe: describeLinear,
  predict: predictLinear,
} satisfies Learner<typeof ridge, LeastSquaresState>
