// For models that keep their training rows, and answer for a new row from those nearest to it.
import type { Pacer } from '../../core/pacer.ts'
import type { ColumnSource } from '../../compute/matrix.ts'
import type { Workspace } from '../../compute/workspace.ts'
import { featuresFrom, readFeature } from '../prepare/preparation.ts'
import { NeighbourSearch } from './search.ts'
import type { SearchOptions } from './search.ts'

// Bounds the memory that many queries with many neighbours take.
const PAIRS_PER_SEARCH = 2 ** 22
const QUERIES_PER_PAUSE = 64

/** Copies of all the rows, or of some. */
export async function storedColumns(
  source: ColumnSource,
  pacer: Pacer,
  rows?: ArrayLike<number>,
): Promise<Float64Array[]> {
  const columns: Float64Array[] = []
  for (let column = 0; column < source.count; column++) {
    const all = readFeature(source, column)
    const some = rows && new Float64Array(rows.length)
    if (some) for (let at = 0; at < some.length; at++) some[at] = all[rows[at]]
    columns.push(some ?? all)
    await pacer.checkpoint()
  }
  return columns
}

export function sourceOf(columns: readonly Float64Array[]): ColumnSource {
  return featuresFrom(
    columns.map((values) => (into) => into.set(values)),
    columns[0].length,
  )
}

function rowsBetween(source: ColumnSource, start: number, end: number): ColumnSource {
  if (end - start === source.rowCount) return source
  const whole = new Float64Array(source.rowCount)
  function read(column: number, into: Float64Array): void {
    source.read(column, whole)
    into.set(whole.subarray(start, end))
  }
  return { rowCount: end - start, count: source.count, read }
}

export interface NearestRequest extends SearchOptions {
  readonly among: ColumnSource
  readonly queries: ColumnSource
  readonly count: number
}

/** Calls `visit` with each query's neighbours, nearest first, in arrays that are then reused. Yields the share done. */
export async function* visitNearest(
  space: Workspace,
  { among, queries, count, ...options }: NearestRequest,
  visit: (query: number, rows: Int32Array, distances: Float64Array) => void,
): AsyncGenerator<number, void, void> {
  const search = await NeighbourSearch.open(space, among, options)
  const distances = new Float64Array(count)
  const step = Math.ceil(PAIRS_PER_SEARCH / count)
  for (let first = 0; first < queries.rowCount; first += step) {
    const some = rowsBetween(queries, first, Math.min(first + step, queries.rowCount))
    const searching = search.searchNearest(count, some)
    let next = await searching.next()
    for (; !next.done; next = await searching.next())
      yield (first + next.value * some.rowCount) / queries.rowCount
    const { rows, measures } = next.value
    for (let query = 0; query < some.rowCount; query++) {
      for (let rank = 0; rank < count; rank++)
        distances[rank] = search.distanceOf(measures.items[query * count + rank])
      visit(first + query, rows.items.subarray(query * count, (query + 1) * count), distances)
      if (query % QUERIES_PER_PAUSE === 0) await space.pacer.checkpoint()
    }
    space.release(rows, measures)
  }
  search.close()
}
