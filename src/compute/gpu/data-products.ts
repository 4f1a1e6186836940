// A decomposition's products, with the data kept on the device.
import { roundUp } from '../block.ts'
import type { DataProducts } from '../data-products.ts'
import { allocateDoubles, doubleRow } from '../double-matrix.ts'
import type { Workspace } from '../workspace.ts'
import { clear } from './commands.ts'
import { allocateOnDevice, buffersOf, flipped, readMatrix, sendMatrix } from './device-matrix.ts'
import type { DeviceMatrix } from './device-matrix.ts'
import type { GpuJob } from './job.ts'
import { DEPTH_PER_LAYER, multiplication, TILE_SIDE } from './multiply.ts'
import { spansOf } from './shards.ts'

// Float32 adds up this many partial sums before float64 takes over, so the error does not grow with the table.
const SUMS_PER_READ = 32

/** A narrow table's Gram matrix has too few tiles to keep a GPU busy, so several stretches of rows are summed at once. */
function layersFor({ limits }: GpuJob, rows: number, columns: number): number {
  const side = roundUp(columns, TILE_SIDE)
  const most = Math.min(
    Math.ceil(rows / DEPTH_PER_LAYER),
    limits.mostOperations / (side * side * DEPTH_PER_LAYER),
    limits.mostBytes / (4 * columns * columns),
    limits.mostWorkgroups,
  )
  return Math.max(Math.floor(most), 1)
}

export function gpuProducts(job: GpuJob, space: Workspace, data: DeviceMatrix): DataProducts {
  const [rows, columns] = data.isTransposed ? [data.columns, data.rows] : [data.rows, data.columns]
  return {
    rows,
    columns,
    transposed: () => gpuProducts(job, space, flipped(data)),
    release: () => job.release(),

    async gram() {
      const total = allocateDoubles(space, columns, columns)
      const layers = layersFor(job, rows, columns)
      const parts = allocateOnDevice(job, layers * columns, columns)
      const items = new Float32Array(parts.rows * columns)
      for (const steps of spansOf(rows, SUMS_PER_READ * layers * DEPTH_PER_LAYER)) {
        await job.run(buffersOf(parts).map((buffer) => clear(buffer)))
        await job.run(
          await multiplication(job, flipped(data), data, parts, { steps, layers, lowerOnly: true }),
        )
        await readMatrix(job, parts, items)
        for (let row = 0; row < parts.rows; row++) {
          const sums = doubleRow(total, row % columns)
          for (let column = 0; column <= row % columns; column++)
            sums[column] += items[row * columns + column]
          await job.pacer.checkpoint()
        }
      }
      job.free(...buffersOf(parts))
      return total
    },

    // The vectors are columns, in and out, as a row of a matrix must fit in one buffer.
    async times(vectors) {
      const count = vectors.length
      const given = new Float32Array(columns * count)
      for (const [index, vector] of vectors.entries()) {
        for (let at = 0; at < columns; at++) given[at * count + index] = vector[at]
        await job.pacer.checkpoint()
      }
      const weights = await sendMatrix(job, { rows: columns, columns: count, stride: count }, given)
      const out = allocateOnDevice(job, rows, count)
      await job.run(await multiplication(job, data, weights, out))
      const items = await readMatrix(job, out)
      job.free(...buffersOf(weights), ...buffersOf(out))
      const results = vectors.map(() => new Float64Array(rows))
      for (const [index, result] of results.entries()) {
        for (let row = 0; row < rows; row++) result[row] = items[row * count + index]
        await job.pacer.checkpoint()
      }
      return results
    },
  }
}
