// The nearest-neighbour chain (F. Murtagh, 1983): follow nearest neighbours until two are each other's, and merge them.
import type { Pacer } from '../../core/pacer.ts'
import type { Neighbour, OpenClusters } from '../../compute/open-clusters.ts'
import { emptyLinks, LINKS_PER_REPORT, shareOfPairs } from '../../compute/spanning-tree.ts'
import type { Links } from '../../compute/spanning-tree.ts'

/** It takes fewer than three searches a row, and yields the share done. */
export async function* chainLinks(
  open: OpenClusters,
  rowCount: number,
  pacer: Pacer,
): AsyncGenerator<number, Links, void> {
  const links = emptyLinks(rowCount)
  // Each with the height of its link to the one before.
  let chain: Neighbour[] = []
  for (let link = 0; link < rowCount - 1; link++) {
    if (link % LINKS_PER_REPORT === 0) yield shareOfPairs(rowCount - link, rowCount)
    if (chain.length === 0) chain.push({ cluster: open.first(), height: Infinity })
    for (;;) {
      await pacer.checkpoint()
      const last = chain.at(-1)!
      const nearest = await open.nearestTo(last.cluster)
      if (nearest.height >= last.height) break
      // Only rounding, among merges that all but tie, can lead back into the chain.
      if (chain.some(({ cluster }) => cluster === nearest.cluster)) chain = [{ ...last, height: Infinity }]
      chain.push(nearest)
    }
    const [one, other] = chain.splice(-2)
    links.firsts[link] = Math.min(one.cluster, other.cluster)
    links.seconds[link] = Math.max(one.cluster, other.cluster)
    links.heights[link] = other.height
    open.merge(links.firsts[link], links.seconds[link])
  }
  return links
}
