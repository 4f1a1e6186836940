import { toCoppiceError } from '../../core/errors.ts'
import type { Pacer } from '../../core/pacer.ts'
import type { Items } from '../block.ts'
import type { Workspace } from '../workspace.ts'
import { copy, Submission, UNIFORM_BYTES, UNIFORM_SLOTS } from './commands.ts'
import type { Command, Kernel } from './commands.ts'
import type { Constants, Gpu, GpuLimits } from './device.ts'

const ERROR_KINDS = ['out-of-memory', 'validation', 'internal'] as const
// Enough submissions that the device is never idle, and few enough that it stops soon after the job does.
const MOST_IN_FLIGHT = 8
// A few milliseconds of copying.
const BYTES_PER_COPY = 2 ** 22

/** Fills `into` from a buffer, starting at `fromByte`. */
export type Reading = readonly [buffer: GPUBuffer, into: Items, fromByte?: number]

/** Leaves the rest of a workspace's work to WASM, and says why. */
export function fallBack({ backend }: Workspace, reason: string): undefined {
  if (backend.choice !== 'wasm')
    backend.warn?.({
      code: 'gpu-failed',
      message: `WebGPU failed (${reason}), so WebAssembly finished the work.`,
    })
  backend.choice = backend.ran = 'wasm'
}

/**
 * One workspace's use of the device. Everything happens in the order of the calls, which must each be awaited.
 * Its buffers go when the workspace closes, and `read` reports any failure up to then.
 */
export class GpuJob {
  readonly pacer: Pacer
  readonly limits: GpuLimits
  readonly #gpu: Gpu
  readonly #space: Workspace
  readonly #buffers = new Set<GPUBuffer>()
  readonly #errors: Promise<GPUError | null>[] = []
  readonly #inFlight: Promise<unknown>[] = []
  readonly #uniforms: GPUBuffer
  readonly #waiting: Submission
  #readable: GPUBuffer | undefined

  constructor(gpu: Gpu, space: Workspace) {
    this.pacer = space.pacer
    this.limits = gpu.limits
    this.#gpu = gpu
    this.#space = space
    this.#uniforms = this.#create(UNIFORM_BYTES * UNIFORM_SLOTS, GPUBufferUsage.UNIFORM)
    this.#waiting = new Submission(this.#uniforms)
  }

  /** A storage buffer of zeros. */
  allocate(bytes: number): GPUBuffer {
    if (bytes > this.limits.mostBytes) throw new Error('the data does not fit in its buffers')
    // A binding cannot be shorter than one of its items.
    return this.#create(Math.max(bytes, 16), GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC)
  }

  async upload(items: Items): Promise<GPUBuffer> {
    const buffer = this.allocate(items.byteLength)
    await this.#write(buffer, items, 0)
    return buffer
  }

  /** Sends the waiting commands first, as they may need the old contents. */
  write(buffer: GPUBuffer, items: Items, toByte = 0): Promise<void> {
    this.#send()
    return this.#write(buffer, items, toByte)
  }

  /** `buffers` are bindings 1, 2, … */
  async kernel(shader: string, buffers: readonly GPUBuffer[], constants: Constants = {}): Promise<Kernel> {
    const pipeline = await this.#watch(() => this.#gpu.pipeline(shader, constants))
    const resources = [
      { buffer: this.#uniforms, size: UNIFORM_BYTES },
      ...buffers.map((buffer) => ({ buffer })),
    ]
    const entries = resources.map((resource, binding) => ({ binding, resource }))
    const bindings = this.#watch((device) =>
      device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }),
    )
    return (launch) => ({ ...launch, pipeline, bindings })
  }

  /** Commands gather into one submission until it is long enough, or until something is written or read. */
  async run(commands: Iterable<Command>): Promise<void> {
    for (const command of commands) {
      if (!this.#waiting.hasRoomFor(command, this.limits.mostOperations)) {
        this.#send()
        this.#inFlight.push(this.#gpu.device.queue.onSubmittedWorkDone().catch(() => {}))
        await this.#wait(this.#inFlight.length < MOST_IN_FLIGHT ? undefined : this.#inFlight.shift())
      }
      this.#waiting.add(command)
    }
  }

  read(...reading: Reading): Promise<void> {
    return this.readAll([reading])
  }

  /** One wait for all of them, in the same submission as the waiting commands. */
  async readAll(readings: readonly Reading[]): Promise<void> {
    const total = readings.reduce((sum, [, into]) => sum + into.byteLength, 0)
    if (total > this.limits.mostBytes && readings.length > 1) {
      for (const reading of readings) await this.readAll([reading])
      return
    }
    if (this.#readable && this.#readable.size < total) this.free(this.#readable)
    if (!this.#readable || this.#readable.size < total)
      this.#readable = this.#create(total, GPUBufferUsage.MAP_READ)
    const readable = this.#readable
    let toByte = 0
    for (const [buffer, { byteLength: bytes }, fromByte] of readings) {
      this.#waiting.add(copy(buffer, readable, { bytes, fromByte, toByte }))
      toByte += bytes
    }
    this.#send()
    await this.#map(readable, total)
    let bytes = new Uint8Array(readable.getMappedRange(0, total))
    for (const [, into] of readings) {
      const target = new Uint8Array(into.buffer, into.byteOffset, into.byteLength)
      for (let start = 0; start < target.length; start += BYTES_PER_COPY) {
        target.set(bytes.subarray(start, Math.min(start + BYTES_PER_COPY, target.length)), start)
        await this.pacer.checkpoint()
      }
      // A lost device takes the mapping with it, which would otherwise pass for nothing to copy.
      if (bytes.length < target.length) throw new Error('the device was lost')
      bytes = bytes.subarray(target.length)
    }
    readable.unmap()
  }

  /** Frees buffers that no waiting command uses. */
  free(...buffers: readonly GPUBuffer[]): void {
    for (const buffer of buffers) this.#buffers.delete(buffer)
    this.#space.release(...buffers)
  }

  /** Frees every buffer without waiting for the workspace to close. */
  release(): void {
    this.free(...this.#buffers)
  }

  giveUp(error: unknown): void {
    this.release()
    fallBack(this.#space, toCoppiceError(error).message.split(/\.?\n|\.$/)[0])
  }

  #send(): void {
    if (!this.#waiting.isEmpty) this.#watch((device) => this.#waiting.send(device))
  }

  async #write(buffer: GPUBuffer, items: Items, toByte: number): Promise<void> {
    const step = BYTES_PER_COPY / items.BYTES_PER_ELEMENT
    for (let start = 0; start < items.length; start += step) {
      const part = items.subarray(start, start + step)
      this.#watch(({ queue }) => queue.writeBuffer(buffer, toByte + start * items.BYTES_PER_ELEMENT, part))
      await this.pacer.checkpoint()
    }
  }

  /** Cancelling ends the wait, however much the device has left to do. */
  async #wait<Result>(work: Promise<Result> | undefined): Promise<Result | void> {
    const { pacer } = this
    await pacer.checkpoint()
    const waiting = new AbortController()
    const cancelled = new Promise<void>((resolve) =>
      pacer.signal?.addEventListener('abort', () => resolve(), { signal: waiting.signal }),
    )
    const result = await Promise.race([work, cancelled])
    waiting.abort()
    await pacer.checkpoint()
    return result
  }

  async #map(readable: GPUBuffer, bytes: number): Promise<void> {
    const mapping = readable.mapAsync(GPUMapMode.READ, 0, bytes).then(
      () => true,
      () => false,
    )
    const isMapped = await this.#wait(mapping)
    const error = (await Promise.all(this.#errors.splice(0))).find(Boolean)
    if (error) throw new Error(error instanceof GPUOutOfMemoryError ? 'it ran out of memory' : error.message)
    if (!isMapped) throw new Error('the device was lost')
  }

  #create(size: number, usage: number): GPUBuffer {
    const buffer = this.#watch((device) =>
      device.createBuffer({ size, usage: usage | GPUBufferUsage.COPY_DST }),
    )
    this.#buffers.add(buffer)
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
