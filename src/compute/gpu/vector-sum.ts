import { sumVectors } from '../generated/shaders.ts'
import type { Command } from './commands.ts'
import { itemDispatches } from './item-dispatches.ts'
import type { GpuJob } from './job.ts'

export const VECTOR_BYTES = 16
const ITEMS_PER_SUM = 64

export interface VectorSum {
  readonly commands: readonly Command[]
  /** Where they leave the sum. */
  readonly total: GPUBuffer
}

/** Adds up a buffer of `vec4f`s, a few at a time, which keeps float32 accurate. */
export async function vectorSum(job: GpuJob, items: GPUBuffer): Promise<VectorSum> {
  const itemCount = items.size / VECTOR_BYTES
  if (itemCount === 1) return { commands: [], total: items }
  const count = Math.ceil(itemCount / ITEMS_PER_SUM)
  const sums = job.allocate(VECTOR_BYTES * count)
  const work = { count, operationsPerItem: 4 * ITEMS_PER_SUM, sizes: [count, itemCount] }
  const first = itemDispatches(job, await job.kernel(sumVectors, [items, sums]), work)
  const rest = await vectorSum(job, sums)
  return { commands: [...first, ...rest.commands], total: rest.total }
}
