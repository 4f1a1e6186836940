import type { Matrix } from '../matrix.ts'
import type { GpuJob } from './job.ts'

/** The `@workgroup_size` of every shader that gives each row an invocation. */
const ROWS_PER_WORKGROUP = 64
// Systems reset a GPU that is busy with one dispatch for a second or two.
const OPERATIONS_PER_DISPATCH = 2 ** 30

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

/** Consecutive rows of a matrix on the device: few enough for one binding and one dispatch. */
export interface Shard extends Span {
  readonly values: GPUBuffer
  readonly workgroups: number
}

export async function uploadShards(job: GpuJob, matrix: Matrix, operationsPerRow: number): Promise<Shard[]> {
  const { rows, stride } = matrix
  const mostRows = Math.min(
    job.mostBytes / (4 * stride),
    job.mostWorkgroups * ROWS_PER_WORKGROUP,
    OPERATIONS_PER_DISPATCH / operationsPerRow,
  )
  const shards: Shard[] = []
  for (const { first, count } of spansOf(rows, mostRows)) {
    const values = job.allocate(4 * count * stride)
    await job.write(values, matrix.values.items.subarray(first * stride, (first + count) * stride))
    shards.push({ first, count, values, workgroups: Math.ceil(count / ROWS_PER_WORKGROUP) })
  }
  return shards
}
