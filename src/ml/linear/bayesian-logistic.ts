// Logistic regression with a normal prior. A prediction averages over the posterior by MacKay's approximation, which
// shrinks the log-odds of each pair of classes by their own uncertainty.
import { loadMaths } from '../../compute/scalar-maths.ts'
import type { Workspace } from '../../compute/workspace.ts'
import type { Job, Learner, Prediction, Training } from '../algorithm.ts'
import type { Features } from '../prepare/preparation.ts'
import type { bayesianLogisticRegression } from './declarations.ts'
import { checkSide, uploadDesign } from './design.ts'
import { fitGeneralised } from './generalised.ts'
import { laplaceCovariance } from './laplace.ts'
import {
  classify,
  classScoresOf,
  decisionValues,
  describeLinear,
  iterationCount,
  listsOf,
  outputAttributes,
} from './linear-model.ts'
import type { LinearState } from './linear-model.ts'
import { penaltyOf, poseLogistic } from './logistic.ts'
import { scoreVariances } from './quadratic-form.ts'

const MOST_COEFFICIENTS = 3000
// Log-odds beyond this are certainty, and their odds still add up without overflow.
export const LARGEST_LOG_ODDS = 600

export interface PosteriorState extends LinearState {
  readonly covariance: readonly Float64Array[]
}

async function* train(job: Job<typeof bayesianLogisticRegression>): Training<PosteriorState> {
  const { params, features, space, target, warn } = job
  const { C, maxIter, tol } = params
  const size =
    (features.count + Number(params.fitIntercept)) * (target.classCount === 2 ? 1 : target.classCount)
  checkSide(
    'BayesianLogisticRegression',
    size,
    MOST_COEFFICIENTS,
    'coefficients (features × classes)',
    'LogisticRegression',
  )
  const problem = await poseLogistic(job, false)

  async function withPosterior({ state }: { state: LinearState }) {
    const { probabilities } = await classify(await classScoresOf(state, features, space), space)
    const covariance = await laplaceCovariance(problem, probabilities.slice(-problem.outputs), C)
    const deviations = state.coefficients.map((row, output) =>
      row.map((_, column) => {
        const at = output * problem.data.columns + column
        return Math.sqrt(Math.max(covariance[at][at], 0))
      }),
    )
    return { state: { ...state, covariance, deviations } }
  }

  const steps = fitGeneralised(problem, { ...penaltyOf(problem, C, 0), maxIter, tol }, warn)
  for (;;) {
    const next = await steps.next()
    if (next.done) return withPosterior(next.value)
    const { snapshot, ...step } = next.value
    yield { ...step, snapshot: async () => withPosterior(await snapshot!()) }
  }
}

/** The covariance of one class's coefficients less another's. */
export function contrastCovariance(
  { covariance, coefficients, link }: PosteriorState,
  first: number,
  second: number,
) {
  if (link === 'logit') return covariance
  const side = covariance.length / coefficients.length
  const [a, b] = [first * side, second * side]
  return Array.from({ length: side }, (_, row) => {
    const [own, other] = [covariance[a + row], covariance[b + row]]
    return own
      .slice(a, a + side)
      .map((item, column) => item + other[b + column] - own[b + column] - other[a + column])
  })
}

/** For each row, the two classes with the highest scores, the earlier class first. */
function leadingPairs(scores: readonly Float64Array[]): [Int32Array, Int32Array] {
  const [earlier, later] = [new Int32Array(scores[0].length), new Int32Array(scores[0].length)]
  for (let row = 0; row < earlier.length; row++) {
    let [best, next] = [0, -1]
    for (let index = 1; index < scores.length; index++) {
      if (scores[index][row] > scores[best][row]) [best, next] = [index, best]
      else if (next < 0 || scores[index][row] > scores[next][row]) next = index
    }
    earlier[row] = Math.min(best, next)
    later[row] = Math.max(best, next)
  }
  return [earlier, later]
}

async function predict(state: PosteriorState, features: Features, space: Workspace): Promise<Prediction> {
  const { exp, log1p } = await loadMaths()
  const { rowCount } = features
  const scores = await classScoresOf(state, features, space)
  const withOnes = state.covariance.length > state.coefficients.length * features.count
  const data = await uploadDesign(space, features, { offsets: state.offsets, withOnes })
  const [earlier, later] = leadingPairs(scores)
  const [margin, std] = [new Float64Array(rowCount), new Float64Array(rowCount)]
  const oddsAgainst = scores.map(() => new Float64Array(rowCount))
  for (let first = 0; first < scores.length; first++) {
    for (let second = first + 1; second < scores.length; second++) {
      const variances = await scoreVariances(space, data, contrastCovariance(state, first, second))
      for (let row = 0; row < rowCount; row++) {
        const gap = scores[second][row] - scores[first][row]
        const moderated = gap / Math.sqrt(1 + (Math.PI * variances[row]) / 8)
        const odds = exp(Math.min(Math.max(moderated, -LARGEST_LOG_ODDS), LARGEST_LOG_ODDS))
        oddsAgainst[first][row] += odds
        oddsAgainst[second][row] += 1 / odds
        if (earlier[row] !== first || later[row] !== second) continue
        margin[row] = Math.abs(gap)
        std[row] = Math.sqrt(variances[row])
      }
    }
  }
  const logChances = oddsAgainst.map((column) => column.map((odds) => -log1p(odds)))
  return {
    ...(await classify(logChances, space)),
    scores: decisionValues(state, scores),
    extras: { margin, std },
  }
}

export const learner = {
  train,
  attributes: (state) => ({
    ...outputAttributes(state),
    coefStd: listsOf(state.deviations!),
    nIter: iterationCount(state),
  }),
  describe: describeLinear,
  predict,
} satisfies Learner<typeof bayesianLogisticRegression, PosteriorState>
