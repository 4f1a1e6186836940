// The edges go to the device once, listed by head and in shards. Nothing comes back until the layout is asked for.
import type { Pacer } from '../../core/pacer.ts'
import { umapEpoch } from '../generated/shaders.ts'
import type { Layout } from '../map-points.ts'
import type { Edges } from '../umap-edges.ts'
import { EPOCHS_PER_GPU_STRIDE } from '../umap-map.ts'
import type { UmapDescent, UmapForces } from '../umap-map.ts'
import { copy } from './commands.ts'
import type { Kernel } from './commands.ts'
import { itemDispatches, spansOfLists } from './item-dispatches.ts'
import type { GpuJob } from './job.ts'
import { allocatePoints, readPoints, uploadPoints } from './map-points.ts'
import type { Span } from './shards.ts'

const OPERATIONS_PER_NUDGE = 48
const EDGES_PER_CHECKPOINT = 2 ** 16
// `Edge` in shaders/umap-epoch.wgsl.
const EDGE_WORDS = 3

/** Each point's edges keep the order in which WASM follows them. */
async function listByHead({ heads, tails, weights, keys }: Edges, pointCount: number, pacer: Pacer) {
  async function forEachEdge(visit: (edge: number, head: number) => void): Promise<void> {
    for (let edge = 0; edge < heads.items.length; edge++) {
      if (weights.items[edge] > 0) visit(edge, heads.items[edge])
      if (edge % EDGES_PER_CHECKPOINT === 0) await pacer.checkpoint()
    }
  }

  const starts = new Int32Array(pointCount + 1)
  await forEachEdge((_, head) => starts[head + 1]++)
  for (let point = 0; point < pointCount; point++) starts[point + 1] += starts[point]
  const cursors = starts.slice()
  const words = new Int32Array(EDGE_WORDS * starts[pointCount])
  const floats = new Float32Array(words.buffer)
  await forEachEdge((edge, head) => {
    const at = EDGE_WORDS * cursors[head]++
    words[at] = tails.items[edge]
    floats[at + 1] = weights.items[edge]
    words[at + 2] = keys.items[edge]
  })
  return { starts, words }
}

/** Every edge must have a twin of the same weight in the other direction. */
export async function gpuUmapDescent(
  job: GpuJob,
  edges: Edges,
  start: Layout,
  { a, b, pushes, repulsion }: UmapForces,
): Promise<UmapDescent> {
  const pointCount = start[0].length
  const [before, after] = [await uploadPoints(job, start), allocatePoints(job, pointCount)]
  const lists = await listByHead(edges, pointCount, job.pacer)
  const starts = await job.upload(lists.starts)
  const shards: { rows: Span; entries: Span; follow: Kernel }[] = []
  for (const { rows, entries } of spansOfLists(lists.starts, job.limits.mostBytes / (4 * EDGE_WORDS))) {
    const own = await job.upload(
      lists.words.subarray(EDGE_WORDS * entries.first, EDGE_WORDS * (entries.first + entries.count)),
    )
    shards.push({ rows, entries, follow: await job.kernel(umapEpoch, [starts, own, before, after]) })
  }

  return {
    stride: EPOCHS_PER_GPU_STRIDE,
    async advance(epochs) {
      for (const { number, salt, rate } of epochs) {
        const sweep = shards.flatMap(({ rows, entries, follow }) =>
          itemDispatches(job, follow, {
            ...rows,
            operationsPerItem: (OPERATIONS_PER_NUDGE * (pushes + 2) * entries.count) / rows.count,
            sizes: [entries.first, pointCount, pushes, salt],
            reals: [number, rate, a, b, repulsion],
          }),
        )
        await job.run([...sweep, copy(after, before)])
      }
      // Reading one number keeps the reported progress true, and brings any failure to light.
      await job.read(before, new Float32Array(1))
    },
    layout: () => readPoints(job, before, start.length),
  }
}
