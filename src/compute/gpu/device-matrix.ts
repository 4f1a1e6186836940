// Row-major float32 matrices on the device, cut between rows into as many buffers as the binding size asks.
import type { GpuJob, Reading } from './job.ts'
import { spansOf } from './shards.ts'
import type { Span } from './shards.ts'

export interface Shape {
  readonly rows: number
  readonly columns: number
  readonly stride: number
}

export interface Band extends Span {
  readonly values: GPUBuffer
}

/** A matrix, or its transpose. The sizes are always those of the matrix as it is stored. */
export interface DeviceMatrix extends Shape {
  readonly bands: readonly Band[]
  readonly isTransposed?: boolean
}

export const flipped = (matrix: DeviceMatrix): DeviceMatrix => ({
  ...matrix,
  isTransposed: !matrix.isTransposed,
})

export const buffersOf = ({ bands }: DeviceMatrix): GPUBuffer[] => bands.map(({ values }) => values)

/** Zeros. */
export function allocateOnDevice(job: GpuJob, rows: number, columns: number, stride = columns): DeviceMatrix {
  const bands = spansOf(rows, job.limits.mostBytes / (4 * stride)).map((span) => ({
    ...span,
    values: job.allocate(4 * span.count * stride),
  }))
  return { rows, columns, stride, bands }
}

function partsOf({ bands, stride }: DeviceMatrix, items: Float32Array): Reading[] {
  return bands.map(({ first, count, values }) => [
    values,
    items.subarray(first * stride, (first + count) * stride),
  ])
}

export async function sendMatrix(
  job: GpuJob,
  { rows, columns, stride }: Shape,
  items: Float32Array,
): Promise<DeviceMatrix> {
  const matrix = allocateOnDevice(job, rows, columns, stride)
  for (const [buffer, part] of partsOf(matrix, items)) await job.write(buffer, part)
  return matrix
}

export async function readMatrix(
  job: GpuJob,
  matrix: DeviceMatrix,
  into: Float32Array = new Float32Array(matrix.rows * matrix.stride),
): Promise<Float32Array> {
  await job.readAll(partsOf(matrix, into))
  return into
}
