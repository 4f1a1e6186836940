import { roundUp } from '../block.ts'
import { wasmCentreAssigner } from '../centre-assigner.ts'
import type { CentreAssigner } from '../centre-assigner.ts'
import type { Matrix } from '../matrix.ts'
import type { Workspace } from '../workspace.ts'
import { startRunner } from './runner.ts'

const USUAL_ROUNDS = 40
// Its bounds spare WASM most of the distances in those rounds.
const WASM_PASSES = 12

/** An assigner on the backend that suits the job. Centres must not be altered once they have been assigned. */
export async function chooseCentreAssigner(
  space: Workspace,
  points: Matrix,
  centreCount: number,
  starts = 1,
): Promise<CentreAssigner> {
  // All of an assigner's state follows from the centres that it last finished with.
  let latest: readonly ArrayLike<number>[] | undefined
  const runner = await startRunner<CentreAssigner>(space, {
    operations: starts * WASM_PASSES * points.rows * points.columns * centreCount,
    // The GPU measures every distance in every round, 16 centres at a time.
    gpuOperations: starts * USUAL_ROUNDS * points.rows * 2 * points.stride * roundUp(centreCount, 16),
    bytes: 4 * points.rows * (points.stride + 3 * starts),
    reads: (starts * USUAL_ROUNDS) / 4,
    gpu: async (job) => (await import('./centre-assigner.ts')).gpuCentreAssigner(job, points, centreCount),
    async wasm() {
      const assigner = wasmCentreAssigner(space, points, centreCount)
      if (latest) await assigner.assign(latest)
      return assigner
    },
  })

  return {
    get backend() {
      return runner.backend
    },
    assign: (centres) =>
      runner.run(async (assigner) => {
        if (!latest) assigner.reset()
        const assignment = await assigner.assign(centres)
        latest = centres
        return assignment
      }),
    labels: () => runner.run((assigner) => assigner.labels()),
    distances: () => runner.run((assigner) => assigner.distances()),
    reset: () => void (latest = undefined),
  }
}
