import { sequence } from '../core/random.ts'
import type { Block } from './block.ts'
import { queryChunks } from './kd-tree.ts'
import type { KdTree } from './kd-tree.ts'
import type { Matrix } from './matrix.ts'
import type { Workspace } from './workspace.ts'

const PAIRS_PER_BATCH = 2 ** 19
const SCRATCH_COUNT = 40
const FLOAT32_ROUNDING = 2 ** -23

/** The same rows in a frame, and as float64 columns end to end. */
export interface ExactPoints {
  readonly matrix: Matrix
  readonly columns: Block<Float64Array>
}

export interface RadiusRequest {
  readonly tree: KdTree
  /** Those of the tree, which lie within 2 of the frame's centre in every column. */
  readonly targets: ExactPoints
  readonly queries: ExactPoints
  readonly power: number
  /** In the units of the float64 columns. */
  readonly radius: number
  /** The frame's. */
  readonly scale: number
  /** A query's count stops here, and its neighbours are then not listed. */
  readonly enough: number
}

/** Some queries' neighbours, in no order of distance. The arrays are overwritten by the next batch. */
export interface RadiusBatch {
  readonly queries: Int32Array
  /** `queries[i]` has the items from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: Int32Array
  readonly rows: Int32Array
  /** Distances in the frame, squared if they are Euclidean. */
  readonly measures: Float32Array
}

export interface Neighbourhoods {
  /** For each query, the rows at or within the radius. A row that is its own query counts itself. */
  readonly counts: Int32Array
  /** Lists them a few megabytes at a time, however many pairs there are. */
  batches(): AsyncGenerator<RadiusBatch, void, void>
  /**
   * Where the rows are their own queries: joins those that have `enough`, wherever two are within the radius. It gives
   * each the number of its group, counted in order of first rows, and the others −1.
   */
  groups(): Promise<Int32Array>
}

/** The measures between which float32 cannot tell whether a row is within the radius. */
function edgeOf({ targets, power, radius, scale }: RadiusRequest) {
  const reach = radius * scale
  const doubt = FLOAT32_ROUNDING * (targets.matrix.columns + 4) * (reach + 2)
  const measureOf = (distance: number) => (power === 2 ? distance * Math.abs(distance) : distance)
  return { surely: measureOf(reach - doubt), possibly: measureOf(reach + doubt) }
}

export async function findWithin(space: Workspace, request: RadiusRequest): Promise<Neighbourhoods> {
  const { tree, targets, queries, power, radius, enough } = request
  const queryCount = queries.matrix.rows
  // In the tree's order, one query's boxes are still in the cache for the next.
  const queryRows = queries === targets ? tree.order : space.copyIn(Int32Array, sequence(queryCount))
  const counts = space.allocate(Int32Array, queryCount)
  const args = {
    ...tree,
    ...edgeOf(request),
    queries: queries.matrix.values,
    exactQueries: queries.columns,
    queryCount,
    exactRows: targets.columns,
    rowCount: targets.matrix.rows,
    columns: targets.matrix.columns,
    power,
    radius,
    enough,
    counts,
    scratch: space.scratch(SCRATCH_COUNT),
    scratchCount: SCRATCH_COUNT,
  }
  const counting = { queryRows, listing: 0, starts: counts, rows: counts, measures: args.scratch }
  await space.spread('findWithinRadius', queryChunks(tree, queryCount, power), { ...args, ...counting })

  async function* batches(): AsyncGenerator<RadiusBatch, void, void> {
    const room = Math.max(Math.min(PAIRS_PER_BATCH, queryCount * args.rowCount), args.rowCount)
    const starts = space.allocate(Int32Array, queryCount + 1)
    const rows = space.allocate(Int32Array, room)
    const measures = space.allocate(Float32Array, room)
    for (let first = 0, size = 0; first < queryCount; first += size) {
      for (size = 0; first + size < queryCount; size++) {
        const count = counts.items[queryRows.items[first + size]]
        const end = starts.items[size] + (count < enough ? count : 0)
        if (end > room) break
        starts.items[size + 1] = end
      }
      const listing = { queryRows: queryRows.part(first, first + size), listing: 1, starts, rows, measures }
      await space.spread('findWithinRadius', queryChunks(tree, size, power), { ...args, ...listing })
      yield {
        queries: listing.queryRows.items,
        starts: starts.items.subarray(0, size + 1),
        rows: rows.items,
        measures: measures.items,
      }
    }
    space.release(starts, rows, measures)
  }

  async function groups(): Promise<Int32Array> {
    const order = tree.order.items
    const parents = space.allocate(Int32Array, queryCount)
    const anchors = space.allocate(Int32Array, 2 * tree.firstLeaf + 1)
    anchors.items.fill(-1)
    const above = parents.items
    for (let place = 0; place < queryCount; place++)
      above[place] = counts.items[order[place]] < enough ? -1 : place
    await space.spread('joinWithinRadius', queryChunks(tree, queryCount, power), {
      ...args,
      parents,
      anchors,
    })
    // A parent comes before its child, so one pass leads every place to its root.
    const result = new Int32Array(queryCount).fill(-1)
    for (let place = 0; place < queryCount; place++)
      if (above[place] >= 0) result[order[place]] = above[place] = above[above[place]]
    const numbers = above.fill(-1)
    for (let row = 0, found = 0; row < queryCount; row++) {
      if (result[row] < 0) continue
      if (numbers[result[row]] < 0) numbers[result[row]] = found++
      result[row] = numbers[result[row]]
    }
    space.release(parents, anchors)
    return result
  }
  return { counts: counts.items.slice(), batches, groups }
}
