// A fitted network's predictions, such as the grid of a decision surface. Only the last layer's results come back.
import { networkActivate } from '../generated/shaders.ts'
import { allocateMatrix, matrixRow } from '../matrix.ts'
import type { Matrix } from '../matrix.ts'
import { ACTIVATIONS } from '../network-pass.ts'
import type { Workspace } from '../workspace.ts'
import type { FittedNetwork, NetworkOutputs } from './choose-network-outputs.ts'
import { clear } from './commands.ts'
import type { Command } from './commands.ts'
import { allocateOnDevice, buffersOf } from './device-matrix.ts'
import { itemDispatches } from './item-dispatches.ts'
import type { GpuJob } from './job.ts'
import { multiplication } from './multiply.ts'
import { sendLayer } from './network-parameters.ts'
import { spansOf } from './shards.ts'

export async function gpuNetworkOutputs(
  job: GpuJob,
  space: Workspace,
  data: Matrix,
  { layers, activation }: FittedNetwork,
  capacity: number,
): Promise<NetworkOutputs> {
  const outputs = allocateMatrix(space, capacity, layers.at(-1)!.units)
  // Each layer's inputs end with the 1 that its biases multiply.
  const widths = [...layers.map(({ inputs }) => inputs + 1), outputs.stride]
  const [{ count: length }] = spansOf(capacity, job.limits.mostBytes / (4 * Math.max(...widths)))
  const values = widths.map((width) => allocateOnDevice(job, length, width))
  const buffers = values.flatMap(buffersOf)
  const unreadSlopes = job.allocate(4 * length * Math.max(...widths.slice(1)))

  const forward: Command[] = []
  for (const [index, layer] of layers.entries()) {
    const products = await multiplication(job, values[index], await sendLayer(job, layer), values[index + 1])
    forward.push(clear(buffers[index + 1]), ...products)
    if (index === layers.length - 1) break
    const kernel = await job.kernel(networkActivate, [buffers[index + 1], unreadSlopes])
    // The zeros and the 1 are a dropout that keeps everything.
    const settings = { sizes: [layer.units, ACTIVATIONS[activation].code, 0, 0, 0], reals: [1] }
    forward.push(
      ...itemDispatches(job, kernel, { ...settings, count: length * layer.units, operationsPerItem: 48 }),
    )
  }

  const inputs = new Float32Array(length * widths[0]).fill(1)
  return async (rows) => {
    for (const { first, count } of spansOf(rows.length, length)) {
      for (let row = 0; row < count; row++) inputs.set(matrixRow(data, rows[first + row]), row * widths[0])
      await job.write(buffers[0], inputs)
      await job.run(forward)
      await job.read(
        buffers.at(-1)!,
        outputs.values.items.subarray(first * outputs.stride, (first + count) * outputs.stride),
      )
    }
    return { ...outputs, rows: rows.length }
  }
}
