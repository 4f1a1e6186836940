// Regression on counts, with a logarithmic link: Poisson, and the negative binomial whose variance is μ + dispersion μ².
import { CoppiceError } from '../../core/errors.ts'
import { formatNumber } from '../../core/words.ts'
import { loadMaths } from '../../compute/scalar-maths.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import type { negativeBinomialRegressor, poissonRegressor } from './declarations.ts'
import { meanOf } from './design.ts'
import { fitGeneralised, poseProblem } from './generalised.ts'
import type { Family, GeneralisedState } from './generalised.ts'
import { amountAttributes, describeLinear, iterationCount, predictLinear } from './linear-model.ts'

// Nearer to Poisson than this the likelihood is too flat in the dispersion for a search to start.
const LEAST_FIRST_EXCESS = 0.5

async function* train(
  job: Job<typeof poissonRegressor>,
  dispersion?: number | null,
): Training<GeneralisedState> {
  const { params, target, weights, warn } = job
  const mean = meanOf(target, weights)
  if (!(mean > 0))
    throw new CoppiceError(
      'invalid-data',
      'The target is 0 in every row. A model of counts needs some above 0.',
    )
  const { log } = await loadMaths()
  let family: Family = { likelihood: 'poisson', targets: target, levels: [log(mean)], curvature: mean }
  if (dispersion !== undefined) {
    const variance = meanOf(
      target.map((count) => (count - mean) * (count - mean)),
      weights,
    )
    const first = dispersion ?? Math.max(variance / mean - 1, LEAST_FIRST_EXCESS) / mean
    const shape = { value: 1 / first, isFree: dispersion === null }
    family = { ...family, likelihood: 'negativeBinomial', curvature: mean / (1 + first * mean), shape }
  }
  const problem = await poseProblem(job, family, params.fitIntercept)
  // Rare events make the whole loss small, and its slope with it.
  const tol = params.tol * Math.min(Math.sqrt(family.curvature), 1)
  return yield* fitGeneralised(problem, { l1: 0, l2: params.alpha, maxIter: params.maxIter, tol }, warn)
}

const attributes = (state: GeneralisedState) => ({ ...amountAttributes(state), nIter: iterationCount(state) })

export const poisson = {
  train: (job) => train(job),
  attributes,
  describe: describeLinear,
  predict: predictLinear,
} satisfies Learner<typeof poissonRegressor, GeneralisedState>

export const negativeBinomial = {
  train: (job) => train(job, job.params.dispersion),
  attributes: (state) => ({ ...attributes(state), dispersion: 1 / state.shape }),
  describe: (state) => `${describeLinear(state)}, dispersion ${formatNumber(1 / state.shape, 3)}`,
  predict: predictLinear,
} satisfies Learner<typeof negativeBinomialRegressor, GeneralisedState>
