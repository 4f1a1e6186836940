import type { Workspace } from '../workspace.ts'
import { startRunner } from './runner.ts'
import type { Implementations, Runner } from './runner.ts'

export interface ReplayingRunner<Part> extends Pick<Runner<Part>, 'run'> {
  /** Runs a step that alters the part. */
  change<Result>(step: (part: Part) => Promise<Result>): Promise<Result>
}

/** For a part whose state is lost with the device. WASM catches up by making every change again, so nothing is read back. */
export async function startReplayingRunner<Part>(
  space: Workspace,
  make: Implementations<Part>,
): Promise<ReplayingRunner<Part>> {
  const changes: ((part: Part) => Promise<unknown>)[] = []
  const runner = await startRunner<Part>(space, {
    ...make,
    async wasm() {
      const part = await make.wasm()
      for (const step of changes.splice(0)) await step(part)
      return part
    },
  })
  return {
    run: (step) => runner.run(step),
    async change(step) {
      const result = await runner.run(step)
      if (runner.backend === 'webgpu') changes.push(step)
      return result
    },
  }
}
