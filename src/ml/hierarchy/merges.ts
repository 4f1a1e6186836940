// A dendrogram, numbered as in SciPy: the nodes below the row count are rows, and the later ones are merges, lowest first.
import type { Pacer } from '../../core/pacer.ts'
import { sequence } from '../../core/random.ts'
import type { Links } from '../../compute/spanning-tree.ts'
import { orderOfNumbers } from '../../table/sorted-values.ts'

export interface Merges {
  /** Two nodes for each merge. */
  readonly children: Int32Array
  readonly heights: Float64Array
  /** The rows under each node. */
  readonly sizes: Int32Array
}

/** Links of equal height keep their order. */
export async function mergesOf({ firsts, seconds, heights }: Links, pacer: Pacer): Promise<Merges> {
  const rowCount = heights.length + 1
  const order = await orderOfNumbers(heights, pacer)
  const above = sequence(2 * rowCount - 1)
  const sizes = new Int32Array(above.length).fill(1, 0, rowCount)
  const children = new Int32Array(2 * order.length)
  order.forEach((link, merge) => {
    for (let side = 0; side < 2; side++) {
      let top = (side === 0 ? firsts : seconds)[link]
      while (above[top] !== top) {
        above[top] = above[above[top]]
        top = above[top]
      }
      children[2 * merge + side] = top
      above[top] = rowCount + merge
      sizes[rowCount + merge] += sizes[top]
    }
  })
  return { children, sizes, heights: Float64Array.from(order, (link) => heights[link]) }
}

/**
 * Each node's cluster once the highest merges are undone. At every split the larger part keeps its number and the other
 * takes the next, so that moving the cut renumbers as few rows as it can.
 */
export function cutInto({ children, heights, sizes }: Merges, count: number): Int32Array {
  const clusters = new Int32Array(sizes.length)
  for (let merge = heights.length - 1, next = 1; merge >= 0; merge--) {
    const [one, other] = [children[2 * merge], children[2 * merge + 1]]
    clusters[one] = clusters[other] = clusters[heights.length + 1 + merge]
    if (next < count) clusters[sizes[one] < sizes[other] ? one : other] = next++
  }
  return clusters
}
