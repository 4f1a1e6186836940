import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { jsPeers } from './js-peers.js'
import { mnistColumns } from './mnist.js'
import { cache, inPython, installedVersion, timeInNode, timeUmapLearn } from './processes.js'
import { report } from './report.js'
import { PATIENCE, RUNS } from './timing.js'
import { workloads } from './workloads.js'

const USAGE = `Usage: npm run bench -- [name ...] [options]

Workloads: ${Object.keys(workloads).join(', ')}

  --browser        Run Coppice in Chromium, not Node
  --no-isolation   Run it in Chromium without cross-origin isolation
  --threads N      Hold Coppice and the native peers to N threads
  --js-peers       Also time other JavaScript libraries, which is slow
  --slow-peers     Time the peers whose figures are otherwise the recorded ones
  --no-peers       Leave out the native peers`

const FLAGS = ['browser', 'no-isolation', 'js-peers', 'slow-peers', 'no-peers', 'help']

function refuse(message) {
  console.error(`${message}\n\n${USAGE}`)
  process.exit(2)
}

function readArguments() {
  const options = Object.fromEntries(FLAGS.map((flag) => [flag, { type: 'boolean' }]))
  try {
    return parseArgs({ allowPositionals: true, options: { ...options, threads: { type: 'string' } } })
  } catch (error) {
    return refuse(error.message)
  }
}

const { values: flags, positionals } = readArguments()
const names = positionals.length > 0 ? positionals : Object.keys(workloads)
const unknown = names.find((name) => !Object.hasOwn(workloads, name))
if (unknown !== undefined) refuse(`There is no workload "${unknown}".`)
if (!/^[1-9]\d*$/.test(flags.threads ?? '1')) refuse(`--threads must be 1 or more; got "${flags.threads}".`)
const threads = flags.threads && Number(flags.threads)
const isolated = !flags['no-isolation']

async function timeCoppice(task) {
  if (isolated && !flags.browser) return timeInNode(task)
  const { timeInBrowser } = await import('./in-browser.js')
  return timeInBrowser(task, isolated)
}

function timeJsPeers(task) {
  return Object.entries(jsPeers[task.workload.name] ?? {}).map(([name, { mostRows }]) => {
    const [version, file] = [installedVersion(name), join(task.folder, `${name}.f64`)]
    return { name, version, mostRows, file, seconds: timeInNode({ ...task, file, peer: name }).seconds }
  })
}

function timeNativePeers(task) {
  const { recorded, estimator } = task.workload
  if (flags['no-peers']) return []
  if (recorded && !flags['slow-peers']) return [{ ...recorded, native: true }]
  const timed = { ...task, runs: RUNS, patience: PATIENCE }
  return estimator === 'UMAP' ? timeUmapLearn(timed) : inPython('time', timed)
}

/** Every contestant leaves its answer in a file, and one routine scores them all. */
async function race(workload, folder) {
  const task = { workload, folder, threads }
  if (workload.data.kind === 'mnist')
    writeFileSync(join(folder, 'train.f32'), mnistColumns(workload.data.rows))
  else inPython('data', task)
  const file = join(folder, 'coppice.f64')
  const ours = { ...(await timeCoppice({ ...task, file })), file }
  const peers = [...timeNativePeers(task), ...(flags['js-peers'] ? timeJsPeers(task) : [])]
  const entries = [ours, ...peers]
  const scores = inPython('score', { ...task, files: entries.map((entry) => entry.file ?? entry.quality) })
  entries.forEach((entry, index) => Object.assign(entry, scores[index]))
  return { workload, ours, peers }
}

async function main() {
  mkdirSync(cache, { recursive: true })
  const results = []
  for (const name of names) {
    const workload = { name, ...workloads[name] }
    if (workload.data.file && !process.env.COPPICE_DATA) {
      console.error(`Leaving out ${name}: set COPPICE_DATA to the folder that holds ${workload.data.file}.`)
      continue
    }
    console.error(`Timing ${name}`)
    const folder = mkdtempSync(join(cache, `${name}-`))
    try {
      results.push(await race(workload, folder))
    } catch (error) {
      // A child process has already said why it failed.
      console.error(`${name} failed${error.status ? '.' : `: ${error.message}`}`)
      results.push({ workload })
      process.exitCode = 1
    } finally {
      rmSync(folder, { recursive: true })
    }
  }
  console.log(report(results, { threads, isolated }))
}

if (flags.help) console.log(USAGE)
else await main()
