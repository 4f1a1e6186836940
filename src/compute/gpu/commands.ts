// What a device can be asked to do. A command is made once, and can be run any number of times.

/** The room for one dispatch's uniform struct, and WebGPU's default alignment of such an offset. */
export const UNIFORM_BYTES = 256
/** The most different dispatches in one submission. */
export const UNIFORM_SLOTS = 1024

export interface Launch {
  /** Binding 0 is a uniform struct of these `u32`s or `i32`s, and then of `reals` as `f32`s. */
  readonly sizes: readonly number[]
  readonly reals?: readonly number[]
  readonly workgroups: number | readonly [x: number, y: number, z?: number]
  /** Roughly how many multiplications it takes, so that no submission is too long. */
  readonly operations?: number
}

export interface Dispatch extends Launch {
  readonly pipeline: GPUComputePipeline
  readonly bindings: GPUBindGroup
}

/** A shader with its buffers. */
export type Kernel = (launch: Launch) => Dispatch

export type Command = Dispatch | ((encoder: GPUCommandEncoder) => void)

export function copy(
  from: GPUBuffer,
  to: GPUBuffer,
  { bytes = from.size, fromByte = 0, toByte = 0 } = {},
): Command {
  return (encoder) => encoder.copyBufferToBuffer(from, fromByte, to, toByte, bytes)
}

export function clear(buffer: GPUBuffer, bytes = buffer.size): Command {
  return (encoder) => encoder.clearBuffer(buffer, 0, bytes)
}

/** Commands that wait to go to the device together. Each dispatch has a slot in one uniform buffer. */
export class Submission {
  readonly #uniforms: GPUBuffer
  readonly #commands: Command[] = []
  readonly #slots = new Map<Dispatch, number>()
  /** Dispatches whose slots have yet to be written. */
  readonly #fresh: Dispatch[] = []
  #operations = 0

  constructor(uniforms: GPUBuffer) {
    this.#uniforms = uniforms
  }

  get isEmpty(): boolean {
    return this.#commands.length === 0
  }

  hasRoomFor(command: Command, mostOperations: number): boolean {
    if (typeof command === 'function' || this.isEmpty) return true
    const hasSlot = this.#slots.has(command) || this.#slots.size < UNIFORM_SLOTS
    return hasSlot && this.#operations + (command.operations ?? 0) <= mostOperations
  }

  add(command: Command): void {
    this.#commands.push(command)
    if (typeof command === 'function') return
    this.#operations += command.operations ?? 0
    if (this.#slots.has(command)) return
    this.#slots.set(command, this.#slots.size)
    this.#fresh.push(command)
  }

  /** Leaves it empty. */
  send(device: GPUDevice): void {
    if (this.#fresh.length > 0) this.#writeUniforms(device.queue)
    const encoder = device.createCommandEncoder()
    let pass: GPUComputePassEncoder | undefined
    for (const command of this.#commands.splice(0)) {
      if (typeof command === 'function') {
        pass?.end()
        pass = undefined
        command(encoder)
        continue
      }
      const [x, y, z] = typeof command.workgroups === 'number' ? [command.workgroups] : command.workgroups
      pass ??= encoder.beginComputePass()
      pass.setPipeline(command.pipeline)
      pass.setBindGroup(0, command.bindings, [UNIFORM_BYTES * this.#slots.get(command)!])
      pass.dispatchWorkgroups(x, y, z)
    }
    pass?.end()
    device.queue.submit([encoder.finish()])
    this.#operations = 0
    // Until then, a dispatch that is run again finds its slot still filled.
    if (this.#slots.size > UNIFORM_SLOTS / 2) this.#slots.clear()
  }

  #writeUniforms(queue: GPUQueue): void {
    const fresh = this.#fresh.splice(0)
    const bytes = new ArrayBuffer(UNIFORM_BYTES * fresh.length)
    fresh.forEach(({ sizes, reals = [] }, slot) => {
      new Int32Array(bytes, UNIFORM_BYTES * slot).set(sizes)
      new Float32Array(bytes, UNIFORM_BYTES * slot).set(reals, sizes.length)
    })
    queue.writeBuffer(this.#uniforms, UNIFORM_BYTES * (this.#slots.size - fresh.length), bytes)
  }
}
