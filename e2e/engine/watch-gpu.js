import { openGpu } from '../../dist/lib/compute/gpu/device.js'

function after(prototype, method, observe) {
  const original = prototype[method]
  prototype[method] = function (...args) {
    const result = original.apply(this, args)
    observe(args, result, this)
    return result
  }
}

/** Lowers `mostBytes`, `mostWorkgroups` or `mostOperations` for the jobs that follow. */
export async function lowerLimits(limits) {
  const gpu = await openGpu()
  gpu.limits = { ...gpu.limits, ...limits }
}

/** Has every call from now on report what a full device reports. */
export function runOutOfMemory() {
  GPUDevice.prototype.popErrorScope = () => Promise.resolve(new GPUOutOfMemoryError('No room.'))
}

/** Records this thread's use of WebGPU from now on. New devices claim the `limits` given, if any. */
export function watchGpu(limits) {
  const seen = {
    devices: [],
    liveBuffers: new Set(),
    largestBuffer: 0,
    mostWorkgroups: 0,
    pipelines: 0,
    bytesWritten: 0,
    bytesRead: 0,
    dispatches: 0,
    submissions: 0,
    reads: 0,
    onRead() {},
  }
  after(GPUAdapter.prototype, 'requestDevice', async (_, request) => {
    const device = await request
    seen.devices.push(device)
    if (limits) Object.defineProperty(device, 'limits', { value: limits })
  })
  after(GPUDevice.prototype, 'createBuffer', ([{ size, usage }], buffer) => {
    seen.liveBuffers.add(buffer)
    // The one uniform buffer is bound a slot at a time.
    if (!(usage & GPUBufferUsage.UNIFORM)) seen.largestBuffer = Math.max(seen.largestBuffer, size)
  })
  after(GPUBuffer.prototype, 'destroy', (_args, _result, buffer) => seen.liveBuffers.delete(buffer))
  after(GPUBuffer.prototype, 'mapAsync', ([, , bytes]) => {
    seen.bytesRead += bytes
    seen.onRead(++seen.reads)
  })
  after(GPUQueue.prototype, 'submit', () => seen.submissions++)
  after(GPUDevice.prototype, 'createComputePipelineAsync', () => seen.pipelines++)
  after(GPUQueue.prototype, 'writeBuffer', ([, , data]) => (seen.bytesWritten += data.byteLength))
  after(GPUComputePassEncoder.prototype, 'dispatchWorkgroups', (counts) => {
    seen.dispatches++
    seen.mostWorkgroups = Math.max(seen.mostWorkgroups, ...counts.filter(Boolean))
  })
  return seen
}
