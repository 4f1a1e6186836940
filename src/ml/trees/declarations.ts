import { param } from '../../core/params.ts'
import { declare } from '../algorithm.ts'
import { classWeightParam } from '../weights.ts'

const MOST_ROWS = 100_000_000
const noLimit = { value: null, label: 'No limit' } as const

const sizeParams = {
  maxDepth: param.integer({
    label: 'Maximum depth',
    help: 'How many questions the tree may ask of one row. A deep tree can learn its training rows by heart.',
    default: null,
    min: 1,
    max: MOST_ROWS,
    slider: [1, 20],
    keywords: [noLimit],
  }),
  minSamplesLeaf: param.integer({
    label: 'Rows per leaf, at least',
    help: 'A split must leave this many training rows on each side, so that no answer rests on a few odd rows.',
    default: 1,
    min: 1,
    max: MOST_ROWS,
    slider: [1, 50],
  }),
}

const pruning = {
  label: 'Pruning',
  help: 'The price of a leaf: once the tree is grown, branches that remove less impurity than they cost are cut off.',
  default: 0,
  min: 0,
  max: 1e300,
}

const advancedParams = {
  minSamplesSplit: param.integer({
    label: 'Rows to split, at least',
    help: 'A node with fewer training rows than this stays a leaf.',
    default: 2,
    min: 2,
    max: MOST_ROWS,
    slider: [2, 100],
    advanced: true,
  }),
  minImpurityDecrease: param.real({
    label: 'Gain, at least',
    help: "A split must lower the impurity by this much, weighted by the node's share of the training rows.",
    default: 0,
    min: 0,
    max: 1e300,
    slider: [0, 0.1],
    advanced: true,
  }),
  maxLeafNodes: param.integer({
    label: 'Leaves, at most',
    help: 'With a limit, the tree always makes the most useful split next, until it has this many leaves.',
    default: null,
    min: 2,
    max: MOST_ROWS,
    slider: [2, 64],
    keywords: [noLimit],
    advanced: true,
  }),
  maxFeatures: param.integer({
    label: 'Features per split',
    help: 'How many features, drawn at random, each node may choose its question from.',
    default: null,
    min: 1,
    max: 20_000,
    slider: [1, 30],
    keywords: [
      { value: null, label: 'All' },
      { value: 'sqrt', label: 'Square root' },
      { value: 'log2', label: 'Logarithm' },
    ],
    advanced: true,
  }),
}

const classCriterion = param.choice({
  label: 'Split by',
  help: 'How to measure the mix of classes in a node. Entropy and log loss are two names for one measure.',
  default: 'gini',
  options: [
    { value: 'gini', label: 'Gini' },
    { value: 'entropy', label: 'Entropy' },
    { value: 'log_loss', label: 'Log loss' },
  ],
})

/** These two are shared with forests. */
export const classTreeParams = {
  ...sizeParams,
  ccpAlpha: param.real({ ...pruning, slider: [0, 0.1] }),
  criterion: classCriterion,
  ...advancedParams,
  classWeight: classWeightParam,
}

export const amountTreeParams = {
  ...sizeParams,
  // It is in the target's units, squared, so the slider has to span many sizes.
  ccpAlpha: param.real({ ...pruning, slider: [1e-4, 1e9], logarithmic: true }),
  criterion: param.choice({
    label: 'Split by',
    help: 'How to measure the spread of the amounts in a node.',
    default: 'squared_error',
    options: [{ value: 'squared_error', label: 'Squared error' }],
  }),
  ...advancedParams,
}

const oncePerPath = param.boolean({
  label: 'Ask about each feature once',
  help: 'No way from the root to a leaf uses a feature twice, which keeps the rules short.',
  default: false,
  advanced: true,
})

/** What every model made of these trees declares. */
export const ofTrees = { wantsScaling: false, takesMissing: true, takesCategories: 256, takesWeights: true }

const shared = { ...ofTrees, title: 'Decision tree', picture: 'tree', starter: { maxDepth: 3 } }

export const decisionTreeClassifier = declare({
  ...shared,
  name: 'DecisionTreeClassifier',
  summary: 'Sorts the rows into classes with yes-or-no questions, each chosen to separate the classes best.',
  task: 'classification',
  params: { ...classTreeParams, oncePerPath },
})

export const decisionTreeRegressor = declare({
  ...shared,
  name: 'DecisionTreeRegressor',
  summary: 'Groups rows of similar amounts with yes-or-no questions, and predicts the mean of each group.',
  task: 'regression',
  params: { ...amountTreeParams, oncePerPath },
})
