import { CoppiceError, toCoppiceError } from '../../core/errors.ts'
import type { Warn } from '../../core/warnings.ts'
import type { Backend, BackendChoice } from '../backend.ts'
import type { Workspace } from '../workspace.ts'
import type { GpuJob } from './job.ts'

// No hardware GPU has been measured, so "auto" waits for steps that keep a core busy for about half a second.
const LEAST_OPERATIONS_FOR_GPU = 2 ** 33

export interface BackendRequest {
  readonly backend: BackendChoice
  readonly space: Workspace
  readonly warn: Warn
}

/** The two ways to make one part of an algorithm. */
export interface Implementations<Part> {
  /** Roughly how many multiplications a step takes. */
  readonly operations: number
  gpu(job: GpuJob): Promise<Part>
  /** Also called to take over from a GPU that has failed, so it must catch up with the work so far. */
  wasm(): Promise<Part>
}

export interface Runner<Part> {
  /** Where the work is running now. */
  readonly backend: Backend
  /** Runs a step, and runs it again on WASM if the GPU fails. */
  run<Result>(step: (part: Part) => Promise<Result>): Promise<Result>
}

async function chooseGpu(
  { backend, space }: BackendRequest,
  operations: number,
): Promise<GpuJob | undefined> {
  if (backend === 'wasm' || (backend === 'auto' && operations < LEAST_OPERATIONS_FOR_GPU)) return undefined
  const [{ hasHardwareAdapter, openGpu }, { GpuJob }] = await Promise.all([
    import('./device.ts'),
    import('./job.ts'),
  ])
  if (backend === 'webgpu') return new GpuJob(await openGpu(), space)
  const gpu = (await hasHardwareAdapter()) ? await openGpu().catch(() => undefined) : undefined
  return gpu && new GpuJob(gpu, space)
}

/** Chooses the backend for a job. Throws "backend-unavailable" if it asks for WebGPU and there is none. */
export async function startRunner<Part>(
  request: BackendRequest,
  make: Implementations<Part>,
): Promise<Runner<Part>> {
  let job = await chooseGpu(request, make.operations)
  let part: Part | undefined

  async function run<Result>(step: (part: Part) => Promise<Result>): Promise<Result> {
    try {
      part ??= await (job ? make.gpu(job) : make.wasm())
      return await step(part)
    } catch (error) {
      if (!job || error instanceof CoppiceError) throw error
      job.release()
      job = part = undefined
      const [reason] = toCoppiceError(error).message.split(/\.?\n|\.$/)
      request.warn({
        code: 'gpu-failed',
        message: `WebGPU failed (${reason}), so WebAssembly finished the work.`,
      })
      return run(step)
    }
  }

  return {
    run,
    get backend() {
      return job ? 'webgpu' : 'wasm'
    },
  }
}
