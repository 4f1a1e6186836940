import { param } from '../../core/params.ts'
import { declare } from '../algorithm.ts'

/** For any algorithm that passes them on to `NeighbourSearch`. */
export const metricParams = {
  metric: param.choice({
    label: 'Distance',
    help: 'How to measure the way from one row to another. Cosine compares directions and ignores size.',
    default: 'minkowski',
    options: [
      { value: 'minkowski', label: 'Minkowski' },
      { value: 'euclidean', label: 'Euclidean' },
      { value: 'manhattan', label: 'Manhattan' },
      { value: 'chebyshev', label: 'Chebyshev' },
      { value: 'cosine', label: 'Cosine' },
    ],
  }),
  p: param.real({
    label: 'Power',
    help: 'With 1 the gaps in each column add up, 2 is the straight line, and more lets the largest gap decide.',
    default: 2,
    min: 1,
    max: 1000,
    slider: [1, 8],
    onlyFor: { metric: ['minkowski'] },
  }),
}

/** For an algorithm that takes no Minkowski power. */
export const plainMetric = param.choice({
  ...metricParams.metric,
  default: 'euclidean',
  options: metricParams.metric.options.flatMap(({ value, label }) =>
    value === 'minkowski' ? [] : [{ value, label }],
  ),
})

const shared = {
  title: 'Nearest neighbours',
  wantsScaling: true,
  picture: 'neighbours',
  usesGpu: true,
  // Fitting is instant. This is for predicting a test part by brute force.
  effort: { perRow: 0.05, perCell: 0.005, times: [], rowPower: 2 },
  params: {
    nNeighbors: param.integer({
      label: 'Neighbours',
      help: 'How many of the nearest training rows have a say. Few follow every quirk, and many smooth it over.',
      default: 5,
      min: 1,
      max: 10_000,
      slider: [1, 50],
    }),
    weights: param.choice({
      label: 'Say of each',
      help: 'Whether all the neighbours count alike, or each in inverse proportion to its distance.',
      default: 'uniform',
      options: [
        { value: 'uniform', label: 'Equal' },
        { value: 'distance', label: 'By distance' },
      ],
    }),
    ...metricParams,
    algorithm: param.choice({
      label: 'Search',
      help: 'A k-d tree is faster with few columns and brute force with many. Both find the same neighbours.',
      default: 'auto',
      options: [
        { value: 'auto', label: 'Automatic' },
        { value: 'kd_tree', label: 'k-d tree' },
        { value: 'brute', label: 'Brute force' },
      ],
      advanced: true,
    }),
    leafSize: param.integer({
      label: 'Rows per leaf',
      help: 'The k-d tree halves its boxes until they hold no more rows than this. It affects only speed.',
      default: 30,
      min: 1,
      max: 1_000_000,
      slider: [4, 200],
      advanced: true,
      onlyFor: { algorithm: ['auto', 'kd_tree'] },
    }),
  },
}

export const kNeighborsClassifier = declare({
  ...shared,
  name: 'KNeighborsClassifier',
  summary: 'Finds the training rows most like a new one, and lets them vote on its class.',
  task: 'classification',
})

export const kNeighborsRegressor = declare({
  ...shared,
  name: 'KNeighborsRegressor',
  summary: 'Finds the training rows most like a new one, and predicts their mean.',
  task: 'regression',
})
