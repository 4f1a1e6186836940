// The clusters that are still to be merged, each named by one of its rows.
import { sequence } from '../core/random.ts'
import { searchOver, swapPlaces } from './column-points.ts'
import type { ColumnPoints } from './column-points.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

const LINKAGES = ['complete', 'average', 'ward'] as const
const ROWS_PER_REPORT = 256

export interface Neighbour {
  readonly cluster: number
  readonly height: number
}

export interface OpenClusters {
  /** Any one of them. */
  first(): number
  nearestTo(cluster: number): Promise<Neighbour> | Neighbour
  merge(gone: number, kept: number): void
}

/** Keeps the distance between every two, in 4n² bytes. It yields the share of them measured. */
export async function* clustersByPairs(
  space: Workspace,
  points: ColumnPoints,
  linkage: (typeof LINKAGES)[number],
): AsyncGenerator<number, OpenClusters, void> {
  const { rowCount, columnCount, stride } = points
  const startOf = (row: number) => (row * (row - 1)) / 2
  const pairs = await space.allocateLarge(Float64Array, startOf(rowCount))
  const scratch = space.scratch(2 * stride)
  for (let firstRow = 0; firstRow < rowCount; firstRow += ROWS_PER_REPORT) {
    yield (firstRow / rowCount) * (firstRow / rowCount)
    const chunks = chunksOf(
      Math.min(ROWS_PER_REPORT, rowCount - firstRow),
      (firstRow + 1) * (columnCount + 8),
    )
    await space.spread('measureAllPairs', chunks, { ...points, firstRow, pairs, scratch })
  }
  const open = space.copyIn(Int32Array, sequence(rowCount))
  const sizes = space.copyIn(Float64Array, new Float64Array(rowCount).fill(1))
  let openCount = rowCount
  return {
    first: () => open.items[0],
    nearestTo(own) {
      const cluster = space.run('findNearestPair', { pairs, open, openCount, own })
      return { cluster, height: pairs.items[startOf(Math.max(own, cluster)) + Math.min(own, cluster)] }
    },
    merge(gone, kept) {
      const at = open.items.indexOf(gone)
      open.items.copyWithin(at, at + 1, openCount--)
      space.run('mergePair', {
        pairs,
        open,
        openCount,
        sizes,
        gone,
        kept,
        linkage: LINKAGES.indexOf(linkage),
      })
    },
  }
}

/** For Ward's linkage, which needs no more than each cluster's centre and size. They overwrite the points. */
export function clustersByCentres(space: Workspace, points: ColumnPoints): OpenClusters {
  const { rowCount, stride } = points
  const centres = points.columns.items
  const sizes = space.copyIn(Float64Array, new Float64Array(stride).fill(1))
  const costs = space.allocate(Float64Array, stride)
  const { grain, winners } = searchOver(space, points)
  const args = { ...points, grain, sizes, costs, winners, own: 0 }
  const [clusterAt, placeOf] = [sequence(rowCount), sequence(rowCount)]
  let count = rowCount
  return {
    first: () => clusterAt[0],
    async nearestTo(cluster) {
      args.own = placeOf[cluster]
      await space.spread('findCheapestMerge', { count, grain }, args)
      let best = winners.items[0]
      for (let chunk = 1; chunk * grain < count; chunk++)
        if (costs.items[winners.items[chunk]] < costs.items[best]) best = winners.items[chunk]
      return { cluster: clusterAt[best], height: Math.sqrt(2 * costs.items[best]) }
    },
    merge(gone, kept) {
      const [from, to] = [placeOf[gone], placeOf[kept]]
      sizes.items[to] += sizes.items[from]
      const share = sizes.items[from] / sizes.items[to]
      for (let start = 0; start < centres.length; start += stride)
        centres[start + to] += share * (centres[start + from] - centres[start + to])
      swapPlaces(points, [sizes], from, --count)
      clusterAt[from] = clusterAt[count]
      placeOf[clusterAt[from]] = from
    },
  }
}
