// Exact neighbours by brute force. The targets go to the device once, and only each query's nearest come back.
import { distanceTiles, nearestRows } from '../generated/shaders.ts'
import type { Nearest } from '../kd-tree.ts'
import type { NeighbourRequest } from '../neighbours.ts'
import type { Workspace } from '../workspace.ts'
import { copy } from './commands.ts'
import { sendMatrix } from './device-matrix.ts'
import type { GpuJob } from './job.ts'
import { ROWS_PER_WORKGROUP, spansOf, stretchesOf, TARGETS_PER_TILE } from './shards.ts'
import type { Span } from './shards.ts'

// Enough to fill a GPU, and few enough to report progress by.
const MOST_QUERIES_PER_BATCH = 2 ** 14
const BYTES_PER_NEIGHBOUR = 8
// What one step through a heap costs, in multiplications.
const HEAP_STEP = 8

/** Yields the share done as it goes. */
export async function* searchOnGpu(
  job: GpuJob,
  space: Workspace,
  { targets, queries, count }: NeighbourRequest,
): AsyncGenerator<number, Nearest, void> {
  const { rows: queryCount, stride } = queries ?? targets
  const { bands } = await sendMatrix(job, targets, targets.values.items)
  // At worst every target enters every heap.
  const heapCost = HEAP_STEP * Math.log2(count + 1)
  const pairCost = stride + heapCost
  const [largest] = stretchesOf(job, Math.min(queryCount, MOST_QUERIES_PER_BATCH), {
    operations: TARGETS_PER_TILE * pairCost + count * heapCost,
    bytes: Math.max(4 * stride, BYTES_PER_NEIGHBOUR * count),
  })
  const [points, heaps, foundRows, foundDistances] = [
    4 * stride,
    BYTES_PER_NEIGHBOUR * count,
    4 * count,
    4 * count,
  ].map((bytes) => job.allocate(bytes * largest.count))
  const tiles =
    job.limits.mostOperations / (largest.workgroups * ROWS_PER_WORKGROUP * TARGETS_PER_TILE * pairCost)
  const stretches = []
  for (const band of bands) {
    const kernel = await job.kernel(distanceTiles + nearestRows, [
      points,
      band.values,
      heaps,
      foundRows,
      foundDistances,
    ])
    for (const span of spansOf(band.count, Math.max(Math.floor(tiles), 1) * TARGETS_PER_TILE))
      stretches.push({ kernel, band, start: span.first, end: span.first + span.count })
  }

  function loadPoints({ first, count: rows }: Span): Promise<void> {
    if (queries)
      return job.write(points, queries.values.items.subarray(first * stride, (first + rows) * stride))
    return job.run(
      bands.flatMap((band) => {
        const [start, end] = [Math.max(first, band.first), Math.min(first + rows, band.first + band.count)]
        const [bytes, fromByte, toByte] = [end - start, start - band.first, start - first].map(
          (size) => 4 * stride * size,
        )
        return bytes > 0 ? [copy(band.values, points, { bytes, fromByte, toByte })] : []
      }),
    )
  }

  const rows = space.allocate(Int32Array, queryCount * count)
  const measures = space.allocate(Float32Array, queryCount * count)
  for (const batch of spansOf(queryCount, largest.count)) {
    yield batch.first / queryCount
    await loadPoints(batch)
    const workgroups = Math.ceil(batch.count / ROWS_PER_WORKGROUP)
    const ownNumber = queries ? targets.rows : batch.first
    await job.run(
      stretches.map(({ kernel, band, start, end }) => {
        const isLast = Number(band.first + end === targets.rows)
        const sizes = [batch.count, stride / 4, start, end, band.first, count, ownNumber, isLast]
        return kernel({
          sizes,
          workgroups,
          operations: workgroups * ROWS_PER_WORKGROUP * (end - start) * pairCost,
        })
      }),
    )
    const [from, to] = [batch.first * count, (batch.first + batch.count) * count]
    await job.readAll([
      [foundRows, rows.items.subarray(from, to)],
      [foundDistances, measures.items.subarray(from, to)],
    ])
  }
  job.release()
  return { queryCount, count, rows, measures }
}
