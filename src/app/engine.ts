// The page's one worker, started on first use.
import { wrap } from 'comlink'
import type { Remote } from 'comlink'
import type { Catalogue, EngineApi } from '../worker/engine-api.ts'

/** What differs between a hosted Coppice, one inside someone's bundle and one in a single file. */
export interface Surroundings {
  readonly startWorker: () => Worker
  readonly sample: (fileName: string) => Promise<Blob>
  /** Where the app is, if that is known. */
  readonly appUrl?: string
}

interface Running {
  readonly worker: Worker
  readonly api: Remote<EngineApi>
}

/** Each entry point sets this before anything else. */
export let surroundings: Surroundings
let running: Running | undefined

export function setSurroundings(chosen: Surroundings): void {
  surroundings = chosen
}

const lossListeners = new Set<() => void>()

/** `listener` is called after the worker has died. The next use starts another, which remembers nothing. */
export function onEngineLost(listener: () => void): () => void {
  lossListeners.add(listener)
  return () => void lossListeners.delete(listener)
}

/** No event tells of a worker's death, but the browser then frees its locks. Insecure pages have none. */
async function deathOf(api: Remote<EngineApi>): Promise<void> {
  const name = `Coppice engine ${Math.random()}`
  await api.holdLock(name)
  await navigator.locks.request(name, () => {})
}

function start(): Running {
  const worker = surroundings.startWorker()
  const remote = wrap<EngineApi>(worker)
  // A worker that has died, or cannot load, would leave its calls unanswered.
  const unanswered = new Set<(error: Error) => void>()
  let failure: Error | undefined
  let hasLoaded = false
  function fail(message: string): void {
    failure = new Error(message)
    for (const reject of unanswered) reject(failure)
  }
  worker.addEventListener('message', () => (hasLoaded = true), { once: true })
  worker.addEventListener('error', () => {
    if (!hasLoaded) fail('The engine could not start. Reload the page to try again.')
  })
  deathOf(remote).then(
    () => {
      if (running?.worker !== worker) return
      stopEngine()
      fail('The engine stopped before it could answer. Try again.')
      for (const listener of lossListeners) listener()
    },
    () => {},
  )
  const api = new Proxy(remote, {
    get:
      (_, name: keyof EngineApi) =>
      (...values: unknown[]) =>
        new Promise((resolve, reject) => {
          if (failure) throw failure
          unanswered.add(reject)
          const call = remote[name] as (...values: unknown[]) => Promise<unknown>
          void call(...values)
            .then(resolve, reject)
            .finally(() => unanswered.delete(reject))
        }),
  })
  return { worker, api }
}

export function engine(): Remote<EngineApi> {
  return (running ??= start()).api
}

/** With at least the steps named, or without names, with all. Rejects if the engine cannot start. */
export function loadCatalogue(ops?: readonly string[]): Promise<Catalogue> {
  return engine().catalogue(ops)
}

/** WASM memory never shrinks, so only this gives it back. */
export function stopEngine(): void {
  running?.worker.terminate()
  running = undefined
}
