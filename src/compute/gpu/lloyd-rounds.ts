// Whole rounds of k-means on the device. The points go there once, in shards, and the centres are held in groups.
import type { Assignment } from '../centre-assigner.ts'
import { distanceTiles, moveCentres, nearestCentre, transferPoints } from '../generated/shaders.ts'
import type { Matrix } from '../matrix.ts'
import { clear, copy } from './commands.ts'
import type { Command } from './commands.ts'
import type { GpuJob, Reading } from './job.ts'
import { spansOf, stretchesOf, TARGETS_PER_TILE, uploadShards } from './shards.ts'

// A larger group would leave a dispatch too few rows to fill a GPU.
const VALUES_PER_GROUP = 2 ** 16
// Rounds after the last that is wanted are wasted, so a batch is only long enough to hide the wait for it.
const MOST_ROUNDS_PER_BATCH = 8
const OPERATIONS_PER_BATCH = 2 ** 33
const BYTES_PER_BATCH = 2 ** 22
const OPERATIONS_PER_MEAN = 512
// The layout of `Totals` in shaders/transfer-points.wgsl.
const ARRIVAL_WORDS = 1
const WORDS_PER_SUM = 3
const WORD_RANGE = 0x1_0000_0000

export type Centres = readonly ArrayLike<number>[]

function readSum(words: Int32Array, at: number): number {
  return words[at + 2] + (words[at + 1] >>> 0) / WORD_RANGE + (words[at] >>> 0) / WORD_RANGE / WORD_RANGE
}

/** No column may add up to 2³¹ in size, which holds for points in a centred frame. */
export async function openLloydRounds(job: GpuJob, points: Matrix, centreCount: number) {
  const { rows, columns, stride } = points
  const wordsPerCentre = 1 + WORDS_PER_SUM * stride
  const mostCentres = Math.min(
    (job.limits.mostBytes / 4 - ARRIVAL_WORDS) / wordsPerCentre,
    Math.max(VALUES_PER_GROUP / stride, TARGETS_PER_TILE),
  )
  const batchLength = Math.min(
    MOST_ROUNDS_PER_BATCH,
    Math.ceil(OPERATIONS_PER_BATCH / (rows * stride * centreCount)),
    Math.ceil(BYTES_PER_BATCH / (4 * wordsPerCentre * centreCount)),
  )
  const groups = spansOf(centreCount, mostCentres).map((span) => {
    const allocateTotals = () => job.allocate(4 * (ARRIVAL_WORDS + span.count * wordsPerCentre))
    const log = Array.from({ length: batchLength }, allocateTotals)
    return { ...span, centres: job.allocate(4 * span.count * stride), totals: allocateTotals(), log }
  })
  const operationsPerRow = Math.max(groups[0].count, TARGETS_PER_TILE) * stride
  const shards = (await uploadShards(job, points, { operations: operationsPerRow })).map((shard) => ({
    ...shard,
    labels: job.allocate(4 * shard.count),
    previousLabels: job.allocate(4 * shard.count),
    distances: job.allocate(4 * shard.count),
  }))

  const assigning = groups.map(({ totals }) => clear(totals, 4 * ARRIVAL_WORDS))
  for (const { count, values, workgroups, operations, labels, previousLabels, distances } of shards) {
    const transfers: Command[] = []
    for (const group of groups) {
      const launch = { sizes: [count, stride / 4, group.first, group.count], workgroups, operations }
      assigning.push(
        (await job.kernel(distanceTiles + nearestCentre, [values, group.centres, labels, distances]))(launch),
      )
      transfers.push(
        (await job.kernel(transferPoints, [values, labels, previousLabels, group.totals]))(launch),
      )
    }
    assigning.push(...transfers, copy(labels, previousLabels))
  }
  const moving: Command[] = []
  for (const { count, totals, centres } of groups) {
    const kernel = await job.kernel(moveCentres, [totals, centres])
    for (const stretch of stretchesOf(job, count * stride, { operations: OPERATIONS_PER_MEAN }))
      moving.push(kernel({ ...stretch, sizes: [stretch.first, stretch.count, stride] }))
  }

  function assignmentIn(totals: readonly Int32Array[]): Assignment {
    const centres = groups.flatMap(({ count }, group) =>
      Array.from({ length: count }, (_, index) =>
        totals[group].subarray(ARRIVAL_WORDS + index * wordsPerCentre),
      ),
    )
    return {
      changed: totals.reduce((sum, words) => sum + words[0], 0),
      counts: centres.map((words) => words[0]),
      sums: centres.map((words) =>
        new Float64Array(columns).map((_, column) => readSum(words, 1 + column * WORDS_PER_SUM)),
      ),
    }
  }

  /** Gives the points to these centres. After `isFresh`, every point counts as having changed. */
  async function assignTo(next: Centres, isFresh = false): Promise<void> {
    for (const { first, count, centres } of groups) {
      const values = new Float32Array(count * stride)
      for (let index = 0; index < count; index++) values.set(next[first + index], index * stride)
      await job.write(centres, values)
    }
    if (isFresh) {
      for (const { count, previousLabels } of shards)
        await job.write(previousLabels, new Int32Array(count).fill(-1))
      await job.run(groups.map(({ totals }) => clear(totals)))
    }
    await job.run(assigning)
  }

  /** The latest assignment, then those of a few more rounds, each about the means of the one before. */
  async function runAhead(): Promise<Assignment[]> {
    const rounds = Array.from({ length: batchLength }, (_, round) =>
      groups.map(({ log }) => [log[round], new Int32Array(log[round].size / 4)] as const),
    )
    for (let round = 0; round < batchLength; round++) {
      if (round > 0) await job.run([...moving, ...assigning])
      await job.run(groups.map(({ totals, log }) => copy(totals, log[round])))
    }
    await job.readAll(rounds.flat())
    return rounds.map((readings) => assignmentIn(readings.map(([, words]) => words)))
  }

  /** Of the last round that the device ran. */
  async function gather<View extends Int32Array | Float32Array>(name: 'labels' | 'distances', into: View) {
    await job.readAll(
      shards.map((shard): Reading => [shard[name], into.subarray(shard.first, shard.first + shard.count)]),
    )
    return into
  }

  return { assignTo, runAhead, gather }
}
