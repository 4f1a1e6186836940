import type { ParamValues } from '../core/params.ts'
import { entry } from './algorithm.ts'
import type { Declaration } from './algorithm.ts'
import { bayesAlgorithms } from './bayes/entries.ts'
import { histGradientBoostingClassifier, histGradientBoostingRegressor } from './boosting/declarations.ts'
import { clusterAlgorithms } from './cluster/entries.ts'
import { fastIca, pca, truncatedSvd } from './decompose/declarations.ts'
import { classicalMds, tsne, umap } from './embed/declarations.ts'
import { densityAlgorithms } from './density/entries.ts'
import { firstAlgorithms } from './first-algorithms.ts'
import * as forests from './forests/declarations.ts'
import { agglomerativeClustering } from './hierarchy/declarations.ts'
import { kNeighborsClassifier, kNeighborsRegressor } from './neighbours/declarations.ts'
import { linearAlgorithms } from './linear/entries.ts'
import { networkVariants } from './neural/variants/declarations.ts'
import { onlineAlgorithms } from './online/declarations.ts'
import { isolationForest, localOutlierFactor } from './outliers/declarations.ts'
import * as transformers from './prepare/declarations.ts'
import { linearSvc, svc, svr } from './svm/declarations.ts'
import { countVectorizer, tfidfVectorizer } from './text/declarations.ts'
import { latentDirichletAllocation } from './topics/declarations.ts'

const ofBoosting = () => import('./boosting/learners.ts')
const ofNeighbours = () => import('./neighbours/k-neighbours.ts')
const ofForests = () => import('./forests/forest.ts')
const ofNumbers = () => import('./prepare/number-transformers.ts')
const ofText = () => import('./text/vectorisers.ts')
const ofCategories = () => import('./prepare/category-transformers.ts')

export const registry = {
  ...firstAlgorithms,
  RandomForestClassifier: entry(
    forests.randomForestClassifier,
    async () => (await ofForests()).randomForest.classifier,
  ),
  RandomForestRegressor: entry(
    forests.randomForestRegressor,
    async () => (await ofForests()).randomForest.regressor,
  ),
  ExtraTreesClassifier: entry(
    forests.extraTreesClassifier,
    async () => (await ofForests()).extraTrees.classifier,
  ),
  ExtraTreesRegressor: entry(
    forests.extraTreesRegressor,
    async () => (await ofForests()).extraTrees.regressor,
  ),
  AdaBoostClassifier: entry(
    forests.adaBoostClassifier,
    async () => (await import('./forests/adaboost.ts')).learner,
  ),
  HistGradientBoostingClassifier: entry(
    histGradientBoostingClassifier,
    async () => (await ofBoosting()).classifier,
  ),
  HistGradientBoostingRegressor: entry(
    histGradientBoostingRegressor,
    async () => (await ofBoosting()).regressor,
  ),
  KNeighborsClassifier: entry(kNeighborsClassifier, async () => (await ofNeighbours()).classifier),
  KNeighborsRegressor: entry(kNeighborsRegressor, async () => (await ofNeighbours()).regressor),
  ...linearAlgorithms,
  ...bayesAlgorithms,
  ...onlineAlgorithms,
  ...networkVariants,
  SVC: entry(svc, async () => (await import('./svm/svc.ts')).learner),
  SVR: entry(svr, async () => (await import('./svm/svr.ts')).learner),
  LinearSVC: entry(linearSvc, async () => (await import('./svm/linear-svc.ts')).learner),
  ...clusterAlgorithms,
  ...densityAlgorithms,
  AgglomerativeClustering: entry(
    agglomerativeClustering,
    async () => (await import('./hierarchy/agglomerative.ts')).learner,
  ),
  IsolationForest: entry(
    isolationForest,
    async () => (await import('./outliers/isolation-forest.ts')).learner,
  ),
  LocalOutlierFactor: entry(
    localOutlierFactor,
    async () => (await import('./outliers/local-factor.ts')).learner,
  ),
  PCA: entry(pca, async () => (await import('./decompose/pca.ts')).learner),
  TSNE: entry(tsne, async () => (await import('./embed/tsne.ts')).learner),
  UMAP: entry(umap, async () => (await import('./embed/umap.ts')).learner),
  ClassicalMDS: entry(classicalMds, async () => (await import('./embed/classical-mds.ts')).learner),
  TruncatedSVD: entry(truncatedSvd, async () => (await import('./decompose/truncated-svd.ts')).learner),
  FastICA: entry(fastIca, async () => (await import('./decompose/fast-ica.ts')).learner),
  LatentDirichletAllocation: entry(
    latentDirichletAllocation,
    async () => (await import('./topics/lda.ts')).learner,
  ),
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
  CountVectorizer: entry(countVectorizer, async () => (await ofText()).counts),
  TfidfVectorizer: entry(tfidfVectorizer, async () => (await ofText()).tfidf),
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
