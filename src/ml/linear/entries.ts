// The family's lines of the registry.
import { entry } from '../algorithm.ts'
import * as declared from './declarations.ts'

const leastSquares = () => import('./least-squares.ts')
const sparse = () => import('./elastic-net.ts')
const counts = () => import('./counts.ts')

export const linearAlgorithms = {
  LinearRegression: entry(declared.linearRegression, async () => (await leastSquares()).ordinary),
  LogisticRegression: entry(declared.logisticRegression, async () => (await import('./logistic.ts')).learner),
  Ridge: entry(declared.ridge, async () => (await leastSquares()).penalised),
  Lasso: entry(declared.lasso, async () => (await sparse()).lassoLearner),
  ElasticNet: entry(declared.elasticNet, async () => (await sparse()).netLearner),
  PoissonRegressor: entry(declared.poissonRegressor, async () => (await counts()).poisson),
  NegativeBinomialRegressor: entry(
    declared.negativeBinomialRegressor,
    async () => (await counts()).negativeBinomial,
  ),
  BayesianRidge: entry(declared.bayesianRidge, async () => (await import('./bayesian-ridge.ts')).learner),
  BayesianLogisticRegression: entry(
    declared.bayesianLogisticRegression,
    async () => (await import('./bayesian-logistic.ts')).learner,
  ),
  PLSRegression: entry(declared.plsRegression, async () => (await import('./pls.ts')).learner),
  LinearDiscriminantAnalysis: entry(
    declared.linearDiscriminantAnalysis,
    async () => (await import('./discriminant.ts')).learner,
  ),
}
