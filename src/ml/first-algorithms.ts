// The algorithms that a first screen or a tree widget runs, and so the only ones in their download.
import { entry } from './algorithm.ts'
import { mlpClassifier, mlpRegressor } from './neural/declarations.ts'
import { decisionTreeClassifier, decisionTreeRegressor } from './trees/declarations.ts'

const trees = () => import('./trees/decision-tree.ts')
const networks = () => import('./neural/mlp.ts')

export const firstAlgorithms = {
  DecisionTreeClassifier: entry(decisionTreeClassifier, async () => (await trees()).classifier),
  DecisionTreeRegressor: entry(decisionTreeRegressor, async () => (await trees()).regressor),
  MLPClassifier: entry(mlpClassifier, async () => (await networks()).classifier),
  MLPRegressor: entry(mlpRegressor, async () => (await networks()).regressor),
}
