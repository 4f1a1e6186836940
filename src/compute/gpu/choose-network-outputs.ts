import type { Matrix } from '../matrix.ts'
import { NetworkParameters } from '../network-parameters.ts'
import type { Layer } from '../network-parameters.ts'
import { NetworkPass } from '../network-pass.ts'
import type { Activation } from '../network-pass.ts'
import type { Workspace } from '../workspace.ts'
import { startRunner } from './runner.ts'

// On the GPU, a whole decision surface.
const ROWS_AT_ONCE = { wasm: 512, webgpu: 8192 }

export interface FittedNetwork {
  readonly layers: readonly Layer[]
  readonly activation: Activation
}

/** The last layer's results for some rows of the data, valid until the next call. */
export type NetworkOutputs = (rows: Int32Array) => Promise<Matrix>

/** On the backend that suits the job, for up to `capacity` rows at a time. */
export async function chooseNetworkOutputs(space: Workspace, data: Matrix, network: FittedNetwork) {
  const runner = await startRunner<NetworkOutputs>(space, {
    operations: data.rows * network.layers.reduce((sum, { weights }) => sum + weights.length, 0),
    bytes: data.values.items.byteLength,
    reads: data.rows / ROWS_AT_ONCE.webgpu,
    gpu: async (job) =>
      (await import('./network-outputs.ts')).gpuNetworkOutputs(job, space, data, network, capacity),
    async wasm() {
      const parameters = await NetworkParameters.of(space, network.layers)
      const pass = new NetworkPass(space, data, parameters, network.activation, capacity)
      return async (rows) => (await pass.forward(rows)).outputs
    },
  })
  const capacity: number = Math.min(data.rows, ROWS_AT_ONCE[runner.backend])
  return { capacity, outputsOf: (rows: Int32Array) => runner.run((outputsOf) => outputsOf(rows)) }
}
