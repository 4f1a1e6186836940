// Agglomerative clustering, in time that grows with the square of the rows.
import { CoppiceError } from '../../core/errors.ts'
import { formatCount, plural, quote } from '../../core/words.ts'
import type { ColumnPoints } from '../../compute/column-points.ts'
import { clustersByCentres, clustersByPairs } from '../../compute/open-clusters.ts'
import { spanningTree } from '../../compute/spanning-tree.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import { storedColumns } from '../neighbours/stored-rows.ts'
import { checkPairs, checkTwoRows, warnIfAllAlike } from '../row-checks.ts'
import { stage } from '../stages.ts'
import { chainLinks } from './chain.ts'
import type { agglomerativeClustering } from './declarations.ts'
import { followNearest, measuredRows } from './measured-rows.ts'
import type { ClusteredRows } from './measured-rows.ts'
import { cutInto, mergesOf } from './merges.ts'
import type { Merges } from './merges.ts'

const NAME = 'AgglomerativeClustering'
// Their distances take 900 MB.
const MOST_ROWS_BY_PAIRS = 15_000
// Up to 100 MB, Ward's linkage keeps them too: it is quicker on wide tables, and settles ties as SciPy does.
const MOST_WARD_ROWS_BY_PAIRS = 5000

type AgglomerativeJob = Job<typeof agglomerativeClustering>

export interface AgglomerativeState extends ClusteredRows {
  readonly merges: Merges
  readonly nClusters: number
  readonly linkage: AgglomerativeJob['params']['linkage']
}

function check({
  params: { linkage, metric, nClusters, distanceThreshold },
  features,
}: AgglomerativeJob): void {
  const { rowCount } = features
  if (linkage === 'ward' && metric !== 'euclidean') {
    throw new CoppiceError(
      'invalid-parameter',
      `${NAME}: metric must be "euclidean" with Ward linkage, not ${quote(metric)}. The other linkages take any metric.`,
    )
  }
  checkTwoRows(NAME, features)
  checkPairs(NAME, features, 'KMeans or DBSCAN')
  if ((linkage === 'complete' || linkage === 'average') && rowCount > MOST_ROWS_BY_PAIRS) {
    throw new CoppiceError(
      'limit-exceeded',
      `${NAME} with ${linkage} linkage keeps the distance between every two rows, so it takes at most ` +
        `${formatCount(MOST_ROWS_BY_PAIRS)} rows, and the table has ${formatCount(rowCount)}. Use Ward or single linkage, or KMeans.`,
    )
  }
  if (distanceThreshold === null && nClusters !== null && nClusters > rowCount) {
    throw new CoppiceError(
      'invalid-data',
      `${NAME} cannot make ${formatCount(nClusters)} clusters from ${plural(rowCount, 'row')}. Ask for fewer clusters.`,
    )
  }
}

async function* link({ params: { linkage }, space }: AgglomerativeJob, points: ColumnPoints) {
  const { rowCount } = points
  if (linkage === 'single') {
    const links = yield* stage('merging', [0, 1], spanningTree(space, points))
    // Linking each row to the one that joined before it gives the same dendrogram, and scikit-learn's choice at a tie.
    return { ...links, firsts: links.seconds.map((_, at) => links.seconds[at - 1] ?? 0) }
  }
  if (linkage === 'ward' && rowCount > MOST_WARD_ROWS_BY_PAIRS)
    return yield* stage(
      'merging',
      [0, 1],
      chainLinks(clustersByCentres(space, points), rowCount, space.pacer),
    )
  const open = yield* stage('measuring', [0, 0.4], clustersByPairs(space, points, linkage))
  return yield* stage('merging', [0.4, 1], chainLinks(open, rowCount, space.pacer))
}

function countAtWidestGap(heights: Float64Array): number {
  const gapUnder = (merge: number) => heights[merge] - (heights[merge - 1] ?? 0)
  const widest = heights.reduce((best, _, merge) => (gapUnder(merge) >= gapUnder(best) ? merge : best), 0)
  return heights.length - widest + 1
}

/** Copies of a row are never parted. */
function clusterCount(
  { params: { nClusters, distanceThreshold }, warn }: AgglomerativeJob,
  { heights }: Merges,
): number {
  if (distanceThreshold !== null) return heights.filter((height) => height >= distanceThreshold).length + 1
  const distinct = heights.filter((height) => height > 0).length + 1
  if (nClusters !== null && nClusters > distinct) {
    warn({
      code: 'fewer-clusters',
      message: `Found only ${plural(distinct, 'cluster')} of the ${nClusters} asked for: there are too few distinct rows.`,
      remedy: { label: `Ask for ${distinct}`, params: { nClusters: distinct } },
    })
  }
  return Math.min(nClusters ?? countAtWidestGap(heights), distinct)
}

async function* train(job: AgglomerativeJob): Training<AgglomerativeState> {
  const {
    params: { metric, linkage },
    features,
    space,
  } = job
  check(job)
  warnIfAllAlike(job)
  const { points, unit } = await measuredRows(job, metric)
  const links = yield* link(job, points)
  const merges = await mergesOf(
    { ...links, heights: links.heights.map((height) => height * unit) },
    space.pacer,
  )
  const nClusters = clusterCount(job, merges)
  const clusters = cutInto(merges, nClusters).slice(0, features.rowCount)
  const columns = await storedColumns(features, space.pacer)
  return { state: { metric, linkage, columns, clusters, merges, nClusters }, output: { clusters } }
}

export const learner = {
  train,
  predict: followNearest,

  attributes: ({ nClusters, merges: { children, heights } }) => ({
    nClusters,
    nLeaves: heights.length + 1,
    children: Array.from(heights, (_, merge) => [...children.slice(2 * merge, 2 * merge + 2).sort()]),
    distances: heights.slice(),
  }),

  describe: ({ nClusters, linkage }) =>
    `${plural(nClusters, 'cluster')} by ${linkage === 'ward' ? 'Ward' : linkage} linkage`,
} satisfies Learner<typeof agglomerativeClustering, AgglomerativeState>
