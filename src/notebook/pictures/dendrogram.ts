// The top of a dendrogram, with enough for the page to move the cut by itself.
import type { AgglomerativeState } from '../../ml/hierarchy/agglomerative.ts'
import { cutInto } from '../../ml/hierarchy/merges.ts'
import { countLabels } from '../../table/labels.ts'
import { clusterParts } from './cluster-parts.ts'
import type { ClusterParts } from './cluster-parts.ts'
import type { ModelSource } from './source.ts'

const MOST_LEAVES = 48

/** The leaves are the clusters of the lowest cut that is shown, and have their numbers. */
export interface DendrogramLeaf {
  /** The leaf that it splits off from, which has a lower number, and at what height. Leaf 0 has −1 and infinity. */
  readonly parent: number
  readonly height: number
  readonly rows: number
}

export interface DendrogramPicture extends ClusterParts {
  readonly kind: 'dendrogram'
  readonly leaves: readonly DendrogramLeaf[]
  readonly leafOfRow: Int32Array
  /** The height of the first merge that is not shown. */
  readonly floor: number
}

function topOf({ merges }: AgglomerativeState): Pick<DendrogramPicture, 'leaves' | 'leafOfRow' | 'floor'> {
  const { children, heights } = merges
  const rowCount = heights.length + 1
  const count = heights.slice(1 - MOST_LEAVES).filter((height) => height > 0).length + 1
  const clusters = cutInto(merges, count)
  const leafOfRow = clusters.slice(0, rowCount)
  const sizes = countLabels({ labels: Array.from({ length: count }, String), codes: leafOfRow })
  const leaves = Array.from(sizes, (rows, leaf) => {
    const merge = heights.length - leaf
    if (leaf === 0) return { parent: -1, height: Infinity, rows }
    return {
      parent: Math.min(clusters[children[2 * merge]], clusters[children[2 * merge + 1]]),
      height: heights[merge],
      rows,
    }
  })
  return { leaves, leafOfRow, floor: heights[heights.length - count] ?? 0 }
}

export async function dendrogramPicture(source: ModelSource<AgglomerativeState>): Promise<DendrogramPicture> {
  const { parts } = await clusterParts(source, ['Dendrogram'])
  return { ...parts, ...topOf(source.model.data.state), kind: 'dendrogram' }
}
