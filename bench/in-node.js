// A process that times one contestant on one workload, so that its memory is its own.
import { readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import * as coppice from './coppice.js'
import { jsPeers } from './js-peers.js'
import { bestOfRuns } from './timing.js'

const { workload, folder, file, threads, peer, runs, patience } = JSON.parse(process.argv[2])
const contestant = peer ? jsPeers[workload.name][peer] : coppice
const load = (name) => readFile(join(folder, name))

await contestant.warmUp?.(threads)
const idleBytes = process.memoryUsage.rss()
const { seconds, figures, output } = await bestOfRuns(await contestant.prepare(workload, load, threads), {
  runs,
  patience,
})
const peakBytes = process.resourceUsage().maxRSS * 1024 - idleBytes
await writeFile(file, output())
console.log(JSON.stringify({ seconds, peakBytes, ...figures }))
