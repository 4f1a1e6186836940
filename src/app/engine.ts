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
  readonly failure: Promise<never>
}

/** Each entry point sets this before anything else. */
export let surroundings: Surroundings
let running: Running | undefined

export function setSurroundings(chosen: Surroundings): void {
  surroundings = chosen
}

function start(): Running {
  const worker = surroundings.startWorker()
  const api = wrap<EngineApi>(worker)
  // A worker that cannot load would leave every call unanswered.
  const failure = new Promise<never>((_, reject) => {
    worker.addEventListener('error', () =>
      reject(new Error('The engine could not start. Reload the page to try again.')),
    )
  })
  // Nobody may be waiting when it fails.
  failure.catch(() => {})
  return { worker, api, failure }
}

export function engine(): Remote<EngineApi> {
  return (running ??= start()).api
}

/** With at least the steps named, or without names, with all. Rejects if the engine cannot start. */
export function loadCatalogue(ops?: readonly string[]): Promise<Catalogue> {
  const { api, failure } = (running ??= start())
  return Promise.race([api.catalogue(ops), failure])
}

/** WASM memory never shrinks, so only this gives it back. */
export function stopEngine(): void {
  running?.worker.terminate()
  running = undefined
}
