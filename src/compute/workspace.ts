import { CoppiceError } from '../core/errors.ts'
import { Pacer } from '../core/pacer.ts'
import type { Warn } from '../core/warnings.ts'
import type { BackendChoice, BackendUse } from './backend.ts'
import { Block, roundUp } from './block.ts'
import type { Items } from './block.ts'
import { getEngine } from './engine.ts'
import type { Engine, KernelName } from './engine.ts'
import type { Kernels } from './generated/kernels.ts'
import { ALIGNMENT } from './heap.ts'
import { usableThreads } from './helper-thread.ts'

interface ItemsType<View extends Items> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): View
  readonly BYTES_PER_ELEMENT: number
}

type Args<Name extends KernelName> = Kernels[Name]['args']
type RangeKernel = {
  [Name in KernelName]: Args<Name> extends { from: number; to: number } ? Name : never
}[KernelName]

/** `count` items in chunks of `grain`. The grain must not depend on the number of threads. */
export interface Chunks {
  readonly count: number
  readonly grain: number
}

// Roughly a tenth of a millisecond: enough to hide the cost of sharing, and far below a slice.
const OPERATIONS_PER_CHUNK = 2 ** 19

/** Cuts `count` items of about `operations` arithmetic steps each into chunks of a multiple of `multiple`. */
export function chunksOf(count: number, operations: number, multiple = 1): Chunks {
  const grain = Math.min(Math.max(count, 1), OPERATIONS_PER_CHUNK / Math.max(operations, 16))
  return { count, grain: roundUp(grain, multiple) }
}

type Cleanups = Map<object, () => void>

function runCleanups(cleanups: Cleanups): void {
  for (const cleanup of cleanups.values()) cleanup()
  cleanups.clear()
}

// A training generator that is dropped half way never reaches its `finally`.
const abandoned = new FinalizationRegistry(runCleanups)

export interface WorkspaceOptions {
  readonly threads?: number | null
  readonly signal?: AbortSignal
}

interface JobOptions extends WorkspaceOptions {
  /** Default: WASM. */
  readonly backend?: BackendChoice
  /** Told if the GPU fails. */
  readonly warn?: Warn
}

/** One job's memory, threads and cancellation. Closing it frees everything that the job allocated. */
export class Workspace {
  readonly threads: number
  readonly pacer: Pacer
  readonly backend: BackendUse
  readonly #engine: Engine
  readonly #cleanups: Cleanups = new Map()

  private constructor(engine: Engine, { threads = null, signal, backend = 'wasm', warn }: JobOptions) {
    this.#engine = engine
    this.threads = usableThreads(threads)
    this.pacer = new Pacer(signal)
    this.backend = { choice: backend, ran: 'wasm', warn }
    abandoned.register(this, this.#cleanups, this)
  }

  static async open(options: JobOptions = {}): Promise<Workspace> {
    return new Workspace(await getEngine(), options)
  }

  static async within<Result>(
    options: JobOptions,
    work: (space: Workspace) => Promise<Result>,
  ): Promise<Result> {
    const space = await Workspace.open(options)
    try {
      return await work(space)
    } finally {
      space.close()
    }
  }

  /** A block of zeros. */
  allocate<View extends Items>(Type: ItemsType<View>, length: number): Block<View> {
    const { block, usedLines } = this.#claim(Type, length)
    this.#engine.kernels.clearLines(0, usedLines, block.address)
    return block
  }

  /** A block that is not cleared, for a kernel that writes all that it reads. */
  borrow<View extends Items>(Type: ItemsType<View>, length: number): Block<View> {
    return this.#claim(Type, length).block
  }

  /** A block of zeros as big as the table, which takes too long to clear in one go. */
  async allocateLarge<View extends Items>(Type: ItemsType<View>, length: number): Promise<Block<View>> {
    const { block, usedLines } = this.#claim(Type, length)
    const bytes = new Block(new Uint8Array(block.items.buffer, block.address, 0))
    await this.spread('clearLines', chunksOf(usedLines, ALIGNMENT), { bytes })
    return block
  }

  #claim<View extends Items>(Type: ItemsType<View>, length: number) {
    const { heap, memory } = this.#engine
    const { address, usedBytes } = heap.allocate(length * Type.BYTES_PER_ELEMENT)
    const block = new Block(new Type(memory.buffer, address, length))
    this.#cleanups.set(block, heap.free.bind(heap, address))
    return { block, usedLines: usedBytes / ALIGNMENT }
  }

  copyIn<View extends Items>(Type: ItemsType<View>, values: ArrayLike<number>): Block<View> {
    const block = this.allocate(Type, values.length)
    block.items.set(values)
    return block
  }

  /** `count` 4-byte items for each thread, which a kernel finds with `ownScratch`. */
  scratch(count: number): Block<Float32Array> {
    return this.allocate(Float32Array, roundUp(count, ALIGNMENT / 4) * this.threads)
  }

  /** Has something else, such as a GPU buffer, destroyed when the workspace closes. */
  own<Resource extends { destroy(): void }>(resource: Resource): Resource {
    this.#cleanups.set(resource, resource.destroy.bind(resource))
    return resource
  }

  /** Frees blocks or owned resources early. */
  release(...resources: readonly object[]): void {
    for (const resource of resources) {
      this.#cleanups.get(resource)?.()
      this.#cleanups.delete(resource)
    }
  }

  /** Calls a kernel on this thread. It should take no more than a few milliseconds. */
  run<Name extends KernelName>(name: Name, args: Args<Name>): Kernels[Name]['result'] {
    return this.#engine.kernels[name](...inOrder(this.#parametersOf(name), args))
  }

  /** Calls a kernel that starts with `from, to` on every chunk, across the threads, pausing between slices. */
  async spread<Name extends RangeKernel>(
    name: Name,
    { count, grain }: Chunks,
    args: Omit<Args<Name>, 'from' | 'to'>,
  ): Promise<void> {
    const engine = this.#engine
    const values = inOrder(this.#parametersOf(name).slice(2), args)
    const job = { name, kernel: engine.kernels[name], count, grain, values, threads: this.threads }
    for (let chunk = 0; chunk * grain < count; chunk = engine.pool.runSlice(job, chunk, this.pacer)) {
      await this.pacer.checkpoint()
    }
  }

  #parametersOf(name: KernelName): readonly string[] {
    const names = this.#engine.parameterOrder[name]
    if (!names) throw new CoppiceError('internal', `The ${name} kernel is not among the first to be loaded.`)
    return names
  }

  close(): void {
    abandoned.unregister(this)
    runCleanups(this.#cleanups)
  }
}

function inOrder(names: readonly string[], args: object): number[] {
  return names.map((name) => {
    const value = (args as Record<string, number | Block>)[name]
    return typeof value === 'number' ? value : value.address
  })
}
