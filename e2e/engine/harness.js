// What the tests can reach inside the browser: the built library, and the parts of it that they compare.
import * as library from '../../dist/lib/index.js'
import { getEngine } from '../../dist/lib/compute/engine.js'
import { chooseCentreAssigner } from '../../dist/lib/compute/gpu/choose-centre-assigner.js'
import { startRunner } from '../../dist/lib/compute/gpu/runner.js'
import { Workspace } from '../../dist/lib/compute/workspace.js'
import { runTraining } from '../../dist/lib/ml/training.js'
import { fingerprints, shapesFingerprint } from './fingerprints.js'
import * as gpuKernels from './gpu-kernels.js'
import * as maps from './gpu-maps.js'
import * as networks from './gpu-network.js'
import { matrixOf, onBackend } from './on-backend.js'
import { lowerLimits, runOutOfMemory, watchGpu } from './watch-gpu.js'

async function sample(name, target) {
  const table = await library.readTable(await (await fetch(name)).blob())
  return table.withTarget(target)
}

/** What an assigner on `backend` says of each set of centres in turn; null stands for a fresh start, and 'means' for a move. */
function assignments(backend, rows, rounds) {
  return onBackend(backend, async (space) => {
    const assigner = await chooseCentreAssigner(space, matrixOf(space, rows), rounds[0].length)
    const results = []
    let centres
    for (const round of rounds) {
      if (!round) {
        assigner.reset()
        continue
      }
      const last = results.at(-1)
      const meanOf = (centre, at) =>
        last.counts[at] > 0 ? last.sums[at].map((sum) => sum / last.counts[at]) : centre
      centres = round === 'means' ? centres.map(meanOf) : round
      const { changed, counts, sums } = await assigner.assign(centres)
      results.push({
        backend: assigner.backend,
        changed,
        counts: Array.from(counts),
        sums: sums.map((sum) => Array.from(sum)),
        labels: Array.from(await assigner.labels()),
        distances: Array.from(await assigner.distances()),
      })
    }
    return results
  })
}

/** The backend that "auto" picks for a job of this size. */
function automaticBackend(operations, gpuOperations) {
  return Workspace.within(
    { backend: 'auto' },
    async (space) => (await startRunner(space, { operations, gpuOperations })).backend,
  )
}

/** Counts the chunks that are run from now on, and those of them that this thread runs itself. */
async function countChunks() {
  const { pool } = await getEngine()
  const counts = { all: 0, own: 0 }
  const runSlice = pool.runSlice.bind(pool)
  pool.runSlice = (job, firstChunk, pacer) => {
    const kernel = (...values) => {
      counts.own++
      job.kernel(...values)
    }
    const next = runSlice({ ...job, kernel }, firstChunk, pacer)
    counts.all += next - firstChunk
    return next
  }
  return counts
}

function summarise({ backend, attributes, warnings, output }) {
  return { backend, warnings, ...attributes, clusters: Array.from(output.values('cluster')) }
}

async function wineClusters(options) {
  const params = { nClusters: 3, nInit: 10 }
  const table = await sample('wine.csv', 'class')
  return summarise(await library.fit('KMeans', table, { params, prepare: { scale: 'standard' }, ...options }))
}

globalThis.harness = {
  ...library,
  ...gpuKernels,
  ...maps,
  ...networks,
  assignments,
  automaticBackend,
  countChunks,
  fingerprints,
  lowerLimits,
  shapesFingerprint,
  runOutOfMemory,
  runTraining,
  sample,
  summarise,
  watchGpu,
  wineClusters,
}
