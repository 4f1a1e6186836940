import { param } from '../../core/params.ts'
import { declare } from '../algorithm.ts'
import type { Job } from '../algorithm.ts'
import { classWeightParam } from '../weights.ts'

const MOST_ROWS = 100_000_000
const noLimit = { value: null, label: 'No limit' } as const

const mainParams = {
  maxIter: param.integer({
    label: 'Rounds',
    help: 'Each round adds a tree that corrects the errors left so far, or one for each class if there are more than two.',
    default: 100,
    min: 1,
    max: 100_000,
    slider: [1, 500],
  }),
  learningRate: param.real({
    label: 'Learning rate',
    help: "How much of each tree's correction is applied. Small steps need more rounds, and often end up better.",
    default: 0.1,
    min: 0,
    max: 100,
    exclusive: 'min',
    slider: [0.01, 1],
    logarithmic: true,
  }),
  maxLeafNodes: param.integer({
    label: 'Leaves, at most',
    help: 'Each tree makes the most useful split next, until it has this many leaves.',
    default: 31,
    min: 2,
    max: MOST_ROWS,
    slider: [2, 128],
    keywords: [noLimit],
  }),
  minSamplesLeaf: param.integer({
    label: 'Rows per leaf, at least',
    help: 'No correction may rest on fewer training rows than this. Lower it for a small table.',
    default: 20,
    min: 1,
    max: MOST_ROWS,
    slider: [1, 100],
  }),
  earlyStopping: param.toggle({
    label: 'Stop early',
    help: 'Holds some rows out, and stops once the loss on them no longer falls. A big table has over 10,000 rows.',
    default: 'auto',
    automatic: 'On big tables',
  }),
}

const advancedParams = {
  maxDepth: param.integer({
    label: 'Maximum depth',
    help: 'How many questions each tree may ask of one row.',
    default: null,
    min: 1,
    max: MOST_ROWS,
    slider: [1, 20],
    keywords: [noLimit],
    advanced: true,
  }),
  l2Regularization: param.real({
    label: 'Leaf penalty',
    help: 'Shrinks the corrections, most of all in leaves with little evidence.',
    default: 0,
    min: 0,
    max: 1e100,
    slider: [0, 10],
    advanced: true,
  }),
  maxFeatures: param.real({
    label: 'Features per split',
    help: 'The share of the features, drawn at random, that each node may choose its question from.',
    default: 1,
    min: 0,
    max: 1,
    exclusive: 'min',
    slider: [0.1, 1],
    advanced: true,
  }),
  maxBins: param.integer({
    label: 'Bins, at most',
    help: 'Each number column is cut into this many ranges of about equal counts, and splits fall between them.',
    default: 255,
    min: 2,
    max: 255,
    advanced: true,
  }),
  trackValidation: param.boolean({
    label: 'Track validation loss',
    help: 'Holds some rows out and records the loss on them, even when not stopping early.',
    default: false,
    advanced: true,
  }),
  validationFraction: param.real({
    label: 'Validation share',
    help: 'The share of the rows held out. With none, early stopping watches the training loss.',
    default: 0.1,
    min: 0,
    max: 1,
    exclusive: 'both',
    slider: [0.05, 0.5],
    keywords: [{ value: null, label: 'None' }],
    advanced: true,
  }),
  nIterNoChange: param.integer({
    label: 'Patience',
    help: 'Early stopping ends training after this many rounds without improvement.',
    default: 10,
    min: 1,
    max: 100_000,
    slider: [1, 50],
    advanced: true,
    onlyFor: { earlyStopping: ['auto', true] },
  }),
  tol: param.real({
    label: 'Tolerance',
    help: 'A fall in the loss counts as an improvement only if it is more than this.',
    default: 1e-7,
    min: 0,
    max: 1e300,
    slider: [1e-9, 0.1],
    logarithmic: true,
    advanced: true,
    onlyFor: { earlyStopping: ['auto', true] },
  }),
}

const shared = {
  title: 'Gradient boosting',
  wantsScaling: false,
  picture: 'forest',
  starter: { earlyStopping: true, trackValidation: true },
  takesMissing: true,
  takesWeights: true,
  takesCategories: 255,
  effort: { perRow: 30, perCell: 2, times: ['maxIter'] },
}

export const histGradientBoostingClassifier = declare({
  ...shared,
  name: 'HistGradientBoostingClassifier',
  summary: 'Adds up many small trees, each grown to correct the classes that those before it got wrong.',
  task: 'classification',
  params: {
    ...mainParams,
    ...advancedParams,
    classWeight: classWeightParam,
    loss: param.choice({
      label: 'Loss',
      help: 'Log loss is the surprise at the true class, so that sure mistakes cost most.',
      default: 'log_loss',
      options: [{ value: 'log_loss', label: 'Log loss' }],
      advanced: true,
    }),
  },
})

export const histGradientBoostingRegressor = declare({
  ...shared,
  name: 'HistGradientBoostingRegressor',
  summary: 'Adds up many small trees, each grown to correct the errors that those before it left.',
  task: 'regression',
  params: {
    ...mainParams,
    loss: param.choice({
      label: 'Loss',
      help: 'Squared error aims at the mean and absolute error at the median. Poisson suits counts, and gamma prices.',
      default: 'squared_error',
      options: [
        { value: 'squared_error', label: 'Squared error' },
        { value: 'absolute_error', label: 'Absolute error' },
        { value: 'quantile', label: 'Quantile' },
        { value: 'poisson', label: 'Poisson' },
        { value: 'gamma', label: 'Gamma' },
      ],
      advanced: true,
    }),
    quantile: param.real({
      label: 'Quantile',
      help: 'The share of the true amounts that should fall below the prediction.',
      default: 0.5,
      min: 0,
      max: 1,
      exclusive: 'both',
      slider: [0.05, 0.95],
      advanced: true,
      onlyFor: { loss: ['quantile'] },
    }),
    ...advancedParams,
  },
})

export type BoostingJob =
  Job<typeof histGradientBoostingClassifier> | Job<typeof histGradientBoostingRegressor>
