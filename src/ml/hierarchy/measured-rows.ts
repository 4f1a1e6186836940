// What the hierarchical methods share: exact distances while training, and the nearest training row afterwards.
import { uploadPoints } from '../../compute/column-points.ts'
import type { ColumnPoints } from '../../compute/column-points.ts'
import { centredFrame } from '../../compute/matrix.ts'
import { finishSearch } from '../../compute/neighbours.ts'
import type { Workspace } from '../../compute/workspace.ts'
import type { Job } from '../algorithm.ts'
import { NOISE } from '../density/noise.ts'
import type { plainMetric } from '../neighbours/declarations.ts'
import { directionsOf } from '../neighbours/metric.ts'
import { sourceOf, visitNearest } from '../neighbours/stored-rows.ts'
import type { Features } from '../prepare/preparation.ts'

type PlainMetric = typeof plainMetric.default

/** A distance between the points, times `unit`, is the one between the rows. */
export async function measuredRows(
  { features, space }: Pick<Job, 'features' | 'space'>,
  metric: PlainMetric,
): Promise<{ points: ColumnPoints; unit: number }> {
  if (metric === 'cosine')
    return {
      points: await uploadPoints(space, await directionsOf(features, space.pacer), 'squares', 1),
      unit: 0.5,
    }
  const { scale } = centredFrame(features.summaries)
  return { points: await uploadPoints(space, features, metric, scale), unit: 1 / scale }
}

export interface ClusteredRows {
  readonly metric: PlainMetric
  /** The prepared training rows, and their clusters. */
  readonly columns: readonly Float64Array[]
  readonly clusters: Int32Array
  /** For each cluster, how far from its nearest row a new one may be. Default: any distance. */
  readonly reaches?: Float64Array
}

export async function followNearest(
  { metric, columns, clusters, reaches }: ClusteredRows,
  queries: Features,
  space: Workspace,
) {
  const values = new Int32Array(queries.rowCount)
  await finishSearch(
    visitNearest(space, { metric, among: sourceOf(columns), queries, count: 1 }, (query, rows, distances) => {
      const cluster = clusters[rows[0]]
      values[query] = reaches && cluster !== NOISE && distances[0] > reaches[cluster] ? NOISE : cluster
    }),
  )
  return { values }
}
