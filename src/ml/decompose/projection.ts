// What the linear decompositions share: finding the leading axes, and going from rows to components and back.
// Large problems are tried in float32, and done again in float64 if that cannot give every variance to about four digits.
import { CoppiceError } from '../../core/errors.ts'
import type { Random } from '../../core/random.ts'
import { addMultiple } from '../../core/vectors.ts'
import { formatCount, formatPercent, plural } from '../../core/words.ts'
import { doubleProducts } from '../../compute/data-products.ts'
import type { DataProducts } from '../../compute/data-products.ts'
import { uploadDoubles } from '../../compute/double-matrix.ts'
import { chooseProducts } from '../../compute/gpu/choose-products.ts'
import { uploadMatrix } from '../../compute/matrix.ts'
import type { Frame } from '../../compute/matrix.ts'
import { sparseProducts } from '../../compute/sparse-products.ts'
import type { Workspace } from '../../compute/workspace.ts'
import { isConstant } from '../../table/summary.ts'
import type { Progress } from '../fit-options.ts'
import type { Features, TrainingFeatures } from '../prepare/preparation.ts'
import { uploadSparse } from '../text/sparse-design.ts'
import { MOST_ALWAYS_EXACT, paysToRandomise, principalAxes, randomisedUses } from './principal-axes.ts'
import type { Axis } from './principal-axes.ts'

// Multiplications that take float64 about ten milliseconds.
const SMALL_PROBLEM = 2 ** 27
const LEAST_FLOAT32_CLARITY = 0.01

type Precision = 'float32' | 'float64'
export type Solver = 'auto' | 'full' | 'covariance_eigh' | 'randomized'

/** A row's component is (row − the frame's offsets) · direction / divisor. */
export interface Projection {
  readonly frame: Frame
  readonly precision: Precision
  /** Each of length 1. */
  readonly directions: readonly Float64Array[]
  /** A zero leaves its component at zero. */
  readonly divisors: readonly number[]
  /** What a step along each direction adds to a row, where that is not the direction itself. */
  readonly mixing?: readonly Float64Array[]
}

interface AxesJob {
  readonly features: TrainingFeatures
  readonly space: Workspace
  readonly random: Random
}

export function checkVaries(title: string, { rowCount, summaries }: TrainingFeatures): void {
  if (!summaries.every(isConstant)) return
  const reason = rowCount === 1 ? 'there is only one row' : 'every row is the same'
  throw new CoppiceError(
    'invalid-data',
    `${title} has nothing to find: the data has no variation, as ${reason}.`,
  )
}

/** Of the table, with each column's variance divided by the number of rows. Refuses a table that has none. */
export function totalVarianceOf(title: string, features: TrainingFeatures): number {
  checkVaries(title, features)
  const total = features.summaries.reduce((sum, { variance }) => sum + variance, 0)
  if (total > 0) return total
  throw new CoppiceError(
    'invalid-data',
    `The numbers are too small for ${title} to square. Scale the columns first.`,
  )
}

/** With null, as many as there can be. */
export function componentCount(title: string, wanted: number | null, { rowCount, count }: Features): number {
  const most = Math.min(rowCount, count)
  if (wanted === null || wanted <= most) return wanted ?? most
  throw new CoppiceError(
    'invalid-parameter',
    `${title} cannot find ${formatCount(wanted)} components in ${plural(rowCount, 'row')} of ` +
      `${plural(count, 'column')}: nComponents can be at most ${formatCount(most)}.`,
  )
}

/** `uses` is about how often each value will be multiplied. */
async function upload(space: Workspace, features: Features, frame: Frame, precision: Precision, uses = 0) {
  if (features.texts) {
    const layout = { offsets: frame.offsets, scaleOf: () => frame.scale }
    return sparseProducts(space, await uploadSparse(space, features, layout))
  }
  return precision === 'float32'
    ? chooseProducts(space, await uploadMatrix(space, features, frame), uses)
    : doubleProducts(space, await uploadDoubles(space, features, frame))
}

/** The leading axes about the frame's offsets, and the uploaded rows. Its steps go up to `share` of the progress. */
export async function* findAxes(
  { features, space, random }: AxesJob,
  { frame, count, solver, share }: { frame: Frame; count: number; solver: Solver; share: number },
): AsyncGenerator<Progress, { axes: Axis[]; data: DataProducts; precision: Precision }, void> {
  const { rowCount } = features
  const side = Math.min(rowCount, features.count)
  // Terms have too large a Gram matrix even for an exact answer, which then comes from more products.
  const hasManyTerms = features.texts !== undefined && side > MOST_ALWAYS_EXACT
  const isRandomised =
    hasManyTerms ||
    (solver === 'auto' ? paysToRandomise(rowCount, features.count, count) : solver === 'randomized')
  // The last of all components is seldom clear enough for float32.
  const suitsFloat64 = count === side || rowCount * features.count * side <= SMALL_PROBLEM
  const startsInFloat64 =
    features.texts !== undefined || solver === 'full' || (suitsFloat64 && space.backend.choice !== 'webgpu')
  let precision: Precision = startsInFloat64 ? 'float64' : 'float32'

  yield { progress: 0, label: 'reading the rows' }
  let data = await upload(
    space,
    features,
    frame,
    precision,
    count + (isRandomised ? randomisedUses(count) : side / 2),
  )
  yield { progress: 0.2 * share, label: 'finding the axes' }
  let axes = await principalAxes(space, data, count, isRandomised ? random : undefined, solver === 'full')
  if (precision === 'float32' && axes.some(({ clarity }) => clarity < LEAST_FLOAT32_CLARITY)) {
    yield { progress: 0.4 * share, label: 'refining the axes' }
    precision = 'float64'
    space.backend.ran = 'wasm'
    data.release()
    data = await upload(space, features, frame, precision)
    axes = await principalAxes(space, data, count, isRandomised ? random : undefined)
  }
  yield { progress: share, label: 'projecting' }
  return { axes, data, precision }
}

export async function project(
  { directions, divisors, frame }: Pick<Projection, 'directions' | 'divisors' | 'frame'>,
  data: DataProducts,
  space: Workspace,
): Promise<Float64Array[]> {
  const scores = await data.times(directions)
  for (const [index, values] of scores.entries()) {
    multiplyBy(values, divisors[index] > 0 ? 1 / (frame.scale * divisors[index]) : 0)
    await space.pacer.checkpoint()
  }
  return scores
}

export function multiplyBy(values: Float64Array, factor: number): void {
  for (let row = 0; row < values.length; row++) values[row] *= factor
}

/** The parts of a learner whose state is a projection. */
export const projecting = {
  async transform(state: Projection, features: Features, space: Workspace): Promise<Float64Array[]> {
    return project(
      state,
      await upload(space, features, state.frame, state.precision, state.directions.length),
      space,
    )
  },

  async inverse(
    { frame, divisors, directions, mixing = directions }: Projection,
    components: readonly Float64Array[],
    space: Workspace,
  ): Promise<Float64Array[]> {
    const columns: Float64Array[] = []
    for (const [column, offset] of frame.offsets.entries()) {
      const values = new Float64Array(components[0].length).fill(offset)
      for (const [index, scores] of components.entries()) {
        addMultiple(values, mixing[index][column] * divisors[index], scores)
        await space.pacer.checkpoint()
      }
      columns.push(values)
    }
    return columns
  },
}

export function describeShares(
  explainedVariance: readonly number[],
  totalVariance: number,
  noun = 'component',
): string {
  const share = explainedVariance.reduce((sum, variance) => sum + variance, 0) / totalVariance
  return `${plural(explainedVariance.length, noun)} with ${formatPercent(share)} of the variance`
}
