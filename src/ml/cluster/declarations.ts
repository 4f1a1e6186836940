import { param } from '../../core/params.ts'
import { declare } from '../algorithm.ts'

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
    nClusters: param.integer({
      label: 'Clusters',
      help: 'How many groups to look for.',
      default: 8,
      min: 1,
      max: 10_000,
      slider: [1, 20],
    }),
    init: param.choice({
      label: 'First centres',
      help: 'k-means++ starts from rows that lie far apart, which usually ends better than rows picked at random.',
      default: 'k-means++',
      options: [
        { value: 'k-means++', label: 'k-means++' },
        { value: 'random', label: 'Random rows' },
      ],
    }),
    nInit: param.integer({
      label: 'Starts',
      help: 'How many times to start afresh, keeping the tightest result. Automatic is 1 for k-means++ and 10 for random rows.',
      default: 'auto',
      min: 1,
      max: 1000,
      slider: [1, 20],
      keywords: [{ value: 'auto', label: 'Auto' }],
    }),
    maxIter: param.integer({
      label: 'Rounds, at most',
      help: 'Each start ends after this many rounds, even if the centres are still moving.',
      default: 300,
      min: 1,
      max: 1_000_000,
      slider: [1, 500],
      advanced: true,
    }),
    tol: param.real({
      label: 'Tolerance',
      help: 'A start ends once the squared movement of the centres is below this share of the mean variance.',
      default: 1e-4,
      min: 0,
      max: 1e6,
      slider: [1e-8, 0.1],
      logarithmic: true,
      advanced: true,
    }),
  },
})
