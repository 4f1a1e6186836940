import { param } from '../../core/params.ts'
import { declare } from '../algorithm.ts'

const clusterCount = {
  label: 'Clusters',
  help: 'How many groups to look for.',
  min: 1,
  slider: [1, 20],
} as const
const starts = { label: 'Starts', min: 1, max: 1000, slider: [1, 20] } as const
const rounds = { label: 'Rounds, at most', min: 1, max: 1_000_000, slider: [1, 500], advanced: true } as const
const tolerance = {
  label: 'Tolerance',
  min: 0,
  max: 1e6,
  slider: [1e-8, 0.1],
  logarithmic: true,
  advanced: true,
} as const

const automaticStarts = (help: string) =>
  param.integer({
    ...starts,
    help,
    default: 'auto',
    keywords: [{ value: 'auto', label: 'Auto' }],
    onlyFor: { init: ['k-means++', 'k-means||', 'random'] },
  })

const centreParams = {
  nClusters: param.integer({ ...clusterCount, default: 8, max: 10_000 }),
  init: param.choice({
    label: 'First centres',
    help: 'k-means++ starts from rows that lie far apart, which usually ends better than rows picked at random. k-means|| draws them in a few passes.',
    default: 'k-means++',
    options: [
      { value: 'k-means++', label: 'k-means++' },
      { value: 'k-means||', label: 'k-means||' },
      { value: 'random', label: 'Random rows' },
      { value: 'manual', label: 'Placed by hand' },
    ],
  }),
  centres: param.list({
    label: 'Placed centres',
    help: 'Where the centres start: drag them in the picture, or type their places. k-means++ adds any that are lacking.',
    editor: 'centres',
    advanced: true,
    onlyFor: { init: ['manual'] },
  }),
}

export const kMeans = declare({
  name: 'KMeans',
  title: 'k-means',
  summary: 'Groups the rows around k centres, moving each centre to the middle of its rows until none moves.',
  task: 'clustering',
  wantsScaling: true,
  picture: 'clusters',
  effort: { perRow: 20, perCell: 2, times: ['nClusters', 'nInit'] },
  starter: { nClusters: 3, nInit: 10 },
  usesGpu: true,
  params: {
    ...centreParams,
    nInit: automaticStarts(
      'How many times to start afresh, keeping the tightest result. Automatic is 10 for random rows, and otherwise 1.',
    ),
    maxIter: param.integer({
      ...rounds,
      help: 'Each start ends after this many rounds, even if the centres are still moving.',
      default: 300,
    }),
    tol: param.real({
      ...tolerance,
      help: 'A start ends once the squared movement of the centres is below this share of the mean variance.',
      default: 1e-4,
    }),
  },
})

export const miniBatchKMeans = declare({
  name: 'MiniBatchKMeans',
  title: 'Mini-batch k-means',
  summary:
    'Moves the centres of k-means after each small batch of rows, which is quicker on a big table and a little rougher.',
  task: 'clustering',
  wantsScaling: true,
  picture: 'clusters',
  effort: { perRow: 2, perCell: 0.3, times: ['nClusters'] },
  starter: { nClusters: 3, nInit: 3 },
  params: {
    ...centreParams,
    batchSize: param.integer({
      label: 'Batch size',
      help: 'How many rows are drawn for each move of the centres.',
      default: 1024,
      min: 1,
      max: 1_000_000,
      slider: [8, 4096],
      logarithmic: true,
    }),
    nInit: {
      ...automaticStarts(
        'How many sets of first centres to try on a sample, going on with the tightest. Automatic is 3 for random rows, and otherwise 1.',
      ),
      advanced: true,
    },
    maxIter: param.integer({
      ...rounds,
      help: 'A round is as many batches as the table has rows for.',
      default: 100,
    }),
    maxNoImprovement: param.integer({
      label: 'Patience',
      help: 'It stops after this many batches in a row that do not lower the running inertia.',
      default: 10,
      min: 1,
      max: 1_000_000,
      slider: [1, 100],
      keywords: [{ value: null, label: 'No limit' }],
      advanced: true,
    }),
    tol: param.real({
      ...tolerance,
      help: 'Above 0, it stops once the squared movement of the centres is below this share of the mean variance.',
      default: 0,
    }),
    initSize: param.integer({
      label: 'Rows for the start',
      help: 'The size of the sample in which the first centres are chosen. Automatic is three batches.',
      default: null,
      min: 1,
      max: 100_000_000,
      slider: [100, 100_000],
      logarithmic: true,
      keywords: [{ value: null, label: 'Auto' }],
      advanced: true,
    }),
    reassignmentRatio: param.real({
      label: 'Move starved centres',
      help: 'A centre that has had less than this share of the rows of the busiest one is moved to a random row.',
      default: 0.01,
      min: 0,
      max: 1,
      slider: [0, 0.2],
      advanced: true,
    }),
  },
})

export const gaussianMixture = declare({
  name: 'GaussianMixture',
  title: 'Gaussian mixture',
  summary:
    'Describes the rows as a blend of bell-shaped clouds, and gives each row a probability of belonging to each.',
  task: 'clustering',
  wantsScaling: true,
  picture: 'mixture',
  effort: { perRow: 300, perCell: 150, times: ['nComponents', 'nInit'] },
  starter: { nComponents: 3 },
  params: {
    nComponents: param.integer({ ...clusterCount, label: 'Components', default: 1, max: 1000 }),
    covarianceType: param.choice({
      label: 'Shape',
      help: 'The covariance of the clouds: any ellipse each, one ellipse for all, ellipses along the axes, or spheres.',
      default: 'full',
      options: [
        { value: 'full', label: 'Full' },
        { value: 'tied', label: 'Tied' },
        { value: 'diag', label: 'Diagonal' },
        { value: 'spherical', label: 'Spherical' },
      ],
    }),
    initParams: param.choice({
      label: 'Start from',
      help: 'The clusters of k-means are usually close already. From the other starts, the clouds have farther to move.',
      default: 'kmeans',
      options: [
        { value: 'kmeans', label: 'k-means clusters' },
        { value: 'k-means++', label: 'Rows far apart' },
        { value: 'random_from_data', label: 'Random rows' },
        { value: 'random', label: 'Random shares' },
      ],
    }),
    nInit: param.integer({
      ...starts,
      help: 'How many times to start afresh, keeping the likeliest result.',
      default: 1,
      advanced: true,
    }),
    maxIter: param.integer({
      ...rounds,
      help: 'Each start ends after this many rounds, even if the likelihood is still rising.',
      default: 100,
    }),
    tol: param.real({
      ...tolerance,
      help: 'A start ends once a round raises the mean log-likelihood by less than this.',
      default: 1e-3,
    }),
    regCovar: param.real({
      ...tolerance,
      label: 'Least variance',
      help: 'Added to every variance, so that no cloud can shrink to a point or a line.',
      default: 1e-6,
      max: 1e150,
      slider: [1e-8, 1],
    }),
  },
})

export const spectralClustering = declare({
  name: 'SpectralClustering',
  title: 'Spectral clustering',
  summary:
    'Links similar rows and cuts the web where it is thinnest, so that clusters may be rings, chains or any shape.',
  task: 'clustering',
  wantsScaling: true,
  picture: 'spectral',
  effort: { perRow: 1, perCell: 0.02, times: ['nClusters'], rowPower: 2 },
  starter: { nClusters: 2, affinity: 'nearest_neighbors' },
  params: {
    nClusters: param.integer({ ...clusterCount, default: 8, max: 200 }),
    affinity: param.choice({
      label: 'Link',
      help: 'Each row to its nearest neighbours, or every pair by a weight that fades with distance, which takes up to 5,000 rows.',
      default: 'rbf',
      options: [
        { value: 'rbf', label: 'Every pair' },
        { value: 'nearest_neighbors', label: 'Neighbours' },
      ],
    }),
    gamma: param.real({
      label: 'Gamma',
      help: 'How fast a link fades: its weight is exp(−gamma × squared distance).',
      default: 1,
      min: 0,
      max: 1e150,
      exclusive: 'min',
      slider: [0.001, 1000],
      logarithmic: true,
      onlyFor: { affinity: ['rbf'] },
    }),
    nNeighbors: param.integer({
      label: 'Neighbours',
      help: 'How many of the nearest rows, itself included, each row is linked to.',
      default: 10,
      min: 2,
      max: 1000,
      slider: [2, 50],
      onlyFor: { affinity: ['nearest_neighbors'] },
    }),
    nComponents: param.integer({
      label: 'Eigenvectors',
      help: 'How many coordinates the rows are given before k-means groups them. Automatic is one for each cluster.',
      default: null,
      min: 1,
      max: 200,
      slider: [1, 20],
      keywords: [{ value: null, label: 'Auto' }],
      advanced: true,
    }),
    nInit: param.integer({
      ...starts,
      help: 'How many times k-means starts afresh on those coordinates.',
      default: 10,
      advanced: true,
    }),
  },
})
