// The surroundings of a Coppice that is served as static files, to its own pages or to another site's.
import { fetchFile } from '../core/fetch-file.ts'
// oxlint-disable-next-line no-restricted-imports, import/default -- only its address is imported
import workerPath from '../worker/main.ts?worker&url'
import type { Surroundings } from './engine.ts'

// Built code is in assets/. Held in a variable so that the bundler does not take it for an asset.
const WAY_UP = import.meta.env.DEV ? '../../' : '../'
const appUrl = new URL(WAY_UP, import.meta.url).href

function startWorker(): Worker {
  const url = new URL(workerPath, import.meta.url)
  // A worker must come from its page's origin, but may import from any.
  const script =
    url.origin === origin
      ? url
      : URL.createObjectURL(new Blob([`import ${JSON.stringify(url)}`], { type: 'text/javascript' }))
  return new Worker(script, { type: 'module', name: 'Coppice engine' })
}

/** The addresses of the samples that this page has loaded. */
export const samplesUsed = new Set<string>()

export const hosted = {
  appUrl,
  startWorker,
  sample(fileName) {
    const url = new URL(`samples/${fileName}`, appUrl)
    samplesUsed.add(url.href)
    return fetchFile('The sample', url)
  },
} satisfies Surroundings
