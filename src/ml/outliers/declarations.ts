import { param } from '../../core/params.ts'
import { declare } from '../algorithm.ts'
import { metricParams } from '../neighbours/declarations.ts'

const contamination = param.real({
  label: 'Share of outliers',
  help: 'The share of the training rows to call outliers. Automatic uses a fixed score instead.',
  default: 'auto',
  min: 0,
  max: 0.5,
  exclusive: 'min',
  slider: [0.001, 0.5],
  logarithmic: true,
  keywords: [{ value: 'auto', label: 'Auto' }],
})

export const isolationForest = declare({
  name: 'IsolationForest',
  title: 'Isolation forest',
  summary: 'Finds outliers by cutting the rows apart at random: an odd row ends up alone after few cuts.',
  task: 'outliers',
  wantsScaling: false,
  picture: 'outliers',
  effort: { perRow: 20, perCell: 0, times: ['nEstimators'] },
  starter: { contamination: 0.05 },
  params: {
    contamination,
    nEstimators: param.integer({
      label: 'Trees',
      help: 'More trees give steadier scores.',
      default: 100,
      min: 1,
      max: 10_000,
      slider: [1, 500],
    }),
    maxSamples: param.real({
      label: 'Rows per tree',
      help: 'How many rows each tree draws, or up to 1, what share of them. Automatic is 256.',
      default: 'auto',
      min: 0,
      max: 100_000_000,
      exclusive: 'min',
      slider: [8, 4096],
      logarithmic: true,
      keywords: [{ value: 'auto', label: 'Auto' }],
    }),
    maxFeatures: param.real({
      label: 'Share of features',
      help: 'The share of the features that each tree draws.',
      default: 1,
      min: 0,
      max: 1,
      exclusive: 'min',
      slider: [0.05, 1],
      advanced: true,
    }),
  },
})

export const localOutlierFactor = declare({
  name: 'LocalOutlierFactor',
  title: 'Local outlier factor',
  summary: 'Finds outliers by asking how much emptier it is around a row than around its neighbours.',
  task: 'outliers',
  wantsScaling: true,
  picture: 'outliers',
  effort: { perRow: 0, perCell: 0.03, times: [], rowPower: 2 },
  params: {
    contamination,
    nNeighbors: param.integer({
      label: 'Neighbours',
      help: 'How many of the nearest rows each one is compared with. A clump of fewer rows than this can count as outliers.',
      default: 20,
      min: 1,
      max: 10_000,
      slider: [2, 100],
    }),
    ...metricParams,
  },
})
