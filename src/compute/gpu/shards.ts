import type { Matrix } from '../matrix.ts'
import type { GpuJob } from './job.ts'

/** The `@workgroup_size` of every shader that gives each row an invocation. */
export const ROWS_PER_WORKGROUP = 64
/** As in shaders/distance-tiles.wgsl. */
export const TARGETS_PER_TILE = 16

export interface Span {
  readonly first: number
  readonly count: number
}

/** Cuts `total` items into spans of at most `most`, and at least one. */
export function spansOf(total: number, most: number): Span[] {
  const size = Math.max(Math.floor(most), 1)
  return Array.from({ length: Math.ceil(total / size) }, (_, index) => ({
    first: index * size,
    count: Math.min(size, total - index * size),
  }))
}

/** As many items as one dispatch may take. Spread it into a `Launch`. */
export interface Stretch extends Span {
  readonly workgroups: number
  readonly operations: number
}

export interface ItemCost {
  readonly operations: number
  /** In the widest buffer, if each stretch is to have buffers of its own. */
  readonly bytes?: number
  readonly perWorkgroup?: number
}

/** Cuts `total` items to fit the limits. The shader adds `first` to its index, and stops at `count`. */
export function stretchesOf({ limits }: GpuJob, total: number, cost: ItemCost): Stretch[] {
  const { operations, bytes = 0, perWorkgroup = ROWS_PER_WORKGROUP } = cost
  // A part of a workgroup takes as long as the whole.
  const inTime = Math.max(Math.floor(limits.mostOperations / operations / perWorkgroup), 1)
  const most = Math.min(Math.min(inTime, limits.mostWorkgroups) * perWorkgroup, limits.mostBytes / bytes)
  return spansOf(total, most).map((span) => ({
    ...span,
    workgroups: Math.ceil(span.count / perWorkgroup),
    operations: span.count * operations,
  }))
}

/** Consecutive rows of a matrix on the device: few enough for one binding and one dispatch. */
export interface Shard extends Stretch {
  readonly values: GPUBuffer
}

export async function uploadShards(job: GpuJob, matrix: Matrix, cost: ItemCost): Promise<Shard[]> {
  const { rows, stride, values } = matrix
  const shards: Shard[] = []
  for (const stretch of stretchesOf(job, rows, { ...cost, bytes: Math.max(4 * stride, cost.bytes ?? 0) })) {
    const { first, count } = stretch
    shards.push({
      ...stretch,
      values: await job.upload(values.items.subarray(first * stride, (first + count) * stride)),
    })
  }
  return shards
}
