import { param } from '../../core/params.ts'
import { declare } from '../algorithm.ts'
import { plainMetric } from '../neighbours/declarations.ts'

export const agglomerativeClustering = declare({
  name: 'AgglomerativeClustering',
  title: 'Hierarchical clustering',
  summary:
    'Merges the two closest groups of rows again and again, and cuts the resulting dendrogram into clusters.',
  task: 'clustering',
  wantsScaling: true,
  picture: 'dendrogram',
  effort: { perRow: 2, perCell: 0.4, times: [], rowPower: 2 },
  starter: { nClusters: 3 },
  params: {
    nClusters: param.integer({
      label: 'Clusters',
      help: 'How many groups to leave unmerged. Automatic cuts at the widest gap between one merge and the next.',
      default: 2,
      min: 1,
      max: 100_000,
      slider: [1, 20],
      keywords: [{ value: null, label: 'Auto' }],
      onlyFor: { distanceThreshold: [null] },
    }),
    linkage: param.choice({
      label: 'Merge by',
      help: 'Ward adds the least variance. The others go by the farthest, the average or the nearest pair of rows.',
      default: 'ward',
      options: [
        { value: 'ward', label: 'Ward' },
        { value: 'complete', label: 'Complete' },
        { value: 'average', label: 'Average' },
        { value: 'single', label: 'Single' },
      ],
    }),
    metric: plainMetric,
    distanceThreshold: param.real({
      label: 'Cut at height',
      help: 'Groups this far apart or more stay unmerged, however many clusters that leaves.',
      default: null,
      min: 0,
      max: 1e150,
      exclusive: 'min',
      slider: [0.01, 1000],
      logarithmic: true,
      keywords: [{ value: null, label: 'Off' }],
      advanced: true,
    }),
  },
})
