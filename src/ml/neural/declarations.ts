import { param } from '../../core/params.ts'
import { declare } from '../algorithm.ts'
import { lossParams, MOST_EPOCHS, penaltyParams, scheduleParams, solverParams } from './training-params.ts'

const networkParams = {
  hiddenLayerSizes: param.integers({
    label: 'Hidden layers',
    help: 'How many units each layer between the columns and the answer has. With no layers, the model is linear.',
    default: [100],
    min: 1,
    max: 4096,
    maxLength: 16,
  }),
  activation: param.choice({
    label: 'Activation',
    help: 'The bend that each hidden unit gives its sum. Without one, the network can only draw straight lines.',
    default: 'relu',
    options: [
      { value: 'relu', label: 'ReLU' },
      { value: 'tanh', label: 'Tanh' },
      { value: 'logistic', label: 'Sigmoid' },
      { value: 'gelu', label: 'GELU' },
      { value: 'identity', label: 'None' },
    ],
  }),
  learningRateInit: param.real({
    label: 'Learning rate',
    help: 'About how far a weight moves in one step. Too low learns slowly, and too high overshoots.',
    default: 0.001,
    min: 0,
    max: 1e6,
    exclusive: 'min',
    slider: [1e-5, 1],
    logarithmic: true,
  }),
  maxIter: param.integer({
    label: 'Epochs, at most',
    help: 'An epoch is one pass over the rows. Training ends sooner if it stops improving.',
    default: 200,
    min: 1,
    max: MOST_EPOCHS,
    slider: [1, 2000],
    logarithmic: true,
  }),
  ...penaltyParams,
  ...solverParams,
  ...scheduleParams,
  batchSize: param.integer({
    label: 'Batch size',
    help: 'How many rows each step learns from. Automatic is 200, or all the rows if there are fewer.',
    default: 'auto',
    min: 1,
    max: 100_000_000,
    slider: [1, 1000],
    logarithmic: true,
    keywords: [{ value: 'auto', label: 'Auto' }],
    advanced: true,
  }),
  tol: param.real({
    label: 'Tolerance',
    help: 'An epoch counts as an improvement only if it beats the best so far by this much.',
    default: 1e-4,
    min: 0,
    max: 1e6,
    slider: [1e-8, 0.1],
    logarithmic: true,
    advanced: true,
  }),
  nIterNoChange: param.integer({
    label: 'Patience',
    help: 'Training ends after more than this many epochs in a row without an improvement.',
    default: 10,
    min: 1,
    max: MOST_EPOCHS,
    slider: [1, 100],
    advanced: true,
  }),
  earlyStopping: param.boolean({
    label: 'Stop early',
    help: 'Holds some rows out, stops when the score on them stops rising, and keeps the best weights.',
    default: false,
    advanced: true,
  }),
  trackValidation: param.boolean({
    label: 'Track validation loss',
    help: 'Holds some rows out and measures the loss on them after each epoch, without stopping early.',
    default: false,
    advanced: true,
  }),
  validationFraction: param.real({
    label: 'Share held out',
    help: 'The share of the rows kept from training when stopping early or tracking validation loss.',
    default: 0.1,
    min: 0,
    max: 1,
    exclusive: 'both',
    slider: [0.05, 0.5],
    advanced: true,
  }),
  shuffle: param.boolean({
    label: 'Shuffle',
    help: 'Takes the rows in a new order in each epoch.',
    default: true,
    advanced: true,
  }),
}

const network = {
  title: 'Neural network',
  wantsScaling: true,
  picture: 'network',
  usesGpu: true,
  starter: { hiddenLayerSizes: [64], learningRateInit: 0.005, trackValidation: true },
  effort: { perRow: 2, perCell: 0.05, times: ['maxIter', 'hiddenLayerSizes'] },
  params: networkParams,
}

export const mlpClassifier = declare({
  ...network,
  name: 'MLPClassifier',
  summary:
    'Passes each row through layers of simple units, nudging their weights until the right class comes out.',
  task: 'classification',
})

export const mlpRegressor = declare({
  ...network,
  name: 'MLPRegressor',
  summary:
    'Passes each row through layers of simple units, nudging their weights until the right number comes out.',
  task: 'regression',
  params: { ...networkParams, ...lossParams },
})

export type NetworkDeclaration = typeof mlpClassifier | typeof mlpRegressor
