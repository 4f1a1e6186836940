import { wrap } from 'comlink'
import type { EngineApi } from '../worker/engine-api.ts'

const worker = new Worker(new URL('../worker/main.ts', import.meta.url), {
  type: 'module',
  name: 'Coppice engine',
})

export const engine = wrap<EngineApi>(worker)

/** Rejects if the worker cannot load, in which case no call to it would ever be answered. */
export const engineFailure = new Promise<never>((_, reject) => {
  worker.addEventListener('error', () =>
    reject(new Error('The engine could not start. Reload the page to try again.')),
  )
})
