import { CoppiceError } from '../core/errors.ts'
import type { Pacer } from '../core/pacer.ts'
import { slots, startHelper } from './helper-thread.ts'
import type { HelperSetup } from './helper-thread.ts'

const MOST_ARGUMENTS = 48
const SPINS_BEFORE_SLEEP = 50_000
const UNCLAIMED_MASK = 0xff_ffff

/** A kernel to run on every chunk of `grain` items out of `count`. */
export interface SpreadJob {
  readonly name: string
  readonly kernel: (...values: number[]) => unknown
  readonly count: number
  readonly grain: number
  /** Those that follow `from` and `to`. */
  readonly values: readonly number[]
  readonly threads: number
}

type Shared = Pick<HelperSetup, 'module' | 'memory' | 'kernelNames'>

/** Shares chunks between this thread and helpers, which wait on atomics: a message a kernel would cost too much. */
export class Pool {
  readonly #shared: Shared
  readonly #control: Int32Array
  readonly #args: Float64Array
  #helpers = 0
  #mayBlock = true

  constructor(shared: Shared) {
    this.#shared = shared
    // The SharedArrayBuffer constructor is hidden on a page without isolation, but this route is open.
    const { buffer } = new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true })
    this.#control = new Int32Array(buffer, 0, slots.length)
    this.#args = new Float64Array(buffer, this.#control.byteLength, MOST_ARGUMENTS)
  }

  /** Runs chunks from `firstChunk` on until the pacer's slice is over, and returns the first chunk not run. */
  runSlice(job: SpreadJob, firstChunk: number, pacer: Pacer): number {
    const chunks = Math.ceil(job.count / job.grain)
    if (job.threads > 1 && chunks - firstChunk > 1) return this.#share(job, firstChunk, chunks, pacer)
    let chunk = firstChunk
    do runChunk(job, chunk++)
    while (chunk < chunks && !pacer.sliceIsOver)
    return chunk
  }

  /** Ends the helpers. */
  dismiss(): void {
    Atomics.store(this.#control, slots.dismissed, 1)
    // No job has this value, so a helper that is just going to sleep wakes at once.
    Atomics.store(this.#control, slots.tickets, ~UNCLAIMED_MASK)
    Atomics.notify(this.#control, slots.tickets)
  }

  #share(job: SpreadJob, firstChunk: number, chunks: number, pacer: Pacer): number {
    const control = this.#control
    this.#hire(job.threads - 1)
    this.#publish(job, chunks, chunks - firstChunk)
    let withdrawn = 0
    try {
      for (;;) {
        const tickets = Atomics.load(control, slots.tickets)
        const unclaimed = tickets & UNCLAIMED_MASK
        if (unclaimed === 0) break
        if (Atomics.compareExchange(control, slots.tickets, tickets, tickets - 1) !== tickets) continue
        try {
          runChunk(job, chunks - unclaimed)
        } finally {
          Atomics.sub(control, slots.unfinished, 1)
        }
        if (pacer.sliceIsOver) break
      }
    } finally {
      withdrawn = Atomics.and(control, slots.tickets, ~UNCLAIMED_MASK) & UNCLAIMED_MASK
      Atomics.sub(control, slots.unfinished, withdrawn)
      this.#awaitHelpers()
    }
    if (control[slots.failed])
      throw new CoppiceError('internal', `The ${job.name} kernel failed on a helper thread.`)
    return chunks - withdrawn
  }

  #publish(job: SpreadJob, chunks: number, unclaimed: number): void {
    const control = this.#control
    control[slots.failed] = 0
    control[slots.kernel] = this.#shared.kernelNames.indexOf(job.name)
    control[slots.count] = job.count
    control[slots.grain] = job.grain
    control[slots.chunks] = chunks
    control[slots.argumentCount] = job.values.length
    control[slots.memoryPages] = this.#shared.memory.buffer.byteLength / 65_536
    this.#args.set(job.values)
    Atomics.store(control, slots.unfinished, unclaimed)
    Atomics.store(control, slots.tickets, (job.threads << 24) | unclaimed)
    if (Atomics.load(control, slots.sleepers) > 0) Atomics.notify(control, slots.tickets)
  }

  #awaitHelpers(): void {
    for (let spins = 0; ; spins++) {
      const unfinished = Atomics.load(this.#control, slots.unfinished)
      if (unfinished === 0) return
      if (spins < SPINS_BEFORE_SLEEP || !this.#mayBlock) continue
      try {
        Atomics.wait(this.#control, slots.unfinished, unfinished)
      } catch {
        // A page's own thread may not block, so it spins until the last chunk ends.
        this.#mayBlock = false
      }
    }
  }

  #hire(helpers: number): void {
    while (this.#helpers < helpers) {
      const index = ++this.#helpers
      try {
        startHelper({ ...this.#shared, control: this.#control, args: this.#args, slots, index })
      } catch {
        // A content security policy can forbid workers. The results are the same without them.
      }
    }
  }
}

function runChunk({ kernel, count, grain, values }: SpreadJob, chunk: number): void {
  kernel(chunk * grain, Math.min((chunk + 1) * grain, count), ...values)
}
