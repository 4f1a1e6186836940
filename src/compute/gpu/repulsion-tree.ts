// The Barnes-Hut tree of shaders/map-cells.wgsl, which is sorted, built and walked without leaving the device.
import { sequence } from '../../core/random.ts'
import { bitonicStep, hilbertKeys, mapCells, tsnePoints, tsneRepulsion } from '../generated/shaders.ts'
import type { Command } from './commands.ts'
import { itemDispatches } from './item-dispatches.ts'
import type { GpuJob } from './job.ts'
import { allocatePoints } from './map-points.ts'
import { VECTOR_BYTES } from './vector-sum.ts'

const RANKED_WORDS = 2
const OPERATIONS_PER_CELL = 32
// On each level, a point weighs about this many cells over angle to the power of the dimensions.
const CELLS_PER_LEVEL = 16

export interface GpuRepulsionTree {
  readonly cells: GPUBuffer
  /** For each point, Σ k u (yᵢ − yⱼ). */
  readonly forces: GPUBuffer
  /** As the points drift from where they were sorted, `repel` gets slower but stays as accurate. */
  readonly sort: readonly Command[]
  /** Fills `cells`, `forces` and each tally's kernel sum. An angle of 0 is exact. */
  readonly repel: readonly Command[]
}

const cellsAbove = (depth: number): number => (4 ** depth - 1) / 3

function* sortingMasks(count: number): Generator<number> {
  for (let half = 1; half < count; half *= 2) {
    yield 2 * half - 1
    for (let gap = half >> 1; gap > 0; gap >>= 1) yield gap
  }
}

export async function gpuRepulsionTree(
  job: GpuJob,
  { positions, tallies }: Record<'positions' | 'tallies', GPUBuffer>,
  dimensions: number,
  angle: number,
): Promise<GpuRepulsionTree> {
  const pointCount = positions.size / VECTOR_BYTES
  let rootLevel = 1
  while (4 ** rootLevel < pointCount) rootLevel++
  const cells = allocatePoints(job, cellsAbove(rootLevel) + pointCount)
  const lows = allocatePoints(job, cellsAbove(rootLevel))
  const highs = allocatePoints(job, cellsAbove(rootLevel))
  const forces = allocatePoints(job, pointCount)
  const order = await job.upload(
    sequence(RANKED_WORDS * pointCount).map((word) => Math.floor(word / RANKED_WORDS)),
  )
  const [describeCells, findKeys, compareKeys, walkTree] = await Promise.all([
    job.kernel(mapCells, [positions, order, cells, lows, highs]),
    job.kernel(hilbertKeys, [positions, lows, highs, order]),
    job.kernel(bitonicStep, [order]),
    job.kernel(tsnePoints + tsneRepulsion, [cells, lows, highs, order, forces, tallies]),
  ])

  const describe = Array.from({ length: rootLevel }, (_, below) => below + 1).flatMap((level) =>
    itemDispatches(job, describeCells, {
      count: Math.ceil(pointCount / 4 ** level),
      operationsPerItem: 4 * OPERATIONS_PER_CELL,
      sizes: [level, cellsAbove(rootLevel - level), pointCount],
    }),
  )
  const count = pointCount
  const rank = itemDispatches(job, findKeys, { count, operationsPerItem: 256, sizes: [dimensions] })
  const compare = [...sortingMasks(count)].flatMap((mask) =>
    itemDispatches(job, compareKeys, { count, operationsPerItem: 8, sizes: [mask, count] }),
  )
  const cellsPerPoint = Math.min(2 * count, (rootLevel * CELLS_PER_LEVEL) / angle ** dimensions)
  const walk = itemDispatches(job, walkTree, {
    count,
    operationsPerItem: OPERATIONS_PER_CELL * cellsPerPoint,
    sizes: [count, rootLevel],
    reals: [dimensions - 1, angle * angle],
  })
  // The keys are taken within the root's box.
  return { cells, forces, sort: [...describe, ...rank, ...compare], repel: [...describe, ...walk] }
}
