// The local outlier factor (M. Breunig, H.-P. Kriegel, R. Ng and J. Sander, 2000).
import { CoppiceError } from '../../core/errors.ts'
import { limits } from '../../core/limits.ts'
import { inSlices } from '../../core/slices.ts'
import { formatCount, plural } from '../../core/words.ts'
import { finishSearch } from '../../compute/neighbours.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import { NeighbourSearch } from '../neighbours/search.ts'
import { sourceOf, storedColumns, visitNearest } from '../neighbours/stored-rows.ts'
import { checkTwoRows, warnIfAllAlike } from '../row-checks.ts'
import { stage } from '../stages.ts'
import type { localOutlierFactor } from './declarations.ts'
import { describeVerdicts, predictionFrom, withVerdicts } from './verdicts.ts'
import type { Verdicts } from './verdicts.ts'

const USUAL_THRESHOLD = 1.5
// It keeps the density among copies finite. Data in tiny units gets a smaller one.
const LEAST_REACH = 1e-10
const ABSURD_SCORE = 1e7
const PAIRS_PER_SLICE = 2 ** 16

type FactorJob = Job<typeof localOutlierFactor>

interface Densities {
  /** For each training row, the distance to its last neighbour, and its local reachability density. */
  readonly radii: Float64Array
  readonly densities: Float64Array
  readonly leastReach: number
}

export interface LocalFactorState extends Densities, Verdicts {
  /** With fewer neighbours than rows. */
  readonly params: FactorJob['params']
  readonly columns: readonly Float64Array[]
}

function densityAmong(
  { radii, leastReach }: Densities,
  rows: Int32Array,
  distanceAt: (rank: number) => number,
): number {
  let sum = 0
  for (let rank = 0; rank < rows.length; rank++) sum += Math.max(distanceAt(rank), radii[rows[rank]])
  return 1 / (sum / rows.length + leastReach)
}

function factorAmong({ densities }: Densities, rows: Int32Array, own: number): number {
  let sum = 0
  for (let rank = 0; rank < rows.length; rank++) sum += densities[rows[rank]]
  return sum / rows.length / own
}

function neighbourCount({ params: { nNeighbors }, features: { rowCount }, warn }: FactorJob): number {
  const count = Math.min(nNeighbors, rowCount - 1)
  if (count * rowCount > limits.tableCells) {
    throw new CoppiceError(
      'limit-exceeded',
      `LocalOutlierFactor keeps every row's neighbours, so on ${plural(rowCount, 'row')} it takes at most ` +
        `${formatCount(Math.floor(limits.tableCells / rowCount))}, not ${formatCount(count)}. Ask for fewer, or use IsolationForest.`,
    )
  }
  if (count < nNeighbors) {
    warn({
      code: 'neighbours-lowered',
      message: `It cannot find ${formatCount(nNeighbors)} neighbours among ${plural(rowCount, 'row')}, so it takes all the others.`,
      remedy: { label: `Set it to ${count}`, params: { nNeighbors: count } },
    })
  }
  return count
}

async function* train(job: FactorJob): Training<LocalFactorState> {
  const { params, features, space, warn } = job
  const { rowCount } = features
  const { pacer } = space
  checkTwoRows('LocalOutlierFactor', features)
  warnIfAllAlike(job)
  const count = neighbourCount(job)
  const search = await NeighbourSearch.open(space, features, params)
  const { rows, measures } = yield* stage('finding neighbours', [0, 1], search.searchNearest(count))
  const neighboursOf = (row: number) => rows.items.subarray(row * count, (row + 1) * count)
  const distanceOf = (row: number, rank: number) => search.distanceOf(measures.items[row * count + rank])
  async function forEachRow(into: Float64Array, valueOf: (row: number) => number): Promise<void> {
    const fill = (from: number, to: number) => {
      for (let row = from; row < to; row++) into[row] = valueOf(row)
    }
    await inSlices(pacer, rowCount, fill, Math.ceil(PAIRS_PER_SLICE / count))
  }

  const [radii, densities, scores] = Array.from({ length: 3 }, () => new Float64Array(rowCount))
  const local = { radii, densities, leastReach: LEAST_REACH / Math.max(search.frame.scale, 1) }
  await forEachRow(radii, (row) => distanceOf(row, count - 1))
  await forEachRow(densities, (row) =>
    densityAmong(local, neighboursOf(row), (rank) => distanceOf(row, rank)),
  )
  await forEachRow(scores, (row) => factorAmong(local, neighboursOf(row), densities[row]))
  if (radii.includes(0) && scores.some((score) => score > ABSURD_SCORE)) {
    warn({
      code: 'repeated-rows',
      message:
        `Some rows have ${plural(count, 'copy', 'copies')} or more, ` +
        `which makes any row beside them score absurdly high. Drop the duplicates, or ask for more neighbours.`,
    })
  }
  const state = {
    ...local,
    params: { ...params, nNeighbors: count },
    columns: await storedColumns(features, pacer),
  }
  return withVerdicts(state, scores, { ...params, usual: USUAL_THRESHOLD, pacer })
}

export const learner = {
  train,
  describe: describeVerdicts,

  attributes: ({ params, scores, threshold, nOutliers }) => ({
    nOutliers,
    nNeighbors: params.nNeighbors,
    offset: -threshold,
    negativeOutlierFactor: scores.map((score) => -score),
  }),

  /** Every row counts as new, so a training row is among its own neighbours here. */
  async predict(state, queries, space) {
    const scores = new Float64Array(queries.rowCount)
    const request = {
      ...state.params,
      among: sourceOf(state.columns),
      queries,
      count: state.params.nNeighbors,
    }
    await finishSearch(
      visitNearest(space, request, (query, rows, distances) => {
        scores[query] = factorAmong(
          state,
          rows,
          densityAmong(state, rows, (rank) => distances[rank]),
        )
      }),
    )
    return predictionFrom(scores, state)
  },
} satisfies Learner<typeof localOutlierFactor, LocalFactorState>
