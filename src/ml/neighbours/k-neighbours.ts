// Nearest neighbours: the model is its training rows, and all the work is in predicting.
import { formatCount, plural } from '../../core/words.ts'
import type { ColumnSource } from '../../compute/matrix.ts'
import type { Workspace } from '../../compute/workspace.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import { featuresFrom, readFeature } from '../prepare/preparation.ts'
import type { Features } from '../prepare/preparation.ts'
import type { kNeighborsClassifier, kNeighborsRegressor } from './declarations.ts'
import { NeighbourSearch } from './search.ts'

// Bounds the memory that many queries with many neighbours take.
const PAIRS_PER_SEARCH = 2 ** 22
const QUERIES_PER_PAUSE = 64

type NeighboursJob = Job<typeof kNeighborsClassifier> | Job<typeof kNeighborsRegressor>

export interface NeighboursState {
  /** With no more neighbours than rows. */
  readonly params: NeighboursJob['params']
  /** The prepared training rows. */
  readonly columns: readonly Float64Array[]
  /** Each one's class or amount. */
  readonly answers: Float64Array
  /** 0 for amounts. */
  readonly classCount: number
}

/** One query's neighbours, nearest first. The arrays are overwritten for the next query. */
export interface Voters {
  readonly rows: Int32Array
  readonly distances: Float64Array
  readonly weights: Float64Array
  readonly totalWeight: number
}

async function* train(
  { params, features, space, warn }: NeighboursJob,
  answers: ArrayLike<number>,
  classCount: number,
): Training<NeighboursState> {
  const nNeighbors = Math.min(params.nNeighbors, features.rowCount)
  if (nNeighbors < params.nNeighbors) {
    warn({
      code: 'neighbours-lowered',
      message: `It cannot find ${formatCount(params.nNeighbors)} neighbours among ${plural(nNeighbors, 'row')}, so it asks every row.`,
      remedy: { label: `Set it to ${nNeighbors}`, params: { nNeighbors } },
    })
  }
  yield { progress: 0, label: 'storing rows' }
  const columns: Float64Array[] = []
  for (let column = 0; column < features.count; column++) {
    columns.push(readFeature(features, column))
    await space.pacer.checkpoint()
  }
  return {
    state: { params: { ...params, nNeighbors }, columns, answers: new Float64Array(answers), classCount },
  }
}

function rowsBetween(source: ColumnSource, start: number, end: number): ColumnSource {
  if (end - start === source.rowCount) return source
  const whole = new Float64Array(source.rowCount)
  function read(column: number, into: Float64Array): void {
    source.read(column, whole)
    into.set(whole.subarray(start, end))
  }
  return { rowCount: end - start, count: source.count, read }
}

export function sourceOf(columns: readonly Float64Array[]): Features {
  return featuresFrom(
    columns.map((values) => (into) => into.set(values)),
    columns[0].length,
  )
}

/** A neighbour's say, where the nearest has 1. By distance, rows equal to the query silence all others. */
export function weightOf({ params }: NeighboursState, distance: number, nearest: number): number {
  return params.weights === 'uniform' || distance === nearest ? 1 : nearest / distance
}

/** Calls `visit` with each query's neighbours. */
export async function visitVoters(
  state: NeighboursState,
  queries: Features,
  space: Workspace,
  visit: (query: number, voters: Voters) => void,
): Promise<void> {
  const count = state.params.nNeighbors
  const search = await NeighbourSearch.open(space, sourceOf(state.columns), state.params)
  const [distances, weights] = [new Float64Array(count), new Float64Array(count)]
  const step = Math.ceil(PAIRS_PER_SEARCH / count)
  for (let first = 0; first < queries.rowCount; first += step) {
    const some = rowsBetween(queries, first, Math.min(first + step, queries.rowCount))
    const { rows, measures } = await search.nearest(count, some)
    for (let query = 0; query < some.rowCount; query++) {
      let totalWeight = 0
      for (let rank = 0; rank < count; rank++) {
        const distance = (distances[rank] = search.distanceOf(measures.items[query * count + rank]))
        weights[rank] = weightOf(state, distance, distances[0])
        totalWeight += weights[rank]
      }
      const own = rows.items.subarray(query * count, (query + 1) * count)
      visit(first + query, { rows: own, distances, weights, totalWeight })
      if (query % QUERIES_PER_PAUSE === 0) await space.pacer.checkpoint()
    }
    space.release(rows, measures)
  }
  search.close()
}

const shared = {
  attributes: ({ answers }: NeighboursState) => ({ nSamplesFit: answers.length }),
  describe: ({ params, answers }: NeighboursState) =>
    `${plural(params.nNeighbors, 'neighbour')} among ${plural(answers.length, 'row')}`,
}

export const classifier = {
  ...shared,
  train: (job) => train(job, job.target.codes, job.target.classCount),

  /** A tie goes to the first class. */
  async predict(state, features, space) {
    const values = new Int32Array(features.rowCount)
    const probabilities = Array.from({ length: state.classCount }, () => new Float64Array(features.rowCount))
    await visitVoters(state, features, space, (query, { rows, weights, totalWeight }) => {
      for (let rank = 0; rank < rows.length; rank++)
        probabilities[state.answers[rows[rank]]][query] += weights[rank]
      for (let label = 0; label < state.classCount; label++) {
        probabilities[label][query] /= totalWeight
        if (probabilities[label][query] > probabilities[values[query]][query]) values[query] = label
      }
    })
    return { values, probabilities }
  },
} satisfies Learner<typeof kNeighborsClassifier, NeighboursState>

export const regressor = {
  ...shared,
  train: (job) => train(job, job.target, 0),

  async predict(state, features, space) {
    const values = new Float64Array(features.rowCount)
    await visitVoters(state, features, space, (query, { rows, weights, totalWeight }) => {
      for (let rank = 0; rank < rows.length; rank++)
        values[query] += weights[rank] * state.answers[rows[rank]]
      values[query] /= totalWeight
    })
    return { values }
  },
} satisfies Learner<typeof kNeighborsRegressor, NeighboursState>
