import { limits } from '../../core/limits.ts'
import { param } from '../../core/params.ts'
import { declare } from '../algorithm.ts'
import { classWeightParam } from '../weights.ts'
import {
  alpha,
  classification,
  coordinateDescent,
  fitIntercept,
  gradientDescent,
  iterations,
  iterative,
  l1Ratio,
  LARGEST_STRENGTH,
  pathLength,
  regression,
  SHRINKS,
} from './shared-params.ts'

export const linearRegression = declare({
  ...regression,
  name: 'LinearRegression',
  takesSparse: true,
  title: 'Linear regression',
  summary: 'Finds the weighted sum of the columns that comes closest to the target, by least squares.',
  wantsScaling: false,
  params: { fitIntercept: { ...fitIntercept, advanced: false } },
})

export const ridge = declare({
  ...regression,
  name: 'Ridge',
  takesSparse: true,
  title: 'Ridge regression',
  summary: 'Linear regression that shrinks its coefficients, so that it learns less noise.',
  params: { alpha: alpha(SHRINKS), fitIntercept, pathLength },
})

export const lasso = declare({
  ...regression,
  ...iterative,
  name: 'Lasso',
  takesSparse: true,
  title: 'Lasso',
  summary: 'Linear regression that picks its columns, by setting the coefficients of the others to zero.',
  params: {
    alpha: alpha('Charges for each coefficient by its size. The higher, the fewer columns are used.'),
    ...coordinateDescent,
  },
})

export const elasticNet = declare({
  ...regression,
  ...iterative,
  name: 'ElasticNet',
  takesSparse: true,
  title: 'Elastic net',
  summary:
    'Mixes the lasso with ridge regression: it drops columns, but keeps or drops similar ones together.',
  params: {
    alpha: alpha('Charges for large coefficients. The higher, the simpler the model.'),
    l1Ratio: l1Ratio(0.5),
    ...coordinateDescent,
  },
})

export const logisticRegression = declare({
  ...classification,
  ...iterative,
  name: 'LogisticRegression',
  takesSparse: true,
  title: 'Logistic regression',
  summary: 'Scores each class by a weighted sum of the columns, and turns the scores into probabilities.',
  starter: { maxIter: 1000 },
  params: {
    C: param.real({
      label: 'Freedom (C)',
      help: 'The inverse of the penalty. Low values keep the coefficients small, and the model cautious.',
      default: 1,
      min: 1 / LARGEST_STRENGTH,
      max: LARGEST_STRENGTH,
      slider: [1e-4, 1e4],
      logarithmic: true,
      keywords: [{ value: null, label: 'No penalty' }],
    }),
    l1Ratio: l1Ratio(0),
    classWeight: classWeightParam,
    fitIntercept,
    ...gradientDescent,
    pathLength,
  },
})

export const poissonRegressor = declare({
  ...regression,
  ...iterative,
  name: 'PoissonRegressor',
  takesSparse: true,
  title: 'Poisson regression',
  summary: 'Predicts a count, which each column multiplies by some factor.',
  takesCounts: true,
  params: { alpha: alpha(SHRINKS), fitIntercept, ...gradientDescent },
})

export const negativeBinomialRegressor = declare({
  ...regression,
  ...iterative,
  name: 'NegativeBinomialRegressor',
  takesSparse: true,
  title: 'Negative binomial regression',
  summary: 'Predicts a count that varies more than Poisson regression allows, and measures by how much.',
  wantsScaling: false,
  takesCounts: true,
  params: {
    dispersion: param.real({
      label: 'Dispersion',
      help: 'The variance of a count is its mean, plus this times the square of its mean.',
      default: null,
      min: 1e-12,
      max: 1e6,
      slider: [0.001, 100],
      logarithmic: true,
      keywords: [{ value: null, label: 'Estimated' }],
    }),
    alpha: alpha(SHRINKS, 0),
    fitIntercept,
    ...gradientDescent,
  },
})

const hyperprior = (label: string, help: string) =>
  param.real({
    label,
    help,
    default: 1e-6,
    min: 0,
    max: 1e12,
    slider: [1e-8, 100],
    logarithmic: true,
    advanced: true,
  })
const firstPrecision = (label: string, help: string) =>
  param.real({
    label,
    help,
    default: null,
    min: 1 / LARGEST_STRENGTH,
    max: LARGEST_STRENGTH,
    keywords: [{ value: null, label: 'Auto' }],
    advanced: true,
  })

export const bayesianRidge = declare({
  ...regression,
  name: 'BayesianRidge',
  title: 'Bayesian linear regression',
  summary:
    'Ridge regression that chooses its own penalty, and says how sure it is of each coefficient and prediction.',
  params: {
    fitIntercept: { ...fitIntercept, advanced: false },
    ...iterations(300, 1e-3, 'Fitting ends when the coefficients move by less than this in all.'),
    alpha1: hyperprior('Noise prior: shape', "The shape of the gamma prior on the noise's precision."),
    alpha2: hyperprior('Noise prior: rate', "The rate of the gamma prior on the noise's precision."),
    lambda1: hyperprior(
      'Coefficient prior: shape',
      "The shape of the gamma prior on the coefficients' precision.",
    ),
    lambda2: hyperprior(
      'Coefficient prior: rate',
      "The rate of the gamma prior on the coefficients' precision.",
    ),
    alphaInit: firstPrecision('First noise precision', "Automatic is one over the target's variance."),
    lambdaInit: firstPrecision('First coefficient precision', 'Automatic is 1.'),
  },
})

export const bayesianLogisticRegression = declare({
  ...classification,
  ...iterative,
  name: 'BayesianLogisticRegression',
  title: 'Bayesian logistic regression',
  summary:
    'Logistic regression that knows how unsure its coefficients are, and so is less confident far from the data.',
  starter: { maxIter: 1000 },
  params: {
    C: param.real({
      label: 'Prior variance (C)',
      help: 'How large the coefficients are thought to be before seeing the data. Low values keep them small.',
      default: 1,
      min: 1e-12,
      max: 1e12,
      slider: [1e-4, 1e4],
      logarithmic: true,
    }),
    fitIntercept,
    ...gradientDescent,
  },
})

export const plsRegression = declare({
  ...regression,
  name: 'PLSRegression',
  title: 'Partial least squares',
  summary:
    'Predicts one or several targets from a few blends of the columns, chosen to move with those targets.',
  takesWeights: false,
  wantsScaling: false,
  params: {
    nComponents: param.integer({
      atMostFeatures: true,
      label: 'Components',
      help: 'How many blends of the columns to use. With as many as there are columns, it is linear regression.',
      default: 2,
      min: 1,
      max: limits.columns,
      slider: [1, 30],
    }),
    otherTargets: param.columns({
      label: 'Also predict',
      help: 'More columns to predict together with the target. They are then not used as features.',
      automatic: 'Only the target',
      types: ['number'],
    }),
    scale: param.boolean({
      label: 'Equal variances',
      help: 'Gives every column and target a variance of 1 while the blends are chosen.',
      default: true,
      advanced: true,
    }),
    ...iterations(
      500,
      1e-6,
      'With several targets, the search for a blend ends when it moves by less than this, squared.',
    ),
  },
})

export const linearDiscriminantAnalysis = declare({
  ...classification,
  name: 'LinearDiscriminantAnalysis',
  title: 'Linear discriminant analysis',
  summary: 'Treats the classes as clouds of one shape, and finds the directions that best set them apart.',
  takesWeights: false,
  wantsScaling: false,
  params: {
    shrinkage: param.real({
      label: 'Shrinkage',
      help: "Pulls the clouds' shape towards a ball, which helps when there are few rows for the columns.",
      default: null,
      min: 0,
      max: 1,
      slider: [0, 1],
      keywords: [
        { value: null, label: 'None' },
        { value: 'auto', label: 'Auto' },
      ],
    }),
    nComponents: param.integer({
      label: 'Components',
      help: 'How many directions a Transform step gives: at most one fewer than the classes. Predictions use them all.',
      default: null,
      min: 1,
      max: limits.columns,
      slider: [1, 20],
      keywords: [{ value: null, label: 'All' }],
      advanced: true,
    }),
    priors: param.integers({
      label: 'Class shares',
      help: 'How common each class is, in sorted order. Left empty, they are the shares among the training rows.',
      default: [],
      min: 0,
      max: 1e9,
      maxLength: 1000,
      allowsFractions: true,
      advanced: true,
    }),
    tol: param.real({
      label: 'Tolerance',
      help: 'Directions in which the classes spread less than this, in standard units, are left out.',
      default: 1e-4,
      min: 0,
      max: 1,
      slider: [1e-6, 0.1],
      logarithmic: true,
      advanced: true,
    }),
  },
})
