import { param } from '../../core/params.ts'
import { declare, entry } from '../algorithm.ts'
import { linearRegression } from '../linear/declarations.ts'
import { MOST_ITERATIONS } from '../linear/shared-params.ts'
import { classWeightParam } from '../weights.ts'

const threshold = (label: string, usual: number) =>
  param.real({
    label,
    help: 'How many standard deviations the rate of mistakes must rise above its lowest. Higher gives fewer false alarms.',
    default: usual,
    min: 0,
    max: 1000,
    exclusive: 'min',
    slider: [1, 10],
    advanced: true,
  })

const count = (label: string, help: string, usual: number, min: number) =>
  param.integer({ label, help, default: usual, min, max: 1_000_000_000 })

export const ddmParams = {
  warmStart: count('Warm-up', 'How many outcomes are seen before any is judged.', 30, 0),
  warningThreshold: threshold('DDM warning threshold', 2),
  driftThreshold: threshold('DDM threshold', 3),
}

export const adwinParams = {
  delta: param.real({
    label: 'ADWIN confidence (δ)',
    help: 'Bounds the chance of a false alarm at each look. Lower gives fewer of them, and later true ones.',
    default: 0.002,
    min: 0,
    max: 1,
    exclusive: 'both',
    slider: [1e-8, 0.5],
    logarithmic: true,
    advanced: true,
  }),
  clock: count('Clock', 'It looks for a change once in this many values.', 32, 1),
  maxBuckets: count(
    'Buckets',
    'How many summaries it keeps of each size. More place a change more exactly.',
    5,
    2,
  ),
}

const schedule = (usual: 'optimal' | 'invscaling') =>
  param.choice({
    label: 'Rate over time',
    help: 'A falling rate settles on the best fit to all the rows. A constant one keeps up with data that changes.',
    default: usual,
    options: [
      { value: 'constant', label: 'Constant' },
      { value: 'invscaling', label: 'Falls as a power' },
      { value: 'optimal', label: 'Falls, set by the penalty' },
      { value: 'adaptive', label: 'Falls when stuck' },
    ],
  })

const power = (usual: number) =>
  param.real({
    label: 'Power',
    help: 'The rate is divided by the number of rows seen, raised to this power.',
    default: usual,
    min: 0,
    max: 100,
    slider: [0, 1],
    advanced: true,
    onlyFor: { learningRate: ['invscaling'] },
  })

const shared = {
  eta0: param.real({
    label: 'Learning rate',
    help: 'How far each row pulls the model. Higher follows a change sooner, and wavers more.',
    default: 0.01,
    min: 0,
    max: 1e6,
    exclusive: 'min',
    slider: [1e-4, 1],
    logarithmic: true,
    onlyFor: { learningRate: ['constant', 'invscaling', 'adaptive'] },
  }),
  maxIter: param.integer({
    label: 'Passes, at most',
    help: 'One pass treats the rows as a stream. With more, training ends when the loss stops falling.',
    default: 1000,
    min: 1,
    max: MOST_ITERATIONS,
    slider: [1, 1000],
    logarithmic: true,
  }),
  shuffle: param.boolean({
    label: 'Shuffle',
    help: 'Takes the rows in a new random order in each pass. That hides any drift.',
    default: true,
  }),
  penalty: param.choice({
    label: 'Kind of penalty',
    help: 'L2 shrinks the coefficients, L1 sets some to zero, and the elastic net mixes the two.',
    default: 'l2',
    options: [
      { value: 'l2', label: 'L2' },
      { value: 'l1', label: 'L1' },
      { value: 'elasticnet', label: 'Elastic net' },
      { value: 'none', label: 'None' },
    ],
    advanced: true,
  }),
  alpha: param.real({
    label: 'Penalty (α)',
    help: 'Charges for large coefficients. The higher, the simpler the model.',
    default: 1e-4,
    min: 0,
    max: 1e6,
    slider: [1e-7, 1],
    logarithmic: true,
    advanced: true,
  }),
  l1Ratio: param.real({
    label: 'L1 share',
    help: 'At 0 the penalty only shrinks the coefficients. Towards 1 it sets more of them to exactly zero.',
    default: 0.15,
    min: 0,
    max: 1,
    slider: [0, 1],
    advanced: true,
    onlyFor: { penalty: ['elasticnet'] },
  }),
  fitIntercept: { ...linearRegression.params.fitIntercept, advanced: true },
  tol: param.real({
    label: 'Tolerance',
    help: 'A pass counts as an improvement only if its loss beats the best so far by this much.',
    default: 1e-3,
    min: 0,
    max: 1e6,
    slider: [1e-8, 0.1],
    logarithmic: true,
    keywords: [{ value: null, label: 'Never stop early' }],
    advanced: true,
  }),
  nIterNoChange: param.integer({
    label: 'Patience',
    help: 'Training ends after this many passes in a row without an improvement.',
    default: 5,
    min: 1,
    max: MOST_ITERATIONS,
    slider: [1, 100],
    advanced: true,
  }),
  ddmThreshold: ddmParams.driftThreshold,
  adwinDelta: adwinParams.delta,
}

const online = {
  title: 'Online linear model',
  picture: 'linear',
  wantsScaling: true,
  takesWeights: true,
  takesSparse: true,
  prefersText: true,
  // Most fits settle within a few dozen passes, however many they are allowed.
  effort: { perRow: 2000, perCell: 100, times: [] },
}
const asStream = { learningRate: 'constant', maxIter: 1, shuffle: false }

export const sgdClassifier = declare({
  ...online,
  name: 'SGDClassifier',
  summary:
    'Learns classes one row at a time by stochastic gradient descent, and marks where the data drifts.',
  task: 'classification',
  starter: { ...asStream, loss: 'log_loss', eta0: 0.1 },
  params: {
    loss: param.choice({
      label: 'Loss',
      help: 'The hinge gives a support vector machine, and the log loss gives logistic regression.',
      default: 'hinge',
      options: [
        { value: 'hinge', label: 'Hinge' },
        { value: 'log_loss', label: 'Log loss' },
        { value: 'modified_huber', label: 'Modified Huber' },
        { value: 'squared_hinge', label: 'Squared hinge' },
        { value: 'perceptron', label: 'Perceptron' },
      ],
    }),
    learningRate: schedule('optimal'),
    ...shared,
    powerT: power(0.5),
    classWeight: classWeightParam,
    probability: param.boolean({
      label: 'Probabilities',
      help: "Also learns to turn decision values into probabilities, from the finished model's values for the training rows.",
      default: false,
      advanced: true,
      onlyFor: { loss: ['hinge', 'squared_hinge', 'perceptron'] },
    }),
  },
})

export const sgdRegressor = declare({
  ...online,
  name: 'SGDRegressor',
  summary:
    'Learns amounts one row at a time by stochastic gradient descent, and marks where the data drifts.',
  task: 'regression',
  starter: asStream,
  params: {
    loss: param.choice({
      label: 'Loss',
      help: 'Huber heeds outliers less than the squared error does, and the insensitive losses ignore small errors.',
      default: 'squared_error',
      options: [
        { value: 'squared_error', label: 'Squared error' },
        { value: 'huber', label: 'Huber' },
        { value: 'epsilon_insensitive', label: 'Insensitive' },
        { value: 'squared_epsilon_insensitive', label: 'Squared insensitive' },
      ],
    }),
    learningRate: schedule('invscaling'),
    ...shared,
    powerT: power(0.25),
    epsilon: param.real({
      label: 'Small error (ε)',
      help: "In the target's units: where Huber's loss turns straight, or how much the insensitive losses ignore.",
      default: 0.1,
      min: 0,
      max: 1e30,
      slider: [1e-3, 100],
      logarithmic: true,
      advanced: true,
      onlyFor: { loss: ['huber', 'epsilon_insensitive', 'squared_epsilon_insensitive'] },
    }),
  },
})

export type OnlineDeclaration = typeof sgdClassifier | typeof sgdRegressor

export const onlineAlgorithms = {
  SGDClassifier: entry(sgdClassifier, async () => (await import('./learners.ts')).classifier),
  SGDRegressor: entry(sgdRegressor, async () => (await import('./learners.ts')).regressor),
}
