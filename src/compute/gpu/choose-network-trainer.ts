import { wasmNetworkTrainer } from '../network-trainer.ts'
import type { NetworkProblem, NetworkTrainer } from '../network-trainer.ts'
import type { Workspace } from '../workspace.ts'
import type { GpuNetworkTrainer } from './network-trainer.ts'
import { startRunner } from './runner.ts'

// A layer's step is several dispatches, each of which holds up a GPU however little it does, and more for a long batch.
const GPU_OPERATIONS_PER_LAYER = 2 ** 27
const ROWS_PER_DISPATCH = 1024

/** A trainer on the backend that suits the workspace, for about so many `steps` of so many `products` forwards. */
export async function chooseNetworkTrainer(
  space: Workspace,
  problem: NetworkProblem,
  { steps, products, reads }: Record<'steps' | 'products' | 'reads', number>,
): Promise<NetworkTrainer> {
  const overhead =
    GPU_OPERATIONS_PER_LAYER * problem.start.length * Math.ceil(problem.capacity / ROWS_PER_DISPATCH)
  let onGpu: GpuNetworkTrainer | undefined
  const runner = await startRunner<NetworkTrainer>(space, {
    operations: steps * 3 * products,
    gpuOperations: steps * (3 * products + overhead),
    bytes: problem.data.values.items.byteLength,
    reads,
    gpu: async (job) =>
      (onGpu = await (await import('./network-trainer.ts')).gpuNetworkTrainer(job, problem)),
    wasm: () => onGpu?.onWasm(space) ?? wasmNetworkTrainer(space, problem),
  })
  return {
    get backend() {
      return runner.backend
    },
    train: (...batches) => runner.run((trainer) => trainer.train(...batches)),
    assess: (rows) => runner.run((trainer) => trainer.assess(rows)),
    layers: () => runner.run((trainer) => trainer.layers()),
  }
}
