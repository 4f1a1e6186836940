import { param } from '../../core/params.ts'
import { declare } from '../algorithm.ts'
import { metricParams, plainMetric } from '../neighbours/declarations.ts'

export const dbscan = declare({
  name: 'DBSCAN',
  title: 'DBSCAN',
  summary:
    'Finds clusters of any shape by linking rows in crowded places, and leaves lonely rows out as noise.',
  task: 'clustering',
  wantsScaling: true,
  picture: 'density',
  effort: { perRow: 0, perCell: 0.1, times: [], rowPower: 2 },
  params: {
    eps: param.real({
      label: 'Radius',
      help: 'Rows within this distance of each other, after any scaling, are neighbours.',
      default: 0.5,
      min: 0,
      max: 1e150,
      exclusive: 'min',
      slider: [0.01, 20],
      logarithmic: true,
    }),
    minSamples: param.integer({
      label: 'Rows for a core',
      help: 'A row is in the core of a cluster if this many rows, itself included, lie within the radius.',
      default: 5,
      min: 1,
      max: 100_000,
      slider: [1, 50],
    }),
    ...metricParams,
    metric: { ...metricParams.metric, default: 'euclidean' } as typeof metricParams.metric,
  },
})

export const hdbscan = declare({
  name: 'HDBSCAN',
  title: 'HDBSCAN',
  summary:
    'Tries every radius at once and keeps the clusters that last longest, so they may differ in density.',
  task: 'clustering',
  wantsScaling: true,
  picture: 'condensed',
  effort: { perRow: 0.6, perCell: 0.15, times: [], rowPower: 2 },
  starter: { minClusterSize: 15 },
  params: {
    minClusterSize: param.integer({
      label: 'Smallest cluster',
      help: 'A group of fewer rows than this is not a cluster of its own.',
      default: 5,
      min: 2,
      max: 100_000,
      slider: [2, 100],
    }),
    minSamples: param.integer({
      label: 'Rows for a core',
      help: 'How crowded a place is goes by the distance that takes in this many rows. More leaves more as noise.',
      default: null,
      min: 1,
      max: 100_000,
      slider: [1, 50],
      keywords: [{ value: null, label: 'The same' }],
    }),
    clusterSelectionMethod: param.choice({
      label: 'Keep',
      help: 'The clusters that last longest as the radius shrinks, or the finest ones, which split no further.',
      default: 'eom',
      options: [
        { value: 'eom', label: 'Most lasting' },
        { value: 'leaf', label: 'Finest' },
      ],
    }),
    metric: plainMetric,
    clusterSelectionEpsilon: param.real({
      label: 'Least gap',
      help: 'Clusters that are closer together than this stay as one.',
      default: 0,
      min: 0,
      max: 1e150,
      slider: [0, 2],
      advanced: true,
    }),
    maxClusterSize: param.integer({
      label: 'Largest cluster',
      help: 'A cluster of more rows than this gives way to those inside it.',
      default: null,
      min: 1,
      max: 100_000_000,
      slider: [10, 10_000],
      logarithmic: true,
      keywords: [{ value: null, label: 'No limit' }],
      advanced: true,
      onlyFor: { clusterSelectionMethod: ['eom'] },
    }),
    allowSingleCluster: param.boolean({
      label: 'Allow one cluster',
      help: 'Lets the whole table count as a cluster, instead of insisting on two or none.',
      default: false,
      advanced: true,
    }),
  },
})
