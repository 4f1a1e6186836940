// Principal component analysis: the leading axes about the columns' means.
import { centredFrame } from '../../compute/matrix.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import type { pca } from './declarations.ts'
import {
  componentCount,
  describeShares,
  findAxes,
  project,
  projecting,
  totalVarianceOf,
} from './projection.ts'
import type { Projection } from './projection.ts'

export interface PcaState extends Projection {
  readonly explainedVariance: readonly number[]
  readonly totalVariance: number
  readonly rowCount: number
}

async function* train(job: Job<typeof pca>): Training<PcaState> {
  const { params, features, space } = job
  const { rowCount, summaries } = features
  const totalVariance = totalVarianceOf('PCA', features) * (rowCount / (rowCount - 1))
  const count = componentCount('PCA', params.nComponents, features)
  const frame = centredFrame(summaries)
  const { axes, data, precision } = yield* findAxes(job, {
    frame,
    count,
    solver: params.svdSolver,
    share: 0.9,
  })
  const explainedVariance = axes.map(({ squares }) => squares / (rowCount - 1) / frame.scale / frame.scale)
  const state: PcaState = {
    frame,
    precision,
    directions: axes.map(({ direction }) => direction),
    divisors: explainedVariance.map((variance) => (params.whiten ? Math.sqrt(variance) : 1)),
    explainedVariance,
    totalVariance,
    rowCount,
  }
  return { state, output: { components: await project(state, data, space) } }
}

export const learner = {
  train,
  ...projecting,

  describe: ({ explainedVariance, totalVariance }) => describeShares(explainedVariance, totalVariance),

  attributes: ({ directions, explainedVariance, totalVariance, rowCount, frame }) => ({
    components: directions.map((direction) => Array.from(direction)),
    explainedVariance: [...explainedVariance],
    explainedVarianceRatio: explainedVariance.map((variance) => variance / totalVariance),
    singularValues: explainedVariance.map((variance) => Math.sqrt(variance * (rowCount - 1))),
    mean: Array.from(frame.offsets),
    nComponents: directions.length,
  }),
} satisfies Learner<typeof pca, PcaState>
