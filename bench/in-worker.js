// What in-browser.js runs in a Web Worker.
import { prepare, warmUp } from './coppice.js'
import { bestOfRuns } from './timing.js'

const load = async (name) => new Uint8Array(await (await fetch(name)).arrayBuffer())

globalThis.harness = {
  warmUp,
  measure: async ({ workload, threads }) => bestOfRuns(await prepare(workload, load, threads)),
}
