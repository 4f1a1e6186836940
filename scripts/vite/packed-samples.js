import { readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'

const QUERY = '?packed'

/** Turns a file into a module that holds it as src/app/share/packed-blob.ts expects. */
export function packedSamples() {
  return {
    name: 'packed-samples',
    enforce: 'pre',
    load(id) {
      if (!id.endsWith(QUERY)) return undefined
      return `export default "${gzipSync(readFileSync(id.slice(0, -QUERY.length))).toString('base64')}"`
    },
  }
}
