// Times the contestants on one workload.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { jsPeers } from './js-peers.js'
import { mnistColumns } from './mnist.js'
import { cache, inPython, installedVersion, timeInNode, timeUmapLearn } from './processes.js'
import { PATIENCE, RUNS } from './timing.js'

/** Writes the workload's data, for as long as `work(task)` takes. */
export async function withData(workload, work) {
  mkdirSync(cache, { recursive: true })
  const folder = mkdtempSync(join(cache, `${workload.name}-`))
  const task = { workload, folder, file: join(folder, 'coppice.f64'), runs: RUNS, patience: PATIENCE }
  try {
    if (workload.data.kind === 'mnist')
      writeFileSync(join(folder, 'train.f32'), mnistColumns(workload.data.rows))
    else inPython('data', task)
    return await work(task)
  } finally {
    rmSync(folder, { recursive: true })
  }
}

export async function timeCoppice(task, { browser = false, isolated = true } = {}) {
  if (isolated && !browser) return timeInNode(task)
  const { timeInBrowser } = await import('./in-browser.js')
  return timeInBrowser(task, isolated)
}

function timeJsPeers(task) {
  return Object.entries(jsPeers[task.workload.name] ?? {}).map(([name, { mostRows }]) => {
    const [version, file] = [installedVersion(name), join(task.folder, `${name}.f64`)]
    return { name, version, mostRows, file, seconds: timeInNode({ ...task, file, peer: name }).seconds }
  })
}

function timeNativePeers(task, slowPeers) {
  const { recorded, estimator } = task.workload
  if (recorded && !slowPeers) return [{ ...recorded, native: true }]
  return estimator === 'UMAP' ? timeUmapLearn(task) : inPython('time', task)
}

/** Every contestant leaves its answer in a file, and one routine scores them all. */
export async function race(task, options = {}) {
  const ours = { ...(await timeCoppice(task, options)), file: task.file }
  const peers = [
    ...(options.noPeers ? [] : timeNativePeers(task, options.slowPeers)),
    ...(options.jsPeers ? timeJsPeers(task) : []),
  ]
  const entries = [ours, ...peers]
  const scores = inPython('score', { ...task, files: entries.map((entry) => entry.file ?? entry.quality) })
  entries.forEach((entry, index) => Object.assign(entry, scores[index]))
  return { workload: task.workload, ours, peers }
}

/** Says why, if a workload's data is not here. */
export function canRun({ name, data }) {
  if (!data.file || process.env.COPPICE_DATA) return true
  console.error(`Leaving out ${name}: set COPPICE_DATA to the folder that holds ${data.file}.`)
  return false
}
