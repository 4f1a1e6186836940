import { CoppiceError } from '../core/errors.ts'
import { ownValue } from '../core/json.ts'
import type { ParamValues } from '../core/params.ts'
import { listWords, quote } from '../core/words.ts'
import type { Declaration, Learner } from './algorithm.ts'
import { kMeans } from './cluster/declarations.ts'
import { decisionTreeClassifier, decisionTreeRegressor } from './trees/declarations.ts'
import { pca } from './decompose/declarations.ts'
import { tsne } from './embed/declarations.ts'
import { mlpClassifier, mlpRegressor } from './neural/declarations.ts'
import * as transformers from './prepare/declarations.ts'

export interface Entry<Declared extends Declaration = Declaration, Loaded = Learner> {
  readonly declaration: Declared
  readonly load: () => Promise<Loaded>
}

function entry<Declared extends Declaration, State, Attributes>(
  declaration: Declared,
  load: () => Promise<Learner<Declared, State, Attributes>>,
): Entry<Declared, Learner<Declared, State, Attributes>> {
  return { declaration, load }
}

const ofNumbers = () => import('./prepare/number-transformers.ts')
const ofCategories = () => import('./prepare/category-transformers.ts')

const registry = {
  DecisionTreeClassifier: entry(
    decisionTreeClassifier,
    async () => (await import('./trees/decision-tree.ts')).classifier,
  ),
  DecisionTreeRegressor: entry(
    decisionTreeRegressor,
    async () => (await import('./trees/decision-tree.ts')).regressor,
  ),
  KMeans: entry(kMeans, async () => (await import('./cluster/kmeans.ts')).learner),
  MLPClassifier: entry(mlpClassifier, async () => (await import('./neural/mlp.ts')).classifier),
  MLPRegressor: entry(mlpRegressor, async () => (await import('./neural/mlp.ts')).regressor),
  PCA: entry(pca, async () => (await import('./decompose/pca.ts')).learner),
  TSNE: entry(tsne, async () => (await import('./embed/tsne.ts')).learner),
  StandardScaler: entry(transformers.standardScaler, async () => (await ofNumbers()).standardScaler),
  MinMaxScaler: entry(transformers.minMaxScaler, async () => (await ofNumbers()).minMaxScaler),
  RobustScaler: entry(transformers.robustScaler, async () => (await ofNumbers()).robustScaler),
  MaxAbsScaler: entry(transformers.maxAbsScaler, async () => (await ofNumbers()).maxAbsScaler),
  Normalizer: entry(transformers.normalizer, async () => (await ofNumbers()).normalizer),
  Whitening: entry(transformers.whitening, async () => (await ofNumbers()).whitening),
  PolynomialFeatures: entry(
    transformers.polynomialFeatures,
    async () => (await ofNumbers()).polynomialFeatures,
  ),
  SimpleImputer: entry(transformers.simpleImputer, async () => (await ofCategories()).simpleImputer),
  OneHotEncoder: entry(transformers.oneHotEncoder, async () => (await ofCategories()).oneHotEncoder),
  OrdinalEncoder: entry(transformers.ordinalEncoder, async () => (await ofCategories()).ordinalEncoder),
}

type Registry = typeof registry
export type AlgorithmName = keyof Registry
export type ParamsOf<Name extends AlgorithmName> = ParamValues<Registry[Name]['declaration']['params']>
export type AttributesOf<Name extends AlgorithmName> = ReturnType<
  Awaited<ReturnType<Registry[Name]['load']>>['attributes']
>

export const algorithms: readonly Declaration[] = Object.values(registry).map(
  ({ declaration }) => declaration,
)

export function findAlgorithm(name: string): Entry {
  const found = ownValue<Entry>(registry, name)
  if (found) return found
  const names = listWords(Object.keys(registry), 'and', Infinity)
  throw new CoppiceError('unknown-algorithm', `There is no algorithm ${quote(name)}. There are ${names}.`)
}
