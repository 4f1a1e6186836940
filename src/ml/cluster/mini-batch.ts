// Mini-batch k-means (D. Sculley, 2010): each centre is the running mean of the rows that random batches give it.
import { sequence } from '../../core/random.ts'
import type { Random } from '../../core/random.ts'
import { wasmCentreAssigner } from '../../compute/centre-assigner.ts'
import type { CentreAssigner } from '../../compute/centre-assigner.ts'
import { allocateMatrix, gatherRows } from '../../compute/matrix.ts'
import type { Matrix } from '../../compute/matrix.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import { centreModel, checkEnoughRows, inertiaOf, uploadPoints, warnIfFewer } from './centres.ts'
import type { Centres, KMeansState } from './centres.ts'
import type { miniBatchKMeans } from './declarations.ts'
import { centresAt, chooseCentres, randomRows } from './first-centres.ts'
import { squaredMovement } from './lloyd.ts'
import { placedCentres } from './placed-centres.ts'

const RANDOM_STARTS = 3
const ROWS_PER_CENTRE_BETWEEN_REVIVALS = 10

type BatchJob = Job<typeof miniBatchKMeans>

function drawInto(sample: Matrix, points: Matrix, random: Random): Matrix {
  return gatherRows(
    points,
    Array.from({ length: sample.rows }, () => random.below(points.rows)),
    sample,
  )
}

function assignAfresh(assigner: CentreAssigner, centres: Centres) {
  assigner.reset()
  return assigner.assign(centres)
}

/** Of several starts, each chosen from a sample, the one that fits another sample best. */
async function bestStart(job: BatchJob, points: Matrix, placed: Centres): Promise<Centres> {
  const { params, space, random } = job
  const { nClusters, init, nInit, batchSize, initSize } = params
  const wanted = initSize ?? 3 * batchSize
  const size = Math.min(wanted < nClusters ? 3 * nClusters : wanted, points.rows)
  const sample = () => allocateMatrix(space, size, points.columns)
  const judge = wasmCentreAssigner(space, drawInto(sample(), points, random), nClusters)
  const pool = size < points.rows ? sample() : points
  const automatic = init === 'random' ? RANDOM_STARTS : 1
  let best = { centres: placed, inertia: Infinity }
  for (let left = nInit === 'auto' || init === 'manual' ? automatic : nInit; left > 0; left--) {
    const centres = await chooseCentres(job, pool === points ? pool : drawInto(pool, points, random), placed)
    await assignAfresh(judge, centres)
    const inertia = await inertiaOf(judge)
    if (inertia < best.inertia) best = { centres, inertia }
  }
  return best.centres
}

/** Moves the centres that have had very few rows onto rows of the batch. Alters `masses`. */
function revived(
  centres: Centres,
  masses: Float64Array,
  batch: Matrix,
  { params, random }: BatchJob,
): Centres {
  const order = sequence(masses.length).sort((a, b) => masses[a] - masses[b] || a - b)
  const least = params.reassignmentRatio * masses[order[order.length - 1]]
  const starved = order.filter((centre) => masses[centre] < least).subarray(0, batch.rows >> 1)
  if (starved.length === 0) return centres
  const moved = [...centres]
  centresAt(batch, randomRows(batch.rows, starved.length, random)).forEach((place, index) => {
    moved[starved[index]] = place
    masses[starved[index]] = masses[order[starved.length]]
  })
  return moved
}

async function* train(job: BatchJob): Training<KMeansState> {
  const { params, features, space, random, warn } = job
  const { nClusters, batchSize, maxIter, maxNoImprovement, tol } = params
  const { rowCount } = features
  checkEnoughRows('MiniBatchKMeans', rowCount, nClusters)
  const { points, frame, variance } = await uploadPoints(space, features)
  const squaredScale = frame.scale * frame.scale
  const firstCentres = await bestStart(job, points, placedCentres('MiniBatchKMeans', job, frame))
  const batch = allocateMatrix(space, Math.min(batchSize, rowCount), points.columns)
  const [ofBatch, ofAll] = [batch, points].map((rows) => wasmCentreAssigner(space, rows, nClusters))

  let centres = firstCentres
  const inertiaCurve: number[] = []
  async function snapshot() {
    await assignAfresh(ofAll, centres)
    const nSteps = inertiaCurve.length
    const inertia = (await inertiaOf(ofAll)) / squaredScale
    const nIter = Math.ceil((nSteps * batch.rows) / rowCount)
    return {
      state: { frame, centres, firstCentres, inertia, inertiaCurve: [...inertiaCurve], nIter, nSteps },
      output: { clusters: await ofAll.labels() },
    }
  }

  const masses = new Float64Array(nClusters)
  const mostSteps = Math.floor((maxIter * rowCount) / batch.rows)
  const smoothing = Math.min((2 * batch.rows) / (rowCount + 1), 1)
  let [average, lowest, lowestStep, sinceRevival] = [0, Infinity, 0, 0]
  for (let step = 0; step < mostSteps; step++) {
    yield { progress: step / mostSteps, label: `batch ${step}`, snapshot }
    sinceRevival += batch.rows
    const revives = masses.includes(0) || sinceRevival >= ROWS_PER_CENTRE_BETWEEN_REVIVALS * nClusters
    drawInto(batch, points, random)
    const before = centres
    const { counts, sums } = await assignAfresh(ofBatch, before)
    centres = before.map((centre, index) => {
      const [count, sum] = [counts[index], sums[index]]
      const mass = (masses[index] += count)
      return count === 0
        ? centre
        : centre.map((value, column) => value + (sum[column] - count * value) / mass)
    })
    if (revives) [centres, sinceRevival] = [revived(centres, masses, batch, job), 0]

    // The first batch measures only the start, so the average begins with the second.
    const estimate = ((await inertiaOf(ofBatch)) * rowCount) / batch.rows / squaredScale
    average = step < 2 ? estimate : average + smoothing * (estimate - average)
    inertiaCurve.push(average)
    if (step === 0) continue
    if (average < lowest) [lowest, lowestStep] = [average, step]
    if (tol > 0 && squaredMovement(before, centres) <= (tol * variance) / points.columns) break
    if (maxNoImprovement !== null && step - lowestStep >= maxNoImprovement) break
  }
  const learned = await snapshot()
  warnIfFewer(warn, learned.output.clusters, { nClusters }, 'the other centres are nearest to no row')
  return learned
}

export const learner = { ...centreModel, train } satisfies Learner<typeof miniBatchKMeans, KMeansState>
