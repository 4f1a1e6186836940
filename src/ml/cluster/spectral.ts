// Spectral clustering (J. Shi and J. Malik, 2000): k-means on the slowest modes of a random walk among the rows.
import { CoppiceError } from '../../core/errors.ts'
import { formatCount, plural } from '../../core/words.ts'
import { wasmCentreAssigner } from '../../compute/centre-assigner.ts'
import { gaussianLinks, slowestModes } from '../../compute/graph-modes.ts'
import type { Modes } from '../../compute/graph-modes.ts'
import { symmetricLinks } from '../../compute/links.ts'
import type { Links } from '../../compute/links.ts'
import { numberColumn } from '../../table/column.ts'
import { oneGroup, refineGroups } from '../../table/groups.ts'
import type { Groups } from '../../table/groups.ts'
import { summarise } from '../../table/summary.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import { followNearest } from '../hierarchy/measured-rows.ts'
import type { ClusteredRows } from '../hierarchy/measured-rows.ts'
import { NeighbourSearch } from '../neighbours/search.ts'
import { storedColumns } from '../neighbours/stored-rows.ts'
import { readFeature } from '../prepare/preparation.ts'
import { stage } from '../stages.ts'
import { checkEnoughRows, inertiaOf, uploadPoints, warnIfFewer } from './centres.ts'
import type { spectralClustering } from './declarations.ts'
import { centresAt, spreadOutRows } from './first-centres.ts'
import { lloydProblem, settleCentres } from './lloyd.ts'

const MOST_ROWS = { rbf: 5000, nearest_neighbors: 100_000 }
const [LINKED, EMBEDDED] = [0.3, 0.95]
// A mode that fades by less than this in a step is that of a part with no links to the rest.
const LEAST_FADING = 1e-8

type SpectralJob = Job<typeof spectralClustering>

export interface SpectralState extends ClusteredRows {
  readonly nClusters: number
  /** Of the normalised Laplacian, from 0 up. There is one more than was used, which shows the gap. */
  readonly eigenvalues: readonly number[]
}

function checkSize({ params: { affinity, nClusters }, features }: SpectralJob): void {
  const { rowCount, summaries } = features
  if (rowCount > MOST_ROWS[affinity]) {
    const others =
      rowCount > MOST_ROWS.nearest_neighbors
        ? 'Use DBSCAN for clusters of any shape, or MiniBatchKMeans.'
        : `Use affinity "nearest_neighbors", which takes ${formatCount(MOST_ROWS.nearest_neighbors)}, or KMeans.`
    throw new CoppiceError(
      'limit-exceeded',
      `SpectralClustering with affinity "${affinity}" takes up to ${formatCount(MOST_ROWS[affinity])} rows; ` +
        `the table has ${formatCount(rowCount)}. ${others}`,
    )
  }
  checkEnoughRows('SpectralClustering', rowCount, nClusters)
  if (summaries.every(({ min, max }) => min === max))
    throw new CoppiceError(
      'invalid-data',
      'The data has no variation: SpectralClustering needs rows that differ.',
    )
}

async function* linkRows({
  params,
  features,
  space,
  warn,
}: SpectralJob): AsyncGenerator<number, Links, void> {
  const { rowCount } = features
  const search = await NeighbourSearch.open(space, features)
  if (params.affinity === 'rbf') {
    const { measures } = yield* search.searchNearest(1)
    const { scale } = search.frame
    return gaussianLinks(
      space,
      search.points,
      Math.min(params.gamma / scale / scale, Number.MAX_VALUE),
      measures,
    )
  }
  if (params.nNeighbors > rowCount) {
    warn({
      code: 'fewer-neighbours',
      message: `Linked each row to ${plural(rowCount, 'neighbour')} instead of ${params.nNeighbors}, as there are no more rows.`,
    })
  }
  const nearest = yield* search.searchNearest(Math.min(params.nNeighbors, rowCount) - 1)
  search.close()
  const directed = await space.allocateLarge(Float32Array, rowCount * nearest.count)
  directed.items.fill(0.5)
  return symmetricLinks(space, nearest, directed, 0)
}

async function equalRows({ features, space }: SpectralJob): Promise<Groups> {
  let groups = oneGroup(features.rowCount)
  for (let column = 0; column < features.count && groups.count < features.rowCount; column++)
    groups = await refineGroups(groups, numberColumn('', readFeature(features, column)), space.pacer)
  return groups
}

async function kMeansOn(
  { params, space, random }: SpectralJob,
  columns: readonly Float64Array[],
): Promise<Int32Array> {
  const framed = await uploadPoints(space, {
    rowCount: columns[0].length,
    count: columns.length,
    summaries: columns.map((values) => summarise(values)),
    read: (column, into) => into.set(columns[column]),
  })
  const { points } = framed
  const problem = lloydProblem(framed, wasmCentreAssigner(space, points, params.nClusters))
  let best: { inertia: number; labels: Int32Array } | undefined
  for (let start = 0; start < params.nInit; start++) {
    await settleCentres(
      problem,
      centresAt(points, await spreadOutRows(space, points, params.nClusters, random)),
    )
    const inertia = await inertiaOf(problem.assigner)
    if (!best || inertia < best.inertia) best = { inertia, labels: await problem.assigner.labels() }
  }
  return best!.labels
}

function reviewLinks(
  { params, warn }: SpectralJob,
  { values, converged, loneRows }: Modes,
  used: number,
): void {
  const remedy: { label: string; params: Record<string, number | string> } =
    params.affinity === 'rbf'
      ? { label: 'Link neighbours', params: { affinity: 'nearest_neighbors' } }
      : { label: 'Link more neighbours', params: { nNeighbors: Math.min(2 * params.nNeighbors, 1000) } }
  const loose = (message: string) => warn({ code: 'loose-links', message, remedy })
  if (loneRows > 0)
    loose(`At this gamma ${plural(loneRows, 'row')} cannot be linked to any other, and so cannot be placed.`)
  else if (values[used] > 1 - LEAST_FADING)
    loose(
      `The links leave more than ${plural(used, 'separate part')}, so which of them share a cluster is arbitrary.`,
    )
  else if (!converged)
    loose(
      'The eigenvectors did not settle, as the links favour no one way of cutting the rows into so many clusters.',
    )
}

async function* train(job: SpectralJob): Training<SpectralState> {
  const { params, features, space, random, warn } = job
  const { nClusters, nComponents } = params
  checkSize(job)
  const links = yield* stage('linking rows', [0, LINKED], linkRows(job))
  const used = Math.min(nComponents ?? nClusters, features.rowCount)
  const modes = yield* stage(
    'finding eigenvectors',
    [LINKED, EMBEDDED],
    slowestModes(space, links, used, random),
  )
  yield { progress: EMBEDDED, label: 'grouping rows' }
  // Ties among neighbours are broken by position, which must not part copies of a row.
  const { codes, firstRows } = await equalRows(job)
  const columns = modes.vectors.map((vector) => vector.map((_, row) => vector[firstRows[codes[row]]]))
  const clusters = await kMeansOn(job, columns)
  reviewLinks(job, modes, used)
  warnIfFewer(warn, clusters, { nClusters }, 'too few rows can be told apart')
  const eigenvalues = modes.values.map((value) => Math.max(1 - value, 0))
  const rows = { metric: 'euclidean', columns: await storedColumns(features, space.pacer), clusters } as const
  return { state: { ...rows, nClusters: new Set(clusters).size, eigenvalues }, output: { clusters } }
}

export const learner = {
  train,
  predict: followNearest,
  attributes: ({ eigenvalues }) => ({ eigenvalues: [...eigenvalues] }),
  describe: ({ nClusters }) => plural(nClusters, 'cluster'),
} satisfies Learner<typeof spectralClustering, SpectralState>
