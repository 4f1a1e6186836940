import { param } from '../../core/params.ts'
import { declare } from '../algorithm.ts'
import type { Job } from '../algorithm.ts'
import { amountTreeParams, classTreeParams, ofTrees } from '../trees/declarations.ts'

const nEstimators = param.integer({
  label: 'Trees',
  help: 'More trees give a steadier answer, and take longer. They do not make it overfit.',
  default: 100,
  min: 1,
  max: 10_000,
  slider: [1, 500],
  logarithmic: true,
})

function baggingParams(bootstraps: boolean) {
  const ofBootstrap = { advanced: true, onlyFor: { bootstrap: [true] } }
  return {
    bootstrap: param.boolean({
      label: 'Draw rows for each tree',
      help: 'Each tree learns from its own random draw of the rows, in which some come twice and some not at all.',
      default: bootstraps,
      advanced: true,
    }),
    maxSamples: param.real({
      label: 'Rows drawn',
      help: 'How many rows each tree draws. Up to 1, it is a share of the rows.',
      default: null,
      min: 0,
      max: 100_000_000,
      exclusive: 'min',
      slider: [0.05, 1],
      keywords: [{ value: null, label: 'All' }],
      ...ofBootstrap,
    }),
    oobScore: param.boolean({
      label: 'Score out of bag',
      help: 'Tests each row on the trees that did not draw it, which gives an honest score with no rows held out.',
      default: false,
      ...ofBootstrap,
    }),
  }
}

const later = <Spec>(spec: Spec): Spec => ({ ...spec, advanced: true })

const classParams = {
  nEstimators,
  ...classTreeParams,
  ccpAlpha: later(classTreeParams.ccpAlpha),
  criterion: later(classTreeParams.criterion),
  maxFeatures: {
    ...classTreeParams.maxFeatures,
    default: 'sqrt',
    advanced: false,
  } as typeof classTreeParams.maxFeatures,
}

const amountParams = {
  nEstimators,
  ...amountTreeParams,
  ccpAlpha: later(amountTreeParams.ccpAlpha),
  criterion: later(amountTreeParams.criterion),
  maxFeatures: { ...amountTreeParams.maxFeatures, advanced: false },
}

const shared = { ...ofTrees, picture: 'forest' }
const forClasses = {
  ...shared,
  task: 'classification',
  effort: { perRow: 400, perCell: 20, times: ['nEstimators'] },
} as const
const forAmounts = {
  ...shared,
  task: 'regression',
  effort: { perRow: 400, perCell: 100, times: ['nEstimators'] },
} as const
const ofRandomForest = { title: 'Random forest', starter: { oobScore: true } }

export const randomForestClassifier = declare({
  ...forClasses,
  ...ofRandomForest,
  name: 'RandomForestClassifier',
  summary: 'Lets many trees vote on the class, each grown on a random draw of the rows and features.',
  params: { ...classParams, ...baggingParams(true) },
})

export const randomForestRegressor = declare({
  ...forAmounts,
  ...ofRandomForest,
  name: 'RandomForestRegressor',
  summary: 'Averages the amounts that many trees predict, each grown on a random draw of the rows.',
  params: { ...amountParams, ...baggingParams(true) },
})

export const extraTreesClassifier = declare({
  ...forClasses,
  name: 'ExtraTreesClassifier',
  title: 'Extra trees',
  summary: 'Lets many trees vote on the class, each choosing its questions among a few drawn at random.',
  params: { ...classParams, ...baggingParams(false) },
})

export const extraTreesRegressor = declare({
  ...forAmounts,
  name: 'ExtraTreesRegressor',
  title: 'Extra trees',
  summary:
    'Averages the amounts that many trees predict, each choosing its questions among a few drawn at random.',
  params: { ...amountParams, ...baggingParams(false) },
})

export const adaBoostClassifier = declare({
  ...forClasses,
  name: 'AdaBoostClassifier',
  title: 'AdaBoost',
  summary:
    'Lets small trees vote on the class, each grown with more weight on the rows that the last got wrong.',
  params: {
    nEstimators: {
      ...nEstimators,
      default: 50,
      help: 'The most trees to grow. It stops sooner if a tree gets every row right, or does no better than chance.',
    },
    learningRate: param.real({
      label: 'Learning rate',
      help: "Scales each tree's say, and so how fast the weights move. A lower rate needs more trees.",
      default: 1,
      min: 0,
      max: 1000,
      exclusive: 'min',
      slider: [0.01, 2],
      logarithmic: true,
    }),
    maxDepth: {
      ...classTreeParams.maxDepth,
      help: 'How many questions each tree may ask of one row.',
      default: 1,
      slider: [1, 8],
    } as typeof classTreeParams.maxDepth,
    minSamplesLeaf: later(classTreeParams.minSamplesLeaf),
  },
})

export type ForestJob = Job<typeof randomForestClassifier> | Job<typeof randomForestRegressor>
