// The links go to the device once, in shards. After each stride of iterations, only the sums in a `Tally` come back.
import type { Affinities } from '../affinities.ts'
import { tsneAttraction, tsneDescent, tsnePoints } from '../generated/shaders.ts'
import type { Links } from '../links.ts'
import type { Layout } from '../map-points.ts'
import { checkKernelSum, divergenceOf, MOVES_PER_SORT } from '../tsne-map.ts'
import type { TsneDescent } from '../tsne-map.ts'
import { clear } from './commands.ts'
import type { Command } from './commands.ts'
import { itemDispatches, spansOfLists } from './item-dispatches.ts'
import type { GpuJob } from './job.ts'
import { allocatePoints, readPoints, uploadPoints } from './map-points.ts'
import { gpuRepulsionTree } from './repulsion-tree.ts'
import { vectorSum } from './vector-sum.ts'

const OPERATIONS_PER_LINK = 32

async function attractionCommands(
  job: GpuJob,
  links: Links,
  freedom: number,
  points: readonly GPUBuffer[],
): Promise<Command[]> {
  const starts = await job.upload(links.starts.items)
  const commands: Command[] = []
  for (const { rows, entries } of spansOfLists(links.starts.items, job.limits.mostBytes / 4)) {
    const { first, count } = entries
    const others = await job.upload(links.others.items.subarray(first, first + count))
    const weights = await job.upload(links.weights.items.subarray(first, first + count))
    const attract = await job.kernel(tsnePoints + tsneAttraction, [starts, others, weights, ...points])
    const operationsPerItem = (OPERATIONS_PER_LINK * count) / rows.count
    commands.push(
      ...itemDispatches(job, attract, { ...rows, operationsPerItem, sizes: [first], reals: [freedom] }),
    )
  }
  return commands
}

/** Leaves the affinities as they are. */
export async function gpuTsneDescent(
  job: GpuJob,
  affinities: Affinities,
  start: Layout,
  angle: number,
): Promise<TsneDescent> {
  const { rowCount, entropy } = affinities
  const freedom = start.length - 1
  const positions = await uploadPoints(job, start)
  const [attraction, tallies] = [allocatePoints(job, rowCount), allocatePoints(job, rowCount)]
  const motions = allocatePoints(job, 2 * rowCount)
  const tree = await gpuRepulsionTree(job, { positions, tallies }, start.length, angle)
  const sum = await vectorSum(job, tallies)
  const attract = await attractionCommands(job, affinities, freedom, [positions, attraction, tallies])
  const measure = [...tree.repel, ...attract, ...sum.commands]
  const forces = [sum.total, attraction, tree.forces]
  const descend = await job.kernel(tsnePoints + tsneDescent, [
    tree.cells,
    ...forces,
    motions,
    positions,
    tallies,
  ])

  async function readTotal() {
    const tally = new Float32Array(4)
    await job.read(sum.total, tally)
    const [kernelSum, cost, squaredGradient] = tally
    checkKernelSum(kernelSum)
    return { kernelSum, cost, squaredGradient }
  }

  await job.run([...tree.sort, ...measure])
  let total = await readTotal()
  let moves = 0
  return {
    stride: MOVES_PER_SORT,
    halt: () => job.run([clear(motions)]),
    async advance({ exaggeration, momentum, learningRate }, count) {
      const reals = [freedom, exaggeration, momentum, learningRate]
      const step = itemDispatches(job, descend, { count: rowCount, operationsPerItem: 64, reals })
      for (let move = 0; move < count; move++)
        await job.run([...step, ...(++moves % MOVES_PER_SORT === 0 ? tree.sort : []), ...measure])
      total = await readTotal()
    },
    gradientNorm: async () => Math.sqrt(total.squaredGradient),
    divergence: async () => divergenceOf(total.cost, total.kernelSum, entropy),
    layout: () => readPoints(job, positions, start.length),
  }
}
