import { parseArgs } from 'node:util'
import { otherTargets, timeElsewhere } from './other-targets.js'
import { canRun, race, withData } from './race.js'
import { report } from './report.js'
import { workloads } from './workloads.js'

const USAGE = `Usage: npm run bench -- [name ...] [options]

Workloads: ${Object.keys(workloads).join(', ')}
With no name, it goes on to one thread, Chromium and the page's response.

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

const options = {
  isolated,
  browser: flags.browser,
  noPeers: flags['no-peers'],
  slowPeers: flags['slow-peers'],
  jsPeers: flags['js-peers'],
}
const isWholeRun = positionals.length === 0 && isolated && !flags.browser && !threads

async function measure(workload) {
  console.error(`Timing ${workload.name}`)
  try {
    return await withData(workload, async (task) => ({
      ...(await race({ ...task, threads }, options)),
      elsewhere: isWholeRun ? await timeElsewhere(task) : undefined,
    }))
  } catch (error) {
    // A child process has already said why it failed.
    console.error(`${workload.name} failed${error.status ? '.' : `: ${error.message}`}`)
    process.exitCode = 1
    return { workload }
  }
}

async function main() {
  const results = []
  for (const workload of names.map((name) => ({ name, ...workloads[name] })).filter(canRun))
    results.push(await measure(workload))
  console.log(report(results, { threads, isolated }))
  if (isWholeRun) console.log(`\n${await otherTargets(results.filter(({ ours }) => ours))}`)
}

if (flags.help) console.log(USAGE)
else await main()
