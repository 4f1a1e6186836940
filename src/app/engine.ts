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
  readonly catalogue: Promise<Catalogue>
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
  return { worker, api, catalogue: Promise.race([api.catalogue(), failure]) }
}

export function engine(): Remote<EngineApi> {
  return (running ??= start()).api
}

/** Rejects if the engine cannot start. */
export function loadCatalogue(): Promise<Catalogue> {
  return (running ??= start()).catalogue
}

/** WASM memory never shrinks, so only this gives it back. */
export function stopEngine(): void {
  running?.worker.terminate()
  running = undefined
}
