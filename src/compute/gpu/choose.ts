import type { Workspace } from '../workspace.ts'
import { describeAdapter, openGpu } from './device.ts'
import type { Gpu } from './device.ts'
import { fallBack, GpuJob } from './job.ts'
import type { Workload } from './runner.ts'
import { gpuWins, speedsOf } from './speeds.ts'

async function winningGpu({ threads }: Workspace, workload: Workload): Promise<Gpu | undefined> {
  if ((await describeAdapter()).kind !== 'hardware') return undefined
  const gpu = await openGpu()
  return gpuWins(workload, await speedsOf(gpu, threads)) ? gpu : undefined
}

/** A job on the device, if the workspace asks for one or leaves the choice to us and the device would win. */
export async function chooseGpu(space: Workspace, workload: Workload): Promise<GpuJob | undefined> {
  // A fit has checked that there is a device, so one that will not open now has been lost since.
  const gpu = await (space.backend.choice === 'webgpu'
    ? openGpu().catch(() => fallBack(space, 'the device is no longer available'))
    : winningGpu(space, workload).catch(() => undefined))
  if (!gpu) return undefined
  space.backend.ran = 'webgpu'
  return new GpuJob(gpu, space)
}
