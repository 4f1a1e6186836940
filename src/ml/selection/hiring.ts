import { nodeProcess } from '../../core/platform.ts'
import { availableThreads } from '../../compute/helper-thread.ts'

export interface Hiring {
  /** Starts a worker that calls `serveFolds` with the port, and gives the way to end it. */
  readonly start: (port: MessagePort, onFailure: () => void) => () => void
  readonly cores: number
}

/** Only the package as built has the worker's script. In a bundle, folds share the threads of their kernels. */
export function hiringInNode(): Hiring | undefined {
  const threads = nodeProcess?.getBuiltinModule('node:worker_threads')
  const here = threads && (import.meta.url as string | undefined)
  if (!threads || !here?.endsWith('/selection/hiring.js')) return undefined
  const script = new URL(here.replace(/hiring\.js$/, 'node-worker.js'))
  return {
    cores: availableThreads(),
    start(port, onFailure) {
      const worker = new threads.Worker(script, {
        workerData: port,
        transferList: [port as never],
        execArgv: [],
      })
      worker.on('error', onFailure).unref()
      return () => void worker.terminate()
    },
  }
}
