import type { Nearest } from '../kd-tree.ts'
import { checkNeighbourCount } from '../neighbours.ts'
import type { NeighbourRequest } from '../neighbours.ts'
import type { Workspace } from '../workspace.ts'
import { startRunner } from './runner.ts'

// A query has one invocation, so fewer than this leave a GPU partly idle.
const QUERIES_TO_FILL_A_GPU = 4096

type Search<Found> = AsyncGenerator<number, Found, void>

/**
 * A Euclidean search: exact and by brute force on the GPU, or else `onWasm`, which reads about `rowsRead` targets for
 * each query. Yields the share done as it goes.
 */
export async function* chooseSearch<Found extends Nearest>(
  space: Workspace,
  request: NeighbourRequest,
  onWasm: { readonly rowsRead: number; search(): Search<Found> },
): Search<Found | Nearest> {
  const { targets, queries, count } = request
  checkNeighbourCount(count, queries ? targets.rows : targets.rows - 1)
  const { rows, stride } = queries ?? targets
  const runner = await startRunner<Search<Found | Nearest>>(space, {
    // WASM screens the rows in 16 bits, two columns at a time. The GPU subtracts as well as multiplies.
    operations: rows * onWasm.rowsRead * (stride / 2 + 8),
    gpuOperations: Math.max(rows, QUERIES_TO_FILL_A_GPU) * targets.rows * (2 * stride + 8),
    bytes: 4 * stride * (targets.rows + (queries?.rows ?? 0)) + 8 * rows * count,
    gpu: async (job) => (await import('./neighbours.ts')).searchOnGpu(job, space, request),
    wasm: () => Promise.resolve(onWasm.search()),
  })
  // A search that WASM takes over starts again.
  for (let done = 0; ;) {
    const step = await runner.run((search) => search.next())
    if (step.done) return step.value
    yield (done = Math.max(done, step.value))
  }
}
