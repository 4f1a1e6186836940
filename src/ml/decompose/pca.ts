// Principal component analysis. Large problems are tried in float32, and done again in float64 if that cannot
// give every variance to about four digits. Small ones go straight to float64.
import { CoppiceError } from '../../core/errors.ts'
import { formatCount, formatPercent, plural } from '../../core/words.ts'
import { doubleProducts, singleProducts } from '../../compute/data-products.ts'
import type { DataProducts } from '../../compute/data-products.ts'
import { uploadDoubles } from '../../compute/double-matrix.ts'
import { centredFrame, uploadMatrix } from '../../compute/matrix.ts'
import type { Frame } from '../../compute/matrix.ts'
import type { Workspace } from '../../compute/workspace.ts'
import { isConstant } from '../../table/summary.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import type { Features } from '../prepare/preparation.ts'
import type { pca } from './declarations.ts'
import { principalAxes } from './principal-axes.ts'

// Multiplications that take float64 about ten milliseconds.
const SMALL_PROBLEM = 2 ** 27
const LEAST_FLOAT32_CLARITY = 0.01

type Precision = 'float32' | 'float64'

export interface PcaState {
  /** Its offsets are the columns' means. */
  readonly frame: Frame
  readonly precision: Precision
  readonly components: readonly Float64Array[]
  readonly explainedVariance: readonly number[]
  readonly totalVariance: number
  readonly rowCount: number
  readonly whiten: boolean
}

function componentCount({ params, features }: Job<typeof pca>): number {
  const { rowCount, count, summaries } = features
  if (summaries.every(isConstant)) {
    const reason = rowCount === 1 ? 'there is only one row' : 'every row is the same'
    throw new CoppiceError(
      'invalid-data',
      `PCA has nothing to find: the data has no variation, as ${reason}.`,
    )
  }
  const most = Math.min(rowCount, count)
  if (params.nComponents !== null && params.nComponents > most) {
    throw new CoppiceError(
      'invalid-parameter',
      `PCA cannot find ${formatCount(params.nComponents)} components in ${plural(rowCount, 'row')} of ` +
        `${plural(count, 'column')}: nComponents can be at most ${formatCount(most)}.`,
    )
  }
  return params.nComponents ?? most
}

async function upload(space: Workspace, features: Features, frame: Frame, precision: Precision) {
  return precision === 'float32'
    ? singleProducts(space, await uploadMatrix(space, features, frame))
    : doubleProducts(space, await uploadDoubles(space, features, frame))
}

async function project(state: PcaState, data: DataProducts, space: Workspace): Promise<Float64Array[]> {
  const { components, explainedVariance, frame, whiten } = state
  const scores = await data.times(components)
  for (const [index, values] of scores.entries()) {
    const spread = whiten ? Math.sqrt(explainedVariance[index]) : 1
    // Whitening a component without variance would only magnify rounding.
    const factor = spread > 0 ? 1 / (frame.scale * spread) : 0
    for (let row = 0; row < values.length; row++) values[row] *= factor
    await space.pacer.checkpoint()
  }
  return scores
}

async function* train(job: Job<typeof pca>): Training<PcaState> {
  const { params, features, space } = job
  const { rowCount, summaries } = features
  const count = componentCount(job)
  const frame = centredFrame(summaries)
  const side = Math.min(rowCount, features.count)
  // The last of all components is seldom clear enough for float32.
  const startsInFloat64 = count === side || rowCount * features.count * side <= SMALL_PROBLEM
  let precision: Precision = startsInFloat64 ? 'float64' : 'float32'

  yield { progress: 0, label: 'centring' }
  let data = await upload(space, features, frame, precision)
  yield { progress: 0.2, label: 'finding the axes' }
  let axes = await principalAxes(space, data, count)
  if (precision === 'float32' && axes.some(({ clarity }) => clarity < LEAST_FLOAT32_CLARITY)) {
    yield { progress: 0.4, label: 'refining the axes' }
    precision = 'float64'
    data.release()
    data = await upload(space, features, frame, precision)
    axes = await principalAxes(space, data, count)
  }

  yield { progress: 0.9, label: 'projecting' }
  const state: PcaState = {
    frame,
    precision,
    components: axes.map(({ direction }) => direction),
    explainedVariance: axes.map(({ squares }) => squares / (rowCount - 1) / frame.scale / frame.scale),
    totalVariance: summaries.reduce((sum, { variance }) => sum + variance, 0) * (rowCount / (rowCount - 1)),
    rowCount,
    whiten: params.whiten,
  }
  if (state.totalVariance === 0) {
    throw new CoppiceError(
      'invalid-data',
      'The numbers are too small for PCA to square. Scale the columns first.',
    )
  }
  return { state, output: { components: await project(state, data, space) } }
}

export const learner = {
  train,

  describe({ explainedVariance, totalVariance }) {
    const share = explainedVariance.reduce((sum, variance) => sum + variance, 0) / totalVariance
    return `${plural(explainedVariance.length, 'component')} with ${formatPercent(share)} of the variance`
  },

  attributes: ({ components, explainedVariance, totalVariance, rowCount, frame }) => ({
    components: components.map((component) => Array.from(component)),
    explainedVariance: [...explainedVariance],
    explainedVarianceRatio: explainedVariance.map((variance) => variance / totalVariance),
    singularValues: explainedVariance.map((variance) => Math.sqrt(variance * (rowCount - 1))),
    mean: Array.from(frame.offsets),
    nComponents: components.length,
  }),

  async transform(state, features, space) {
    return project(state, await upload(space, features, state.frame, state.precision), space)
  },
} satisfies Learner<typeof pca, PcaState>
