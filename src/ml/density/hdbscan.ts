// HDBSCAN (R. Campello, D. Moulavi and J. Sander, 2013): single linkage, with lonely rows pushed away from all others.
import { formatCount, plural } from '../../core/words.ts'
import { distanceBetween } from '../../compute/column-points.ts'
import type { ColumnPoints } from '../../compute/column-points.ts'
import { spanningTree } from '../../compute/spanning-tree.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import { followNearest, measuredRows } from '../hierarchy/measured-rows.ts'
import type { ClusteredRows } from '../hierarchy/measured-rows.ts'
import { mergesOf } from '../hierarchy/merges.ts'
import { storedColumns, visitNearest } from '../neighbours/stored-rows.ts'
import { checkPairs, checkTwoRows, warnIfAllAlike } from '../row-checks.ts'
import { stage } from '../stages.ts'
import { chooseClusters, condense, memberships } from './condensed-tree.ts'
import type { CondensedTree } from './condensed-tree.ts'
import type { hdbscan } from './declarations.ts'
import { describeTally, tally } from './noise.ts'
import type { Tally } from './noise.ts'

// Float32 may misorder neighbours that all but tie, so this many on either side are measured again.
const DOUBTFUL_RANKS = 4

type HdbscanJob = Job<typeof hdbscan>

export interface HdbscanState extends ClusteredRows, Tally {
  readonly probabilities: Float64Array
  readonly tree: CondensedTree
  readonly branchClusters: Int32Array
}

function rowsForACore({ params, features: { rowCount }, warn }: HdbscanJob): number {
  const wanted = params.minSamples ?? params.minClusterSize
  if (wanted <= rowCount) return wanted
  warn({
    code: 'neighbours-lowered',
    message: `It cannot find ${formatCount(wanted)} rows for a core among ${plural(rowCount, 'row')}, so it takes them all.`,
    remedy: { label: `Set it to ${rowCount}`, params: { minSamples: rowCount } },
  })
  return rowCount
}

/** For each row, the radius that takes in enough rows, itself included. */
async function* coreDistances(
  job: HdbscanJob,
  points: ColumnPoints,
): AsyncGenerator<number, Float64Array, void> {
  const {
    params: { metric },
    features,
    space,
  } = job
  const rank = rowsForACore(job) - 1
  const first = Math.max(rank - DOUBTFUL_RANKS, 0)
  const count = Math.min(rank + 1 + DOUBTFUL_RANKS, features.rowCount)
  const exact = new Float64Array(count - first)
  const result = new Float64Array(features.rowCount)
  yield* visitNearest(space, { metric, among: features, queries: features, count }, (row, others) => {
    for (let at = first; at < count; at++) exact[at - first] = distanceBetween(points, row, others[at])
    result[row] = exact.sort()[rank - first]
  })
  return result
}

function warnOfNoClusters({ params: { minClusterSize, allowSingleCluster }, warn }: HdbscanJob): void {
  warn({
    code: 'all-noise',
    message: `Every row is noise: it found no two separate groups of ${plural(minClusterSize, 'row')} to keep.`,
    ...(!allowSingleCluster && {
      remedy: {
        label: 'Allow one cluster',
        params: { allowSingleCluster: true, clusterSelectionMethod: 'eom' },
      },
    }),
  })
}

async function* train(job: HdbscanJob): Training<HdbscanState> {
  const { params, features, space } = job
  checkTwoRows('HDBSCAN', features)
  checkPairs('HDBSCAN', features, 'DBSCAN or KMeans')
  warnIfAllAlike(job)
  const { points, unit } = await measuredRows(job, params.metric)
  const cores = yield* stage('measuring crowding', [0, 0.2], coreDistances(job, points))
  const links = yield* stage('linking rows', [0.2, 1], spanningTree(space, points, cores))
  const merges = await mergesOf(
    { ...links, heights: links.heights.map((height) => height * unit) },
    space.pacer,
  )
  const tree = condense(merges, params.minClusterSize)
  const columns = await storedColumns(features, space.pacer)
  const branchClusters = chooseClusters(tree, params)
  const members = memberships(tree, branchClusters, params)
  const counts = tally(members.clusters)
  if (counts.nClusters === 0) warnOfNoClusters(job)
  return {
    state: { ...members, ...counts, metric: params.metric, columns, tree, branchClusters },
    output: { clusters: members.clusters },
  }
}

export const learner = {
  train,
  predict: followNearest,
  describe: (state) => describeTally(state),
  attributes: ({ nClusters, nNoise, probabilities }) => ({
    nClusters,
    nNoise,
    probabilities: probabilities.slice(),
  }),
} satisfies Learner<typeof hdbscan, HdbscanState>
