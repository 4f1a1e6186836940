// coppice-ml/embed. It is all plain modules, with no assets, so that any bundler can take it as it is.
import { unpackBlob } from '../app/share/packed-blob.ts'
import { defineElement } from './element.ts'

// Each becomes a module of its own, through the plugin in scripts/vite/packed-samples.js.
const packedSamples = import.meta.glob<string>('../../public/samples/*.{csv,gz}', {
  query: '?packed',
  import: 'default',
})

defineElement(async () => ({
  startWorker: (await import('./inline-worker.ts')).startWorker,
  sample: async (fileName) => unpackBlob(await packedSamples[`../../public/samples/${fileName}`]()),
}))
