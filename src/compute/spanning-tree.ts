import { searchOver, swapPlaces } from './column-points.ts'
import type { ColumnPoints } from './column-points.ts'
import type { Workspace } from './workspace.ts'

export const LINKS_PER_REPORT = 256

/** One link fewer than there are rows. Each joins two groups, named by any row of each. */
export interface Links {
  readonly firsts: Int32Array
  readonly seconds: Int32Array
  readonly heights: Float64Array
}

export function emptyLinks(rowCount: number): Links {
  const count = rowCount - 1
  return { firsts: new Int32Array(count), seconds: new Int32Array(count), heights: new Float64Array(count) }
}

/** The share of the work done, where each step costs in proportion to the rows that are left. */
export function shareOfPairs(left: number, all: number): number {
  return 1 - (left / all) * (left / all)
}

/**
 * The minimum spanning tree by Prim's algorithm, in the order that `seconds` joined it. No link is shorter than the
 * `leastLinks` of its rows. It yields the share done, and leaves the points in another order.
 */
export async function* spanningTree(
  space: Workspace,
  points: ColumnPoints,
  leastLinks: ArrayLike<number> = [],
): AsyncGenerator<number, Links, void> {
  const { rowCount, stride } = points
  const [rows, floors, gaps, sources, distances] = Array.from({ length: 5 }, () =>
    space.allocate(Float64Array, stride),
  )
  for (let row = 0; row < rowCount; row++) rows.items[row] = row
  floors.items.set(leastLinks)
  gaps.items.fill(Infinity)
  const { grain, winners } = searchOver(space, points)
  const args = { ...points, grain, rows, floors, gaps, sources, distances, winners, own: 0 }
  const links = emptyLinks(rowCount)
  const [gap, row] = [gaps.items, rows.items]
  // The rows outside the tree are kept at the front.
  for (let link = 0, best = 0, left = rowCount - 1; left > 0; link++, left--) {
    if (link % LINKS_PER_REPORT === 0) yield shareOfPairs(left, rowCount)
    swapPlaces(points, [rows, floors, gaps, sources], best, left)
    args.own = left
    await space.spread('growSpanningTree', { count: left, grain }, args)
    best = winners.items[0]
    for (let chunk = 1; chunk * grain < left; chunk++) {
      const place = winners.items[chunk]
      if (gap[place] < gap[best] || (gap[place] === gap[best] && row[place] < row[best])) best = place
    }
    links.firsts[link] = sources.items[best]
    links.seconds[link] = row[best]
    links.heights[link] = gap[best]
  }
  return links
}
