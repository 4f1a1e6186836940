/// <reference types="@webgpu/types" />
import type { Pacer } from '../../core/pacer.ts'
import type { Items } from '../block.ts'
import type { Workspace } from '../workspace.ts'
import type { Gpu } from './device.ts'

const ERROR_KINDS = ['validation', 'out-of-memory', 'internal'] as const
// A few milliseconds of copying.
const BYTES_PER_COPY = 2 ** 22

/** Something for the device to do. It is made once, and can be submitted any number of times. */
export type Command = (encoder: GPUCommandEncoder) => void

export interface Dispatch {
  /** Binding 0: a uniform struct of `u32`s. */
  readonly sizes: readonly number[]
  /** Bindings 1, 2, … */
  readonly buffers: readonly GPUBuffer[]
  readonly workgroups: number
}

/** One workspace's use of the device. Its buffers go when the workspace closes, and `read` reports any failure. */
export class GpuJob {
  readonly pacer: Pacer
  readonly #gpu: Gpu
  readonly #space: Workspace
  readonly #buffers: GPUBuffer[] = []
  readonly #readBuffers = new Map<GPUBuffer, GPUBuffer>()
  readonly #errors: Promise<GPUError | null>[] = []

  constructor(gpu: Gpu, space: Workspace) {
    this.pacer = space.pacer
    this.#gpu = gpu
    this.#space = space
  }

  /** The most bytes that a shader can be given in one buffer. */
  get mostBytes(): number {
    const { maxStorageBufferBindingSize, maxBufferSize } = this.#gpu.device.limits
    return Math.min(maxStorageBufferBindingSize, maxBufferSize)
  }

  get mostWorkgroups(): number {
    return this.#gpu.device.limits.maxComputeWorkgroupsPerDimension
  }

  /** A storage buffer of zeros. */
  allocate(bytes: number): GPUBuffer {
    return this.#create(bytes, GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC)
  }

  async write(buffer: GPUBuffer, items: Items): Promise<void> {
    const step = BYTES_PER_COPY / items.BYTES_PER_ELEMENT
    for (let start = 0; start < items.length; start += step) {
      const part = items.subarray(start, start + step)
      this.#watch(({ queue }) => queue.writeBuffer(buffer, start * items.BYTES_PER_ELEMENT, part))
      await this.pacer.checkpoint()
    }
  }

  async dispatch(shader: string, { sizes, buffers, workgroups }: Dispatch): Promise<Command> {
    const pipeline = await this.#gpu.pipeline(shader)
    const uniform = this.#create(4 * sizes.length, GPUBufferUsage.UNIFORM)
    await this.write(uniform, Int32Array.from(sizes))
    const entries = [uniform, ...buffers].map((buffer, binding) => ({ binding, resource: { buffer } }))
    const bindings = this.#watch((device) =>
      device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }),
    )
    return (encoder) => {
      const pass = encoder.beginComputePass()
      pass.setPipeline(pipeline)
      pass.setBindGroup(0, bindings)
      pass.dispatchWorkgroups(workgroups)
      pass.end()
    }
  }

  submit(...commands: readonly Command[]): void {
    this.#watch((device) => {
      const encoder = device.createCommandEncoder()
      for (const command of commands) command(encoder)
      device.queue.submit([encoder.finish()])
    })
  }

  /** Fills `into` from a buffer of the same size, once all that was submitted has run. */
  async read(buffer: GPUBuffer, into: Items): Promise<void> {
    const readable = this.#readBuffers.get(buffer) ?? this.#create(buffer.size, GPUBufferUsage.MAP_READ)
    this.#readBuffers.set(buffer, readable)
    this.submit(copy(buffer, readable))
    await this.#map(readable)
    const bytes = new Uint8Array(readable.getMappedRange())
    const target = new Uint8Array(into.buffer, into.byteOffset, into.byteLength)
    for (let start = 0; start < bytes.length; start += BYTES_PER_COPY) {
      target.set(bytes.subarray(start, start + BYTES_PER_COPY), start)
      await this.pacer.checkpoint()
    }
    readable.unmap()
  }

  /** Frees every buffer without waiting for the workspace to close. */
  release(): void {
    this.#space.release(...this.#buffers.splice(0))
  }

  async #map(readable: GPUBuffer): Promise<void> {
    const { pacer } = this
    await pacer.checkpoint()
    // Unmapping ends the wait, so that cancelling does not depend on how much the device has left to do.
    const stopWaiting = () => readable.unmap()
    pacer.signal?.addEventListener('abort', stopWaiting)
    const [mapping] = await Promise.allSettled([readable.mapAsync(GPUMapMode.READ)])
    pacer.signal?.removeEventListener('abort', stopWaiting)
    await pacer.checkpoint()
    const error = (await Promise.all(this.#errors.splice(0))).find(Boolean)
    if (error) throw new Error(error.message)
    if (mapping.status === 'rejected') throw new Error('the device was lost', { cause: mapping.reason })
  }

  #create(size: number, usage: number): GPUBuffer {
    const buffer = this.#watch((device) =>
      device.createBuffer({ size, usage: usage | GPUBufferUsage.COPY_DST }),
    )
    this.#buffers.push(buffer)
    return this.#space.own(buffer)
  }

  /** WebGPU skips a faulty call in silence. Jobs share the device's error scopes, so none stays open over an await. */
  #watch<Result>(call: (device: GPUDevice) => Result): Result {
    const { device } = this.#gpu
    for (const kind of ERROR_KINDS) device.pushErrorScope(kind)
    try {
      return call(device)
    } finally {
      // Some browsers reject these once the device is lost, which mapping reports anyway.
      this.#errors.push(...ERROR_KINDS.map(() => device.popErrorScope().catch(() => null)))
    }
  }
}

export function copy(from: GPUBuffer, to: GPUBuffer): Command {
  return (encoder) => encoder.copyBufferToBuffer(from, 0, to, 0, from.size)
}

export function clear(buffer: GPUBuffer, bytes = buffer.size): Command {
  return (encoder) => encoder.clearBuffer(buffer, 0, bytes)
}
