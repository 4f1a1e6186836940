import type { AlgorithmName } from '../../ml/registry.ts'
import type { Exporter } from './answers.ts'
import { gaussianBayes } from './bayes.ts'
import { nearestCentre, projection } from './distances.ts'
import { bayesianLogistic, bayesianRidge, linear, partialLeastSquares } from './linear.ts'
import { network } from './network.ts'
import { machineClassifier, machineRegressor } from './svm.ts'
import {
  adaBoost,
  booster,
  forestClassifier,
  forestRegressor,
  treeClassifier,
  treeRegressor,
} from './trees.ts'

export const exporters: Partial<Record<AlgorithmName, Exporter<never>>> = {
  DecisionTreeClassifier: treeClassifier,
  DecisionTreeRegressor: treeRegressor,
  RandomForestClassifier: forestClassifier,
  RandomForestRegressor: forestRegressor,
  ExtraTreesClassifier: forestClassifier,
  ExtraTreesRegressor: forestRegressor,
  AdaBoostClassifier: adaBoost,
  HistGradientBoostingClassifier: booster,
  HistGradientBoostingRegressor: booster,
  LinearRegression: linear,
  LogisticRegression: linear,
  Ridge: linear,
  Lasso: linear,
  ElasticNet: linear,
  PoissonRegressor: linear,
  NegativeBinomialRegressor: linear,
  LinearDiscriminantAnalysis: linear,
  SGDClassifier: linear,
  SGDRegressor: linear,
  PLSRegression: partialLeastSquares,
  BayesianRidge: bayesianRidge,
  BayesianLogisticRegression: bayesianLogistic,
  SVC: machineClassifier,
  LinearSVC: machineClassifier,
  SVR: machineRegressor,
  GaussianNB: gaussianBayes,
  KMeans: nearestCentre,
  MiniBatchKMeans: nearestCentre,
  PCA: projection,
  TruncatedSVD: projection,
  FastICA: projection,
  MLPClassifier: network,
  MLPRegressor: network,
}
