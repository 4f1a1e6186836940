// Some rows' way through a network on the device, forwards to their losses and backwards to the gradients.
import { dropoutMask } from '../dropout.ts'
import type { Dropout } from '../dropout.ts'
import {
  networkActivate,
  networkGather,
  networkLoss,
  networkSlopes,
  networkTally,
} from '../generated/shaders.ts'
import { ACTIVATIONS } from '../network-pass.ts'
import type { NetworkProblem } from '../network-trainer.ts'
import { clear } from './commands.ts'
import type { Command } from './commands.ts'
import { allocateOnDevice, buffersOf, flipped, sendMatrix } from './device-matrix.ts'
import type { DeviceMatrix } from './device-matrix.ts'
import { itemDispatches } from './item-dispatches.ts'
import type { GpuJob } from './job.ts'
import { multiplication } from './multiply.ts'
import type { DeviceLayer } from './network-parameters.ts'

const KEEP_ALL = { key: 0, threshold: 0, gain: 1 }
const LARGEST_FLOAT = 3e38

/** As much of a batch as goes through at once. */
export interface Piece {
  /** Where its batch begins in the buffer of row numbers. */
  readonly batchStart: number
  readonly batchRows: number
  /** Within the batch. */
  readonly first: number
  readonly count: number
}

export interface DevicePass {
  /** Adds each row's loss to its tally. */
  forward(piece: Piece, dropout?: Dropout): Promise<Command[]>
  /** After `forward`, adds to the gradients. */
  backward(piece: Piece): Promise<Command[]>
}

function firstRows(matrix: DeviceMatrix, rows: number): DeviceMatrix {
  const bands = matrix.bands.map((band) => ({ ...band, count: Math.min(band.count, rows - band.first) }))
  return { ...matrix, rows, bands: bands.filter(({ count }) => count > 0) }
}

const bufferOf = (matrix: DeviceMatrix): GPUBuffer => buffersOf(matrix)[0]

/** Commands depend only on the number of rows, which takes few values. */
function remembered<Made>(make: (count: number) => Promise<Made>): (count: number) => Promise<Made> {
  const made = new Map<number, Promise<Made>>()
  return (count) => made.get(count) ?? made.set(count, make(count)).get(count)!
}

async function gatherer(job: GpuJob, { data }: NetworkProblem, rows: GPUBuffer, into: GPUBuffer) {
  const { columns, stride } = data
  const { bands } = await sendMatrix(job, data, data.values.items)
  const kernels = await Promise.all(
    bands.map(({ values }) => job.kernel(networkGather, [rows, values, into])),
  )
  return ({ batchStart, first, count }: Piece) =>
    bands.flatMap((band, index) =>
      itemDispatches(job, kernels[index], {
        count: count * (columns + 1),
        operationsPerItem: 8,
        sizes: [batchStart + first, columns, stride, band.first, band.count],
      }),
    )
}

async function scorer(
  job: GpuJob,
  { target }: NetworkProblem,
  rows: GPUBuffer,
  results: readonly GPUBuffer[],
) {
  const isClass = 'codes' in target
  const targets = await job.upload(new Float32Array(isClass ? target.codes : target.amounts))
  const kernel = await job.kernel(networkTally + networkLoss, [rows, targets, ...results])
  const classCount = isClass ? target.classCount : 0
  const shape = isClass ? [] : [Math.min(target.shape.bend, LARGEST_FLOAT), target.shape.gain]
  return ({ batchStart, batchRows, first, count }: Piece) =>
    itemDispatches(job, kernel, {
      count,
      operationsPerItem: 32 * (classCount + 1),
      sizes: [batchStart + first, classCount],
      reals: [1 / batchRows, ...shape],
    })
}

/** `capacity` rows of any layer's inputs or results, each with one more number, must fit in one buffer. */
export async function devicePass(
  job: GpuJob,
  problem: NetworkProblem,
  layers: readonly DeviceLayer[],
  { rows, tallies, capacity }: { rows: GPUBuffer; tallies: GPUBuffer; capacity: number },
): Promise<DevicePass> {
  const activation = ACTIVATIONS[problem.settings.activation].code
  const units = layers.map(({ values }) => values.columns)
  const last = layers.length - 1
  // Each layer's inputs, and then the outputs.
  const values = [...layers.map((layer) => layer.values.rows), units[last]].map((width) =>
    allocateOnDevice(job, capacity, width),
  )
  const deltas = units.map((width) => allocateOnDevice(job, capacity, width))
  const gather = await gatherer(job, problem, rows, bufferOf(values[0]))
  const score = await scorer(job, problem, rows, [
    bufferOf(values[last + 1]),
    bufferOf(deltas[last]),
    tallies,
  ])
  const hidden = await Promise.all(
    units.slice(0, last).map(async (width, index) => {
      const slopes = job.allocate(4 * capacity * width)
      return {
        activate: await job.kernel(networkActivate, [bufferOf(values[index + 1]), slopes]),
        applySlopes: await job.kernel(networkSlopes, [slopes, bufferOf(deltas[index])]),
      }
    }),
  )

  async function product(left: DeviceMatrix, right: DeviceMatrix, out: DeviceMatrix, count: number) {
    return [clear(bufferOf(out)), ...(await multiplication(job, firstRows(left, count), right, out))]
  }

  const forwardProducts = remembered((count) =>
    Promise.all(layers.map((layer, index) => product(values[index], layer.values, values[index + 1], count))),
  )

  const backward = remembered(async (count) => {
    const commands: Command[] = []
    for (let index = last; ; index--) {
      const { values: parameters, gradients } = layers[index]
      const [inputs, delta] = [values[index], deltas[index]].map((matrix) => firstRows(matrix, count))
      commands.push(...(await multiplication(job, flipped(inputs), delta, gradients)))
      if (index === 0) return commands
      const weights = firstRows(parameters, units[index - 1])
      commands.push(
        ...(await product(delta, flipped(weights), deltas[index - 1], count)),
        ...itemDispatches(job, hidden[index - 1].applySlopes, {
          count: count * units[index - 1],
          operationsPerItem: 4,
        }),
      )
    }
  })

  function activate({ first, count }: Piece, index: number, dropout?: Dropout): Command[] {
    const { key, threshold, gain } = dropout ? dropoutMask(dropout, index) : KEEP_ALL
    return itemDispatches(job, hidden[index].activate, {
      count: count * units[index],
      operationsPerItem: 48,
      sizes: [units[index], activation, first, key, threshold],
      reals: [gain],
    })
  }

  return {
    async forward(piece, dropout) {
      const products = await forwardProducts(piece.count)
      const through = products.flatMap((commands, index) => [
        ...commands,
        ...(index < last ? activate(piece, index, dropout) : score(piece)),
      ])
      return [...gather(piece), ...through]
    },
    backward: ({ count }) => backward(count),
  }
}
