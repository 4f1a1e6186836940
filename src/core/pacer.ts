import { CoppiceError } from './errors.ts'

const SLICE_MS = 12

/** Lets messages, timers and rendering run. `setTimeout` would add 4 ms each time, and more in a hidden tab. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === 'function') {
      setImmediate(resolve)
      return
    }
    const { port1, port2 } = new MessageChannel()
    port1.addEventListener('message', () => {
      port1.close()
      resolve()
    })
    port1.start()
    port2.postMessage(null)
  })
}

// Shared by all jobs on this thread: many short ones in a row block it as much as one long one.
let sliceStart = performance.now()

/** Cuts long work into slices, between which the thread answers messages and notices cancellation. */
export class Pacer {
  readonly signal: AbortSignal | undefined

  constructor(signal?: AbortSignal) {
    this.signal = signal
  }

  get sliceIsOver(): boolean {
    return performance.now() - sliceStart > SLICE_MS
  }

  /** Cheap while the slice lasts, so call it every few milliseconds of work. Throws once cancelled. */
  async checkpoint(): Promise<void> {
    if (this.sliceIsOver) {
      await nextTask()
      sliceStart = performance.now()
    }
    if (this.signal?.aborted) {
      throw new CoppiceError('cancelled', 'The work was cancelled.', { cause: this.signal.reason })
    }
  }
}
