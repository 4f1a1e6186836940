// The data goes to the device once. A run of batches sends it their row numbers, and reads back a tally of each.
import { batchesOf, wasmNetworkTrainer } from '../network-trainer.ts'
import type { NetworkProblem, NetworkTrainer, Tally } from '../network-trainer.ts'
import { stepPlanner } from '../optimisers.ts'
import type { Workspace } from '../workspace.ts'
import { clear, copy } from './commands.ts'
import type { GpuJob } from './job.ts'
import { deviceOptimiser, readLayers, sendLayers, stepTallyCount } from './network-parameters.ts'
import type { DeviceLayer } from './network-parameters.ts'
import { devicePass } from './network-pass.ts'
import type { Piece } from './network-pass.ts'
import { spansOf } from './shards.ts'
import { VECTOR_BYTES, vectorSum } from './vector-sum.ts'

const MOST_BATCHES_PER_READ = 4096
// Between readings of the solver's state, from which WASM would go on. So much work that the reading costs little beside it.
const ROWS_PER_SAVE = 2 ** 18

export interface GpuNetworkTrainer extends NetworkTrainer {
  /** A trainer that has taken the same steps. It needs nothing of the device. */
  onWasm(space: Workspace): Promise<NetworkTrainer>
}

/** From the `Tally`s of shaders/network-tally.wgsl. */
function talliesIn(numbers: Float32Array): Tally[] {
  return Array.from({ length: numbers.length / 4 }, (_, index) => {
    const [loss, faults, overflows] = numbers.subarray(4 * index)
    return { loss: overflows === 0 ? loss : NaN, faults }
  })
}

export async function gpuNetworkTrainer(job: GpuJob, problem: NetworkProblem): Promise<GpuNetworkTrainer> {
  const { data, start, dropoutSeed: seed, settings } = problem
  const { mostBytes } = job.limits
  const layers = await sendLayers(job, start)
  // A batch too large for one buffer goes through in pieces, whose gradients add up. Half the tallies are the step's.
  const rowBytes = Math.max(
    2 * VECTOR_BYTES,
    ...start.map(({ inputs, units }) => 4 * (Math.max(inputs, units) + 1)),
  )
  const capacity = Math.min(problem.capacity, Math.max(Math.floor(mostBytes / rowBytes), 1))
  const tallies = job.allocate(VECTOR_BYTES * (capacity + stepTallyCount(layers)))
  // Enough for whole batches of every row.
  const mostRows = data.rows + problem.capacity
  const rows = job.allocate(4 * mostRows)
  const mostBatches = Math.min(MOST_BATCHES_PER_READ, Math.floor(mostBytes / VECTOR_BYTES))
  const results = job.allocate(VECTOR_BYTES * mostBatches)
  const pass = await devicePass(job, problem, layers, { rows, tallies, capacity })
  const optimise = await deviceOptimiser(job, layers, settings, tallies, capacity)
  const sum = await vectorSum(job, tallies)
  const plan = stepPlanner(settings)
  let step = 0

  async function tallyBatches(
    all: Int32Array,
    batchSize: number,
    work: (pieces: readonly Piece[]) => Promise<void>,
  ) {
    const found: Tally[] = []
    for (const some of batchesOf(all, batchSize * Math.min(mostBatches, Math.floor(mostRows / batchSize)))) {
      await job.write(rows, some)
      const batches = spansOf(some.length, batchSize)
      for (const [index, { first: batchStart, count: batchRows }] of batches.entries()) {
        await job.run([clear(tallies)])
        await work(spansOf(batchRows, capacity).map((span) => ({ ...span, batchStart, batchRows })))
        await job.run([...sum.commands, copy(sum.total, results, { toByte: VECTOR_BYTES * index })])
        await job.pacer.checkpoint()
      }
      const numbers = new Float32Array(4 * batches.length)
      await job.read(results, numbers)
      found.push(...talliesIn(numbers))
    }
    return found
  }

  async function takeStep(pieces: readonly Piece[], rate: number): Promise<void> {
    const dropout = settings.dropout > 0 ? { rate: settings.dropout, seed, step } : undefined
    for (const piece of pieces)
      await job.run([...(await pass.forward(piece, dropout)), ...(await pass.backward(piece))])
    await job.run(optimise(plan(rate), pieces[0].batchRows))
    step++
  }

  let saved = { problem, rowsSince: 0, callsSince: [] as Parameters<NetworkTrainer['train']>[] }

  async function save(): Promise<void> {
    const read = (kind: keyof DeviceLayer) => readLayers(job, layers, kind)
    const resumed = { step, moments: [await read('means'), await read('meanSquares')] }
    saved = { problem: { ...problem, start: await read('values'), resumed }, rowsSince: 0, callsSince: [] }
  }

  return {
    backend: 'webgpu',
    layers: () => readLayers(job, layers, 'values'),

    async train(given, batchSize, rates) {
      if (saved.rowsSince >= Math.min(ROWS_PER_SAVE, mostBytes / 4)) await save()
      const firstStep = step
      const found = await tallyBatches(given, batchSize, (pieces) =>
        takeStep(pieces, rates[step - firstStep]),
      )
      saved.callsSince.push([given.slice(), batchSize, [...rates]])
      saved.rowsSince += given.length
      return found
    },

    async assess(given) {
      const found = await tallyBatches(given, problem.capacity, async (pieces) => {
        for (const piece of pieces) await job.run(await pass.forward(piece))
      })
      return found.reduce(
        (sums, { loss, faults }) => ({ loss: sums.loss + loss, faults: sums.faults + faults }),
        { loss: 0, faults: 0 },
      )
    },

    async onWasm(space) {
      const trainer = await wasmNetworkTrainer(space, saved.problem)
      for (const call of saved.callsSince) await trainer.train(...call)
      return trainer
    },
  }
}
