// DBSCAN (M. Ester, H.-P. Kriegel, J. Sander and X. Xu, 1996). No core row's neighbours are ever listed, so memory does
// not grow with the radius.
import { formatCount, formatNumber, plural } from '../../core/words.ts'
import type { Neighbourhoods } from '../../compute/kd-radius.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import { NeighbourSearch } from '../neighbours/search.ts'
import { sourceOf, storedColumns } from '../neighbours/stored-rows.ts'
import { warnIfAllAlike } from '../row-checks.ts'
import type { dbscan } from './declarations.ts'
import { bendOf, kDistances } from './k-distances.ts'
import { describeTally, NOISE, tally } from './noise.ts'
import type { Tally } from './noise.ts'

type DbscanJob = Job<typeof dbscan>

export interface DbscanState extends Tally {
  readonly params: DbscanJob['params']
  readonly coreRows: Int32Array
  /** The core rows' prepared values, and their clusters. */
  readonly columns: readonly Float64Array[]
  readonly clusters: Int32Array
}

/** Gives each listed query the lowest cluster among its neighbours, which is the first to reach it in scikit-learn. */
async function joinBorders(near: Neighbourhoods, coreClusters: Int32Array, into: Int32Array): Promise<void> {
  for await (const { queries, starts, rows } of near.batches()) {
    for (let index = 0; index < queries.length; index++) {
      const query = queries[index]
      for (let at = starts[index]; at < starts[index + 1]; at++) {
        const cluster = coreClusters[rows[at]]
        if (cluster !== NOISE && (into[query] === NOISE || cluster < into[query])) into[query] = cluster
      }
    }
  }
}

async function warnOfNoCores({ params, features, space, warn }: DbscanJob): Promise<void> {
  const { eps, minSamples } = params
  if (minSamples > features.rowCount) {
    return warn({
      code: 'all-noise',
      message: `Every row is noise: a core needs ${formatCount(minSamples)} rows, and the table has ${formatCount(features.rowCount)}.`,
    })
  }
  const better = bendOf(await kDistances(space, features, params))
  warn({
    code: 'all-noise',
    message: `Every row is noise: none has ${plural(minSamples - 1, 'other')} within ${formatNumber(eps)} of it.`,
    remedy: { label: `Widen the radius to ${formatNumber(better)}`, params: { eps: better } },
  })
}

async function* train(job: DbscanJob): Training<DbscanState> {
  const { params, features, space } = job
  warnIfAllAlike(job)
  yield { progress: 0, label: 'finding core rows' }
  const search = await NeighbourSearch.open(space, features, params)
  const near = await search.within(params.eps, undefined, params.minSamples)
  yield { progress: 0.5, label: 'joining core rows' }
  const groups = await near.groups()
  yield { progress: 0.75, label: 'finding borders' }
  const clusters = groups.slice()
  await joinBorders(near, groups, clusters)
  search.close()

  const found = new Int32Array(groups.length)
  let coreCount = 0
  for (let row = 0; row < groups.length; row++) if (groups[row] !== NOISE) found[coreCount++] = row
  if (coreCount === 0) await warnOfNoCores(job)
  const coreRows = found.slice(0, coreCount)
  const columns = await storedColumns(features, space.pacer, coreRows)
  return {
    state: { ...tally(clusters), params, coreRows, columns, clusters: coreRows.map((row) => groups[row]) },
    output: { clusters },
  }
}

export const learner = {
  train,
  describe: describeTally,

  attributes: ({ nClusters, nNoise, coreRows }) => ({
    nClusters,
    nNoise,
    coreSampleIndices: coreRows.slice(),
  }),

  /** A row joins the core rows within the radius as a border row would. Among enough of them, it follows the nearest. */
  async predict({ params, columns, clusters }, features, space) {
    const values = new Int32Array(features.rowCount).fill(NOISE)
    if (clusters.length === 0) return { values }
    const search = await NeighbourSearch.open(space, sourceOf(columns), params)
    const near = await search.within(params.eps, features, params.minSamples)
    await joinBorders(near, clusters, values)
    const nearest = (await search.nearest(1, features)).rows.items
    for (let row = 0; row < values.length; row++)
      if (near.counts[row] === params.minSamples) values[row] = clusters[nearest[row]]
    return { values }
  },
} satisfies Learner<typeof dbscan, DbscanState>
