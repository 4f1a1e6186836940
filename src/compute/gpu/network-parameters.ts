// A network's parameters on the device, with their gradients and the solver's moments. A layer is one matrix, with a
// row of weights for each input and then a row of biases, so that one product serves both.
import { networkStep, networkTally } from '../generated/shaders.ts'
import type { Layer } from '../network-parameters.ts'
import type { NetworkProblem } from '../network-trainer.ts'
import type { StepPlan } from '../optimisers.ts'
import type { Command } from './commands.ts'
import { allocateOnDevice, readMatrix, sendMatrix } from './device-matrix.ts'
import type { DeviceMatrix } from './device-matrix.ts'
import { itemDispatches } from './item-dispatches.ts'
import type { GpuJob } from './job.ts'

const KINDS = ['values', 'gradients', 'means', 'meanSquares'] as const
const ITEMS_PER_LANE = 16

export type DeviceLayer = Record<(typeof KINDS)[number], DeviceMatrix>

export function sendLayer(job: GpuJob, { inputs, units, weights, biases }: Layer): Promise<DeviceMatrix> {
  const items = new Float32Array(weights.length + units)
  items.set(weights)
  items.set(biases, weights.length)
  return sendMatrix(job, { rows: inputs + 1, columns: units, stride: units }, items)
}

export async function sendLayers(job: GpuJob, layers: readonly Layer[]): Promise<DeviceLayer[]> {
  const sent: DeviceLayer[] = []
  for (const layer of layers) {
    const zeros = () => allocateOnDevice(job, layer.inputs + 1, layer.units)
    sent.push({
      values: await sendLayer(job, layer),
      gradients: zeros(),
      means: zeros(),
      meanSquares: zeros(),
    })
  }
  return sent
}

export async function readLayers(
  job: GpuJob,
  layers: readonly DeviceLayer[],
  kind: keyof DeviceLayer,
): Promise<Layer[]> {
  const copies: Layer[] = []
  for (const { [kind]: matrix } of layers) {
    const [inputs, units] = [matrix.rows - 1, matrix.columns]
    const items = await readMatrix(job, matrix)
    copies.push({ inputs, units, weights: items.slice(0, -units), biases: items.slice(-units) })
  }
  return copies
}

function bandsOf(layers: readonly DeviceLayer[]) {
  return layers.flatMap((layer) => {
    const { rows, stride, bands } = layer.values
    return bands.map(({ first, count }, band) => ({
      buffers: KINDS.map((kind) => layer[kind].bands[band].values),
      lanes: Math.ceil((count * stride) / ITEMS_PER_LANE),
      itemCount: count * stride,
      weightCount: Math.min(count, rows - 1 - first) * stride,
    }))
  })
}

/** How many tallies a step writes. */
export const stepTallyCount = (layers: readonly DeviceLayer[]): number =>
  bandsOf(layers).reduce((sum, { lanes }) => sum + lanes, 0)

/** Makes the commands for one step, after a batch of so many rows. They write the last of `tallies`, from `firstTally` on. */
export async function deviceOptimiser(
  job: GpuJob,
  layers: readonly DeviceLayer[],
  { alpha, l1Alpha }: NetworkProblem['settings'],
  tallies: GPUBuffer,
  firstTally: number,
): Promise<(plan: StepPlan, rowCount: number) => Command[]> {
  const bands = await Promise.all(
    bandsOf(layers).map(async (band) => ({
      ...band,
      kernel: await job.kernel(networkTally + networkStep, [...band.buffers, tallies]),
    })),
  )
  return ({ rule, rate, shrink, beta1, beta2, epsilon }, rowCount) => {
    const reals = [rate, shrink, beta1, 1 - beta1, 1 - beta2, epsilon, alpha, l1Alpha, 1 / rowCount]
    let nextTally = firstTally
    return bands.flatMap(({ kernel, lanes, itemCount, weightCount }) => {
      const sizes = [lanes, itemCount, weightCount, nextTally, rule]
      nextTally += lanes
      return itemDispatches(job, kernel, {
        count: lanes,
        operationsPerItem: 32 * ITEMS_PER_LANE,
        sizes,
        reals,
      })
    })
  }
}
