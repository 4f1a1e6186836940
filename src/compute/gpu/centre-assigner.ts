// The points go to the device once, in shards. Each round sends it the centres, in groups, and reads their totals.
import type { Assignment, CentreAssigner } from '../centre-assigner.ts'
import { nearestCentre, transferPoints } from '../generated/shaders.ts'
import type { Matrix } from '../matrix.ts'
import { clear, copy } from './commands.ts'
import type { Command } from './commands.ts'
import type { GpuJob } from './job.ts'
import { spansOf, uploadShards } from './shards.ts'

// A larger group would leave a dispatch too few rows to fill a GPU.
const VALUES_PER_GROUP = 2 ** 16
const CENTRES_PER_TILE = 16
// The layout of `Totals` in shaders/transfer-points.wgsl.
const ARRIVAL_WORDS = 1
const WORDS_PER_SUM = 3
const WORD_RANGE = 0x1_0000_0000

function readSum(words: Int32Array, at: number): number {
  return words[at + 2] + (words[at + 1] >>> 0) / WORD_RANGE + (words[at] >>> 0) / WORD_RANGE / WORD_RANGE
}

/** No column may add up to 2³¹ in size, which holds for points in a centred frame. */
export async function gpuCentreAssigner(
  job: GpuJob,
  points: Matrix,
  centreCount: number,
): Promise<CentreAssigner> {
  const { rows, columns, stride } = points
  const wordsPerCentre = 1 + WORDS_PER_SUM * stride
  const mostCentres = Math.min(
    (job.limits.mostBytes / 4 - ARRIVAL_WORDS) / wordsPerCentre,
    Math.max(VALUES_PER_GROUP / stride, CENTRES_PER_TILE),
  )
  const groups = spansOf(centreCount, mostCentres).map((span) => ({
    ...span,
    centres: job.allocate(4 * span.count * stride),
    totals: job.allocate(4 * (ARRIVAL_WORDS + span.count * wordsPerCentre)),
  }))
  const operationsPerRow = Math.max(groups[0].count, CENTRES_PER_TILE) * stride
  const shards = (await uploadShards(job, points, { operations: operationsPerRow })).map((shard) => ({
    ...shard,
    labels: job.allocate(4 * shard.count),
    previousLabels: job.allocate(4 * shard.count),
    distances: job.allocate(4 * shard.count),
  }))

  const round: Command[] = []
  for (const { count, values, workgroups, operations, labels, previousLabels, distances } of shards) {
    const transfers: Command[] = []
    for (const group of groups) {
      const dispatch = async (shader: string, ...buffers: GPUBuffer[]) =>
        (await job.kernel(shader, buffers))({
          sizes: [count, stride / 4, group.first, group.count],
          workgroups,
          operations,
        })
      round.push(await dispatch(nearestCentre, values, group.centres, labels, distances))
      transfers.push(await dispatch(transferPoints, values, labels, previousLabels, group.totals))
    }
    round.push(...transfers, copy(labels, previousLabels))
  }

  const counts = new Int32Array(centreCount)
  const sums = Array.from({ length: centreCount }, () => new Float64Array(columns))
  let isFresh = true

  async function forgetAssignment(): Promise<void> {
    await job.run(groups.map(({ totals }) => clear(totals)))
    for (const { count, previousLabels } of shards)
      await job.write(previousLabels, new Int32Array(count).fill(-1))
    isFresh = false
  }

  async function sendCentres(next: readonly ArrayLike<number>[]): Promise<void> {
    for (const { first, count, centres } of groups) {
      const values = new Float32Array(count * stride)
      for (let index = 0; index < count; index++) values.set(next[first + index], index * stride)
      await job.write(centres, values)
    }
  }

  async function readTotals(): Promise<Assignment> {
    let changed = 0
    for (const { first, count, totals } of groups) {
      const words = new Int32Array(totals.size / 4)
      await job.read(totals, words)
      changed += words[0]
      for (let index = 0; index < count; index++) {
        const countAt = ARRIVAL_WORDS + index * wordsPerCentre
        counts[first + index] = words[countAt]
        for (let column = 0; column < columns; column++)
          sums[first + index][column] = readSum(words, countAt + 1 + column * WORDS_PER_SUM)
      }
    }
    return { changed, counts, sums }
  }

  async function assign(next: readonly ArrayLike<number>[]): Promise<Assignment> {
    if (isFresh) await forgetAssignment()
    await sendCentres(next)
    await job.run([...groups.map(({ totals }) => clear(totals, 4 * ARRIVAL_WORDS)), ...round])
    return readTotals()
  }

  async function gather<View extends Int32Array | Float32Array>(name: 'labels' | 'distances', into: View) {
    for (const shard of shards)
      await job.read(shard[name], into.subarray(shard.first, shard.first + shard.count))
    return into
  }

  return {
    backend: 'webgpu',
    assign,
    reset: () => void (isFresh = true),
    labels: () => gather('labels', new Int32Array(rows)),
    distances: () => gather('distances', new Float32Array(rows)),
  }
}
