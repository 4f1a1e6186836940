// What maps have in common before the layout begins: the rows as points, and each one's neighbours.
import { CoppiceError } from '../../core/errors.ts'
import type { Warn } from '../../core/warnings.ts'
import { formatPercent } from '../../core/words.ts'
import type { MeasuredNeighbours } from '../../compute/affinities.ts'
import { centredFrame } from '../../compute/matrix.ts'
import type { ColumnSource } from '../../compute/matrix.ts'
import type { Workspace } from '../../compute/workspace.ts'
import { summarise } from '../../table/summary.ts'
import type { Summary } from '../../table/summary.ts'
import { paysToApproximate, reportedAs, searchQuickly } from '../neighbours/approximate.ts'
import { directionsOf } from '../neighbours/metric.ts'
import { NeighbourSearch } from '../neighbours/search.ts'
import { readFeature } from '../prepare/preparation.ts'
import type { TrainingFeatures } from '../prepare/preparation.ts'

const LEAST_GOOD_RECALL = 0.8
// Directions that differ by less than this differ by rounding.
const LEAST_TURN = 1e-14

export type MapMetric = 'euclidean' | 'manhattan' | 'chebyshev' | 'cosine'

interface MapJob {
  readonly params: { readonly metric: MapMetric }
  readonly features: TrainingFeatures
  readonly space: Workspace
  readonly warn: Warn
}

/** The columns between which `plainMetric` measures. */
export async function measuredColumns(
  space: Workspace,
  rows: ColumnSource,
  metric: MapMetric,
): Promise<ColumnSource> {
  return metric === 'cosine' ? directionsOf(rows, space.pacer) : rows
}

export const plainMetric = (metric: MapMetric) => (metric === 'cosine' ? 'euclidean' : metric)

/** Refuses rows that no map can tell apart. The search's points are centred. */
export async function openRows(
  title: string,
  { params: { metric }, features, space }: MapJob,
): Promise<NeighbourSearch> {
  const refusal = (reason: string) =>
    new CoppiceError(
      'invalid-data',
      `The data has no variation: every row ${reason}, so ${title} has nothing to map.`,
    )
  if (features.rowCount < 2)
    throw new CoppiceError('invalid-data', `${title} needs at least 2 rows, and the table has 1.`)
  if (features.summaries.every(({ min, max }) => min === max)) throw refusal('is the same')
  const source = await measuredColumns(space, features, metric)
  const summaries: Summary[] = source === features ? [...features.summaries] : []
  while (summaries.length < source.count) {
    summaries.push(summarise(readFeature(source, summaries.length)))
    await space.pacer.checkpoint()
  }
  if (source !== features && summaries.every(({ min, max }) => max - min < LEAST_TURN))
    throw refusal('points the same way, which is all that cosine compares')
  return NeighbourSearch.open(space, source, { metric: plainMetric(metric), frame: centredFrame(summaries) })
}

/** Each row's neighbours among the others. Yields steps up to `share` of the whole progress. */
export async function* findMapNeighbours(
  { params: { metric }, space, warn }: MapJob,
  among: NeighbourSearch,
  { count, share, mustBeExact }: { count: number; share: number; mustBeExact: boolean },
): AsyncGenerator<{ progress: number; label: string }, MeasuredNeighbours & { recall: number }, void> {
  const report = (done: number) => ({ progress: share * done, label: 'finding neighbours' })
  // A squared distance between directions is twice the cosine distance.
  const areSquared = metric === 'euclidean'
  if (mustBeExact || plainMetric(metric) !== 'euclidean' || !paysToApproximate(among.points, count))
    return { ...(yield* reportedAs(among.searchNearest(count), report)), areSquared, recall: 1 }
  const found = yield* reportedAs(searchQuickly(space, among.points, count), report)
  if (found.recall < LEAST_GOOD_RECALL) {
    warn({
      code: 'low-recall',
      message: `The rows have little structure, so the quick search found only ${formatPercent(found.recall)} of their true neighbours.`,
      remedy: { label: 'Search exactly', params: { neighborSearch: 'exact' } },
    })
  }
  return { ...found, areSquared }
}
