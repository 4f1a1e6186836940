import { CoppiceError } from '../../core/errors.ts'
import type { Backend } from '../backend.ts'
import type { Workspace } from '../workspace.ts'
import type { GpuJob } from './job.ts'

// A smaller job is over before a device has started and been measured.
const LEAST_OPERATIONS_FOR_GPU = 2 ** 33

/** The size of a whole job, roughly. */
export interface Workload {
  /** How many multiplications of a matrix product would take WASM as long. */
  readonly operations: number
  /** The same for the GPU, where its method does more work. */
  readonly gpuOperations?: number
  /** Sent to the device and read from it. */
  readonly bytes?: number
  /** How often the job waits for the device. */
  readonly reads?: number
}

/** The two ways to make one part of an algorithm. */
export interface Implementations<Part> extends Workload {
  gpu(job: GpuJob): Promise<Part>
  /** Also called to take over from a GPU that has failed, so it must catch up with the work so far. */
  wasm(): Promise<Part>
}

export interface Runner<Part> {
  /** Where the work is running now. */
  readonly backend: Backend
  /** Runs a step, and runs it again on WASM if the GPU fails. */
  run<Result>(step: (part: Part) => Promise<Result>): Promise<Result>
  /** Frees the device's buffers without waiting for the workspace to close. */
  release(): void
}

/** Chooses the backend for a part of the workspace's job. */
export async function startRunner<Part>(
  space: Workspace,
  make: Implementations<Part>,
): Promise<Runner<Part>> {
  const { choice } = space.backend
  const mayUseGpu = choice === 'auto' ? make.operations >= LEAST_OPERATIONS_FOR_GPU : choice === 'webgpu'
  let job = mayUseGpu ? await (await import('./choose.ts')).chooseGpu(space, make) : undefined
  let part: Part | undefined

  async function run<Result>(step: (part: Part) => Promise<Result>): Promise<Result> {
    try {
      part ??= await (job ? make.gpu(job) : make.wasm())
      return await step(part)
    } catch (error) {
      if (!job || error instanceof CoppiceError) throw error
      job.giveUp(error)
      job = part = undefined
      return run(step)
    }
  }

  return {
    run,
    release: () => job?.release(),
    get backend() {
      return job ? 'webgpu' : 'wasm'
    },
  }
}
