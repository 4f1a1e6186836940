// Nearest neighbours: the model is its training rows, and all the work is in predicting.
import { formatCount, plural } from '../../core/words.ts'
import { finishSearch } from '../../compute/neighbours.ts'
import type { Workspace } from '../../compute/workspace.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import type { Features } from '../prepare/preparation.ts'
import type { kNeighborsClassifier, kNeighborsRegressor } from './declarations.ts'
import { suitsGpu } from './search.ts'
import { sourceOf, storedColumns, visitNearest } from './stored-rows.ts'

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
  const columns = await storedColumns(features, space.pacer)
  return {
    state: { params: { ...params, nNeighbors }, columns, answers: new Float64Array(answers), classCount },
    // Nothing has been searched yet, so this is where it will be.
    backend: space.backend.choice === 'webgpu' && suitsGpu(params) ? 'webgpu' : 'wasm',
  }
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
  const weights = new Float64Array(count)
  const request = { ...state.params, count, among: sourceOf(state.columns), queries }
  await finishSearch(
    visitNearest(space, request, (query, rows, distances) => {
      let totalWeight = 0
      for (let rank = 0; rank < count; rank++) {
        weights[rank] = weightOf(state, distances[rank], distances[0])
        totalWeight += weights[rank]
      }
      visit(query, { rows, distances, weights, totalWeight })
    }),
  )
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
