function after(prototype, method, observe) {
  const original = prototype[method]
  prototype[method] = function (...args) {
    const result = original.apply(this, args)
    observe(args, result, this)
    return result
  }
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
    reads: 0,
    onRead() {},
  }
  after(GPUAdapter.prototype, 'requestDevice', async (_, request) => {
    const device = await request
    seen.devices.push(device)
    if (limits) Object.defineProperty(device, 'limits', { value: limits })
  })
  after(GPUDevice.prototype, 'createBuffer', ([{ size }], buffer) => {
    seen.liveBuffers.add(buffer)
    seen.largestBuffer = Math.max(seen.largestBuffer, size)
  })
  after(GPUBuffer.prototype, 'destroy', (_args, _result, buffer) => seen.liveBuffers.delete(buffer))
  after(GPUBuffer.prototype, 'mapAsync', () => seen.onRead(++seen.reads))
  after(GPUDevice.prototype, 'createComputePipelineAsync', () => seen.pipelines++)
  after(GPUQueue.prototype, 'writeBuffer', ([, , data]) => (seen.bytesWritten += data.byteLength))
  after(GPUComputePassEncoder.prototype, 'dispatchWorkgroups', ([count]) => {
    seen.mostWorkgroups = Math.max(seen.mostWorkgroups, count)
  })
  return seen
}
