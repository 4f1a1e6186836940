// UMAP's edges, in buckets, and the buckets in rounds. No two buckets of a round move the same point, so threads can
// take them in any order (R. Gemulla and others, 2011).
import type { Random } from '../core/random.ts'
import { roundUp } from './block.ts'
import type { Block } from './block.ts'
import type { Nearest } from './kd-tree.ts'
import type { Links } from './links.ts'
import type { Workspace } from './workspace.ts'

const ROWS_PER_GROUP = 1024
const MOST_GROUPS = 64
const NEW_ROWS_PER_BUCKET = 256

/** Bucket i runs from `starts[i]` to `starts[i + 1]`, padded to a multiple of 4 with edges of no weight. */
export interface Edges extends Record<'starts' | 'heads' | 'tails' | 'keys', Block<Int32Array>> {
  readonly weights: Block<Float32Array>
  readonly bucketsPerRound: number
}

async function allocateEdges(space: Workspace, sizes: Int32Array, bucketsPerRound: number): Promise<Edges> {
  const starts = space.allocate(Int32Array, sizes.length + 1)
  for (const [bucket, size] of sizes.entries())
    starts.items[bucket + 1] = starts.items[bucket] + roundUp(size, 4)
  const count = starts.items[sizes.length]
  const numbers = () => space.allocateLarge(Int32Array, count)
  const weights = await space.allocateLarge(Float32Array, count)
  return {
    starts,
    heads: await numbers(),
    tails: await numbers(),
    keys: await numbers(),
    weights,
    bucketsPerRound,
  }
}

/**
 * An edge for each link of at least `leastWeight`. The rows are cut into groups, and round r has the edges between
 * groups g and g XOR r, shuffled. Frees the links.
 */
export async function edgesOfLinks(
  space: Workspace,
  links: Links,
  leastWeight: number,
  random: Random,
): Promise<Edges> {
  const { rowCount } = links
  const [starts, others, strengths] = [links.starts.items, links.others.items, links.weights.items]
  let groups = 1
  while (groups < MOST_GROUPS && 2 * groups * ROWS_PER_GROUP <= rowCount) groups *= 2
  // Groups start on separate cache lines.
  const groupSize = roundUp(rowCount / groups, 64)
  async function forEachEdge(visit: (bucket: number, row: number, link: number) => void): Promise<void> {
    for (let row = 0; row < rowCount; row++) {
      const own = Math.floor(row / groupSize)
      for (let link = starts[row]; link < starts[row + 1]; link++) {
        const other = Math.floor(others[link] / groupSize)
        if (strengths[link] >= leastWeight) visit((own ^ other) * groups + Math.min(own, other), row, link)
      }
      if (row % 256 === 0) await space.pacer.checkpoint()
    }
  }

  const sizes = new Int32Array(groups * groups)
  await forEachEdge((bucket) => sizes[bucket]++)
  const edges = await allocateEdges(space, sizes, groups)
  const [heads, tails, keys, weights] = [
    edges.heads.items,
    edges.tails.items,
    edges.keys.items,
    edges.weights.items,
  ]
  sizes.fill(0)
  await forEachEdge((bucket, row, link) => {
    const last = edges.starts.items[bucket] + sizes[bucket]++
    const place = last - (random.uint32() % sizes[bucket])
    heads[last] = heads[place]
    tails[last] = tails[place]
    weights[last] = weights[place]
    keys[last] = random.uint32()
    heads[place] = row
    tails[place] = others[link]
    weights[place] = strengths[link]
  })
  space.release(links.starts, links.others, links.weights)
  return edges
}

/** Edges from new rows to their neighbours, in one round. A row's come farthest first, with keys from its own values. */
export async function edgesOfNewRows(
  space: Workspace,
  found: Nearest,
  strengths: Float32Array,
): Promise<Edges> {
  const { queryCount, count, rows, measures } = found
  const measureBits = new Int32Array(measures.items.buffer, measures.address, measures.items.length)
  const rowsIn = (bucket: number) => Math.min(NEW_ROWS_PER_BUCKET, queryCount - bucket * NEW_ROWS_PER_BUCKET)
  const sizes = Int32Array.from(
    { length: Math.ceil(queryCount / NEW_ROWS_PER_BUCKET) },
    (_, bucket) => count * rowsIn(bucket),
  )
  const edges = await allocateEdges(space, sizes, sizes.length)
  for (let bucket = 0; bucket < sizes.length; bucket++) {
    const first = bucket * NEW_ROWS_PER_BUCKET
    for (let rank = count - 1, edge = edges.starts.items[bucket]; rank >= 0; rank--) {
      for (let row = first; row < first + rowsIn(bucket); row++, edge++) {
        const at = row * count + rank
        edges.heads.items[edge] = row
        edges.tails.items[edge] = rows.items[at]
        edges.weights.items[edge] = strengths[at]
        edges.keys.items[edge] = Math.imul(rows.items[at], 0x2545_f491) ^ measureBits[at]
      }
    }
    await space.pacer.checkpoint()
  }
  return edges
}
