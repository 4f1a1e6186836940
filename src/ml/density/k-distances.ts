// The curve by which DBSCAN's radius is chosen: the least radius at which each row is a core row, in order.
import type { ColumnSource } from '../../compute/matrix.ts'
import { finishSearch } from '../../compute/neighbours.ts'
import type { Workspace } from '../../compute/workspace.ts'
import { spacedRows } from '../../table/spaced-rows.ts'
import type { Metric } from '../neighbours/metric.ts'
import { sourceOf, storedColumns, visitNearest } from '../neighbours/stored-rows.ts'

const MOST_ROWS = 2000
// A few far rows would otherwise put the bend among themselves.
const USUAL_SHARE = 0.99

/** Of a big table, for evenly spaced rows, though their neighbours are sought among all. */
export async function kDistances(
  space: Workspace,
  among: ColumnSource,
  { minSamples, ...metric }: Metric & { readonly minSamples: number },
): Promise<Float64Array> {
  const queries = sourceOf(await storedColumns(among, space.pacer, spacedRows(among.rowCount, MOST_ROWS)))
  const count = Math.min(minSamples, among.rowCount)
  const result = new Float64Array(queries.rowCount)
  await finishSearch(
    visitNearest(space, { ...metric, among, queries, count }, (query, _, distances) => {
      result[query] = distances[count - 1]
    }),
  )
  return result.sort()
}

/** The distance, to three digits, where the curve lies farthest below the line between its ends. 0 if it stays at 0. */
export function bendOf(sorted: Float64Array): number {
  const last = Math.ceil(USUAL_SHARE * (sorted.length - 1))
  const sag = (at: number) => (sorted[last] - sorted[0]) * at - (sorted[at] - sorted[0]) * last
  let bend = last
  for (let at = 0; at < last; at++) if (sorted[at] > 0 && sag(at) > sag(bend)) bend = at
  // Rounded upwards, so that the row at the bend is a core row.
  return Number((sorted[bend] * 1.005).toPrecision(3))
}
