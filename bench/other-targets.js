// The targets that no peer is needed for: threads, Chromium, memory, and the page's response.
import { measurePage } from './page-targets.js'
import { timeCoppice } from './race.js'
import { figure, judged, markdownTable, megabytes } from './tables.js'
import { memoryAllowed, workloads } from './workloads.js'

const THREADED = Object.keys(workloads).slice(0, 11)
const LEAST_GAIN_FROM_TWO_THREADS = 1.6
const MOST_DELAY_IN_CHROMIUM = 1.2

export async function timeElsewhere(task) {
  const secondsOf = async (more, where) => (await timeCoppice({ ...task, ...more }, where)).seconds
  const isThreaded = THREADED.includes(task.workload.name)
  return {
    chromium: await secondsOf({}, { browser: true }),
    ...(isThreaded && {
      oneThread: await secondsOf({ threads: 1 }),
      twoThreads: await secondsOf({ threads: 2 }),
      unisolated: await secondsOf({}, { isolated: false }),
    }),
  }
}

const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length)

function timesRow({ workload, ours, elsewhere }) {
  const seconds = (value) => (value ? figure(value) : '')
  return {
    Workload: workload.name,
    'Node (s)': seconds(ours.seconds),
    'Chromium (s)': seconds(elsewhere.chromium),
    'One thread (s)': seconds(elsewhere.oneThread),
    'Two threads (s)': seconds(elsewhere.twoThreads),
    'Chromium, no isolation (s)': seconds(elsewhere.unisolated),
    'Memory allowed': judged(megabytes(memoryAllowed(workload)), ours.peakBytes <= memoryAllowed(workload)),
  }
}

export async function otherTargets(results) {
  const threaded = results.map(({ elsewhere }) => elsewhere).filter(({ oneThread }) => oneThread)
  const gain = geometricMean(threaded.map(({ oneThread, twoThreads }) => oneThread / twoThreads))
  const delays = results.map(({ ours, elsewhere }) => elsewhere.chromium / ours.seconds)
  const [delay, worst] = [geometricMean(delays), Math.max(...delays)]
  const measures = [
    {
      measure: 'Two threads against one, geometric mean',
      result: `${figure(gain)}×`,
      target: `${LEAST_GAIN_FROM_TWO_THREADS}×`,
      met: gain >= LEAST_GAIN_FROM_TWO_THREADS,
    },
    {
      measure: "Chromium's time over Node's, geometric mean",
      result: `${figure(delay)}×; at worst ${figure(worst)}× (${results[delays.indexOf(worst)].workload.name})`,
      target: `${MOST_DELAY_IN_CHROMIUM}×`,
      met: delay <= MOST_DELAY_IN_CHROMIUM,
    },
    ...(await measurePage()),
  ]
  const rows = measures.map(({ measure, result, target, met }) => ({
    Measure: measure,
    Result: result,
    Target: judged(target, met),
  }))
  return `${markdownTable(results.map(timesRow))}\n\n${markdownTable(rows)}`
}
