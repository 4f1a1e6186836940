import { nodeProcess } from '../core/platform.ts'

/** Positions in the Int32Array through which the threads share a job. */
export const slots = {
  /** The thread limit in the top byte, and the number of unclaimed chunks below it. */
  tickets: 0,
  /** Chunks not yet finished, on a cache line of its own. */
  unfinished: 16,
  sleepers: 32,
  failed: 33,
  kernel: 34,
  count: 35,
  grain: 36,
  chunks: 37,
  argumentCount: 38,
  memoryPages: 39,
  dismissed: 40,
  length: 48,
} as const

export interface HelperSetup {
  readonly module: WebAssembly.Module
  readonly memory: WebAssembly.Memory
  readonly control: Int32Array
  readonly args: Float64Array
  readonly kernelNames: readonly string[]
  readonly slots: typeof slots
  readonly index: number
}

/** A helper's whole life. It is sent to the thread as text, so it must not refer to anything outside itself. */
function serve({ module, memory, control, args, kernelNames, slots: at, index }: HelperSetup): void {
  const SPINS_BEFORE_SLEEP = 50_000
  const { exports } = new WebAssembly.Instance(module, { env: { memory } })
  const kernels = exports as Record<string, (...values: number[]) => void>
  kernels.becomeThread(index)
  let pages = 0
  for (let spins = 0; ; spins++) {
    const tickets = Atomics.load(control, at.tickets)
    if (Atomics.load(control, at.dismissed)) return
    const unclaimed = tickets & 0xff_ffff
    const invited = index < tickets >>> 24
    if (unclaimed === 0 || !invited) {
      if (invited && spins < SPINS_BEFORE_SLEEP) continue
      Atomics.add(control, at.sleepers, 1)
      Atomics.wait(control, at.tickets, tickets)
      Atomics.sub(control, at.sleepers, 1)
      spins = 0
    } else if (Atomics.compareExchange(control, at.tickets, tickets, tickets - 1) === tickets) {
      // The job cannot end or change while this chunk is unfinished, so it is only read now.
      const from = (control[at.chunks] - unclaimed) * control[at.grain]
      const values = [from, Math.min(from + control[at.grain], control[at.count])]
      for (let position = 0; position < control[at.argumentCount]; position++) values.push(args[position])
      try {
        // Growing by nothing makes this thread see what another has added.
        if (pages < control[at.memoryPages]) pages = memory.grow(0)
        kernels[kernelNames[control[at.kernel]]](...values)
      } catch {
        Atomics.store(control, at.failed, 1)
      }
      if (Atomics.sub(control, at.unfinished, 1) === 1) Atomics.notify(control, at.unfinished)
      spins = 0
    }
  }
}

/** Nothing waits for a helper: one that is late, or never starts, leaves its share to the others. */
export function startHelper(setup: HelperSetup): void {
  const threads = nodeProcess?.getBuiltinModule('node:worker_threads')
  if (threads) {
    const source = `(${serve.toString()})(require('node:worker_threads').workerData)`
    new threads.Worker(source, { eval: true, workerData: setup, execArgv: [] }).on('error', () => {}).unref()
    return
  }
  const source = `onmessage = (event) => { (${serve.toString()})(event.data); close() }`
  const worker = new Worker(URL.createObjectURL(new Blob([source], { type: 'text/javascript' })))
  worker.postMessage(setup)
}

const MOST_THREADS = 32

/** How many threads can share memory here. */
export function availableThreads(): number {
  const os = nodeProcess?.getBuiltinModule('node:os')
  if (os) return Math.min(os.availableParallelism(), MOST_THREADS)
  const canShare = globalThis.crossOriginIsolated && typeof Worker === 'function'
  return canShare ? Math.min(navigator.hardwareConcurrency || 1, MOST_THREADS) : 1
}

/** The threads to use when asked for `wanted`: more than there are cores is allowed, where threads exist at all. */
export function usableThreads(wanted: number | null): number {
  if (wanted === null) return availableThreads()
  return nodeProcess || availableThreads() > 1 ? Math.min(wanted, MOST_THREADS) : 1
}
