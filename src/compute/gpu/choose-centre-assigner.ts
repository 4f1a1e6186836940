import { wasmCentreAssigner } from '../centre-assigner.ts'
import type { CentreAssigner } from '../centre-assigner.ts'
import type { Matrix } from '../matrix.ts'
import type { Workspace } from '../workspace.ts'
import { startRunner } from './runner.ts'

/** An assigner on the backend that suits the job. Centres must not be altered once they have been assigned. */
export async function chooseCentreAssigner(
  space: Workspace,
  points: Matrix,
  centreCount: number,
): Promise<CentreAssigner> {
  // All of an assigner's state follows from the centres that it last finished with.
  let latest: readonly ArrayLike<number>[] | undefined
  const runner = await startRunner<CentreAssigner>(space, {
    operations: points.rows * points.columns * centreCount,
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
