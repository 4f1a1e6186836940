// A map's points on the device. Any point may act on any other, so they are never split between buffers.
import { sequence } from '../../core/random.ts'
import { readLayout, writeLayout } from '../map-points.ts'
import type { Layout } from '../map-points.ts'
import type { GpuJob } from './job.ts'

// A `vec3f` in an array takes the room of four numbers.
const WIDTH = 4

export const allocatePoints = (job: GpuJob, count: number): GPUBuffer => job.allocate(4 * WIDTH * count)

export function uploadPoints(job: GpuJob, layout: Layout): Promise<GPUBuffer> {
  const points = new Float32Array(WIDTH * layout[0].length)
  writeLayout(layout, points, WIDTH)
  return job.upload(points)
}

export async function readPoints(job: GpuJob, buffer: GPUBuffer, dimensions: number): Promise<Layout> {
  const points = new Float32Array(buffer.size / 4)
  await job.read(buffer, points)
  return readLayout(points, WIDTH, dimensions, sequence(points.length / WIDTH))
}
