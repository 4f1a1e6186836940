// Bayesian linear regression. The precisions of the noise and of the prior maximise the evidence (MacKay, 1992).
import { dot, sumOf } from '../../core/vectors.ts'
import { formatNumber } from '../../core/words.ts'
import { doubleProducts } from '../../compute/data-products.ts'
import {
  allocateDoubles,
  doubleRow,
  multiplyDoubles,
  transposedDoubles,
} from '../../compute/double-matrix.ts'
import type { Eigenpair } from '../../compute/eigen.ts'
import { loadMaths } from '../../compute/scalar-maths.ts'
import type { Workspace } from '../../compute/workspace.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import type { bayesianRidge } from './declarations.ts'
import { checkSide, meanOf, plainLeastSquares, takeRows, uploadDesign } from './design.ts'
import {
  amountAttributes,
  describeLinear,
  iterationCount,
  listsOf,
  notConverged,
  scoresOf,
} from './linear-model.ts'
import type { LinearState } from './linear-model.ts'
import { scoreVariances } from './quadratic-form.ts'
import { residualsOf } from './refinement.ts'
import { spectralSolver, spectrumOf } from './spectral-solver.ts'

const MOST_FEATURES = 2000

export interface BayesianRidgeState extends LinearState {
  readonly noisePrecision: number
  readonly priorPrecision: number
  readonly covariance: readonly Float64Array[]
}

/** (noise × XᵀX + prior × I)⁻¹, from the eigenpairs of XᵀX. */
async function posteriorCovariance(
  space: Workspace,
  pairs: readonly Eigenpair[],
  noise: number,
  prior: number,
) {
  const roots = allocateDoubles(space, pairs.length, pairs.length)
  for (const [index, { value, vector }] of pairs.entries()) {
    const deviation = 1 / Math.sqrt(noise * value + prior)
    doubleRow(roots, index).set(vector.map((item) => item * deviation))
    await space.pacer.checkpoint()
  }
  const product = await multiplyDoubles(space, transposedDoubles(roots), roots)
  space.release(roots.values)
  return takeRows(space, product)
}

/** A precision keeps its value where flat priors and a perfect fit leave it undefined. */
const unlessUndefined = (updated: number, earlier: number) =>
  updated > 0 && updated < Infinity ? updated : earlier

async function* train(job: Job<typeof bayesianRidge>): Training<BayesianRidgeState> {
  const { params, features, space, target, weights, warn } = job
  const { maxIter, alpha1, alpha2, lambda1, lambda2 } = params
  checkSide('BayesianRidge', features.count, MOST_FEATURES, 'features', 'Ridge')
  const { log } = await loadMaths()
  const { data, centred, totalWeight, fixed } = await plainLeastSquares(job, params.fitIntercept)
  const products = doubleProducts(space, data)
  const pairs = await spectrumOf(space, await products.gram())
  const solve = spectralSolver(space, products, pairs, false)
  const squares = pairs.map(({ value }) => value)
  const mean = meanOf(target, weights)
  const variance = meanOf(
    target.map((value) => (value - mean) * (value - mean)),
    weights,
  )
  let noise = params.alphaInit ?? 1 / (variance + Number.EPSILON)
  let prior = params.lambdaInit ?? 1
  let coefficients: Float64Array = new Float64Array(features.count)
  const losses: number[] = []

  async function snapshot() {
    const covariance = await posteriorCovariance(space, pairs, noise, prior)
    const deviations = [Float64Array.from(covariance, (row, index) => Math.sqrt(row[index]))]
    const precisions = { noisePrecision: noise, priorPrecision: prior }
    return {
      state: {
        ...fixed,
        ...precisions,
        coefficients: [coefficients],
        covariance,
        deviations,
        losses: [...losses],
      },
    }
  }

  for (let iteration = 0, hasSettled = false; ; iteration++) {
    const earlier = coefficients
    coefficients = (await solve(centred, prior / noise)).coefficients
    const residuals = await residualsOf(products, centred, coefficients)
    const [error, size] = [dot(residuals, residuals), dot(coefficients, coefficients)]
    const volume = sumOf(squares.map((square) => log(1 + (noise * square) / prior)))
    losses.push(
      (noise * error + prior * size + volume - totalWeight * log(noise / (2 * Math.PI))) / (2 * totalWeight),
    )
    if (hasSettled || iteration === maxIter) {
      if (!hasSettled) warn(notConverged(maxIter))
      return snapshot()
    }
    yield { progress: iteration / maxIter, label: `iteration ${iteration}`, snapshot }
    const determined = sumOf(squares.map((square) => (noise * square) / (prior + noise * square)))
    prior = unlessUndefined((determined + 2 * lambda1) / (size + 2 * lambda2), prior)
    noise = unlessUndefined((totalWeight - determined + 2 * alpha1) / (error + 2 * alpha2), noise)
    hasSettled =
      iteration > 0 && sumOf(coefficients.map((value, at) => Math.abs(value - earlier[at]))) < params.tol
  }
}

export const learner = {
  train,

  attributes: (state) => ({
    ...amountAttributes(state),
    coefStd: Array.from(state.deviations![0]),
    alpha: state.noisePrecision,
    lambda: state.priorPrecision,
    sigma: listsOf(state.covariance),
    nIter: iterationCount(state),
  }),

  describe: (state) =>
    `${describeLinear(state)}, noise ±${formatNumber(1 / Math.sqrt(state.noisePrecision), 3)}`,

  async predict(state, features, space) {
    const [values] = await scoresOf(state, features, space)
    const data = await uploadDesign(space, features, { offsets: state.offsets })
    const variances = await scoreVariances(space, data, state.covariance)
    return {
      values,
      extras: { std: variances.map((variance) => Math.sqrt(variance + 1 / state.noisePrecision)) },
    }
  },
} satisfies Learner<typeof bayesianRidge, BayesianRidgeState>
