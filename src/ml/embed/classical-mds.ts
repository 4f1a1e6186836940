// Classical multidimensional scaling (W. Torgerson, 1952): the leading eigenvectors of the doubly centred matrix of
// squared distances. For Euclidean distances those are the principal components, and the matrix is never made.
import { CoppiceError } from '../../core/errors.ts'
import { formatCount, formatNumber, plural } from '../../core/words.ts'
import { squaredMeasures } from '../../compute/all-pairs.ts'
import { singleProducts } from '../../compute/data-products.ts'
import { krylovEigenpairs } from '../../compute/krylov.ts'
import { centredFrame, matrixRow, uploadMatrix } from '../../compute/matrix.ts'
import type { Matrix } from '../../compute/matrix.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import { normalised } from '../decompose/principal-axes.ts'
import { checkVaries, findAxes } from '../decompose/projection.ts'
import type { Progress } from '../fit-options.ts'
import { powerOf } from '../neighbours/metric.ts'
import type { classicalMds } from './declarations.ts'
import { openRows } from './map-rows.ts'

const MOST_ROWS = 5000
const TOLERANCE = 1e-5
const MOST_STEPS = 30
// Of the largest eigenvalue: float32 cannot tell less from zero.
const LEAST_EIGENVALUE = 1e-6
// Of the largest distance.
const MOST_ASYMMETRY = 1e-5

type MdsJob = Job<typeof classicalMds>

export interface MdsState {
  readonly eigenvalues: readonly number[]
}

/** A unit vector, and the length of the coordinates along it. */
interface Dimension {
  readonly vector: Float64Array
  readonly length: number
}

async function* principalDimensions(job: MdsJob): AsyncGenerator<Progress, Dimension[], void> {
  const { features, params } = job
  const frame = centredFrame(features.summaries)
  const count = Math.min(params.nComponents, features.count, features.rowCount)
  const { axes, data } = yield* findAxes(job, { frame, count, solver: 'auto', share: 0.9 })
  const varying = axes.filter(({ squares }) => squares > 0)
  const scores = await data.times(varying.map(({ direction }) => direction))
  return varying.map(({ squares }, index) => ({
    vector: scores[index],
    length: Math.sqrt(squares) / frame.scale,
  }))
}

/** A table of distances, squared, and what 1 stands for before squaring. */
async function givenSquares({ features, space }: MdsJob): Promise<[squares: Matrix, unit: number]> {
  const { rowCount, count, summaries } = features
  const refusal = (problem: string) =>
    new CoppiceError(
      'invalid-data',
      `With the metric "precomputed", the features are the distances between the rows, but ${problem}.`,
    )
  if (count !== rowCount)
    throw refusal(`there are ${plural(rowCount, 'row')} and ${plural(count, 'feature')}`)
  if (summaries.some(({ min }) => min < 0))
    throw refusal('some are negative. If the columns are scaled, turn that off')
  const frame = centredFrame(summaries.map((summary) => ({ ...summary, mean: 0 })))
  const matrix = await uploadMatrix(space, features, frame)
  const { values, stride } = matrix
  const shown = (value: number) => formatNumber(value / frame.scale)
  for (let row = 0; row < rowCount; row++) {
    const items = matrixRow(matrix, row)
    if (items[row] > MOST_ASYMMETRY) throw refusal(`row ${row + 1} is ${shown(items[row])} from itself`)
    for (let other = 0; other < row; other++) {
      const [there, back] = [items[other], values.items[other * stride + row]]
      if (Math.abs(there - back) > MOST_ASYMMETRY)
        throw refusal(
          `rows ${other + 1} and ${row + 1} are ${shown(back)} apart one way and ${shown(there)} the other`,
        )
      items[other] = values.items[other * stride + row] = there * back
    }
    items[row] = 0
    await space.pacer.checkpoint()
  }
  return [matrix, 1 / frame.scale]
}

async function measuredSquares(job: MdsJob): Promise<[squares: Matrix, unit: number]> {
  const { metric } = job.params
  if (metric === 'precomputed') return givenSquares(job)
  const { points, frame } = await openRows('ClassicalMDS', { ...job, params: { metric } })
  // A squared distance between directions is twice the cosine distance.
  const unit = metric === 'cosine' ? 1 / (2 * frame.scale * frame.scale) : 1 / frame.scale
  return [await squaredMeasures(job.space, points, powerOf({ metric })), unit]
}

function centred(vector: Float64Array, factor: number): Float64Array {
  const mean = vector.reduce((sum, value) => sum + value, 0) / vector.length
  return vector.map((value) => factor * (value - mean))
}

async function* scaledDimensions(job: MdsJob): AsyncGenerator<Progress, Dimension[], void> {
  const { space, random, params } = job
  yield { progress: 0, label: 'measuring' }
  const [squares, unit] = await measuredSquares(job)
  yield { progress: 0.5, label: 'finding the axes' }
  const products = singleProducts(space, squares)
  const pairs = await krylovEigenpairs(space, {
    size: squares.rows,
    count: Math.min(params.nComponents, squares.rows),
    times: async (vectors) =>
      (await products.times(vectors.map((vector) => centred(vector, 1)))).map((image) =>
        centred(image, -0.5),
      ),
    tolerance: TOLERANCE,
    mostSteps: MOST_STEPS,
    random,
  })
  return pairs
    .filter(({ value }) => value > LEAST_EIGENVALUE * pairs[0].value)
    .map(({ value, vector }) => ({ vector, length: Math.sqrt(value) * unit }))
}

async function* train(job: MdsJob): Training<MdsState> {
  const { params, features, warn } = job
  const { rowCount } = features
  if (rowCount > MOST_ROWS) {
    throw new CoppiceError(
      'limit-exceeded',
      `ClassicalMDS compares every pair of rows, so it takes up to ${formatCount(MOST_ROWS)}; the table has ` +
        `${formatCount(rowCount)}. PCA gives the same map for Euclidean distances, and UMAP takes the others.`,
    )
  }
  checkVaries('ClassicalMDS', features)
  const found = yield* params.metric === 'euclidean' ? principalDimensions(job) : scaledDimensions(job)
  if (found.length < params.nComponents) {
    warn({
      code: 'fewer-components',
      message: `The distances fill only ${plural(found.length, 'dimension')} of the ${params.nComponents}, so the rest are zero.`,
    })
  }
  const components = Array.from({ length: params.nComponents }, (_, index) =>
    index < found.length
      ? normalised(found[index].vector).map((value) => value * found[index].length)
      : new Float64Array(rowCount),
  )
  const eigenvalues = components.map((_, index) => found[index]?.length ?? 0).map((length) => length * length)
  return { state: { eigenvalues }, output: { components } }
}

export const learner = {
  train,
  describe: ({ eigenvalues }) => `the distances in ${plural(eigenvalues.length, 'dimension')}`,
  attributes: ({ eigenvalues }) => ({ eigenvalues: [...eigenvalues] }),
} satisfies Learner<typeof classicalMds, MdsState>
