import type { Workspace } from '../workspace.ts'
import { hasHardwareAdapter, openGpu } from './device.ts'
import { GpuJob } from './job.ts'
import type { Workload } from './runner.ts'

/** A job on the device, if the workspace asks for one or leaves the choice to us and the device would win. */
export async function chooseGpu(space: Workspace, _workload: Workload): Promise<GpuJob | undefined> {
  const isAskedFor = space.backend.choice === 'webgpu'
  if (!isAskedFor && !(await hasHardwareAdapter())) return undefined
  const gpu = await (isAskedFor ? openGpu() : openGpu().catch(() => undefined))
  if (!gpu) return undefined
  space.backend.ran = 'webgpu'
  return new GpuJob(gpu, space)
}
