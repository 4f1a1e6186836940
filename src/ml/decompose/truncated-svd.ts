// The leading singular vectors of the table as it is: PCA without centring, so that a zero stays "absent".
import { checkTableSize } from '../../core/limits.ts'
import { formatCount, plural } from '../../core/words.ts'
import { centredFrame } from '../../compute/matrix.ts'
import { summarise } from '../../table/summary.ts'
import type { Job, Learner, Training } from '../algorithm.ts'
import type { truncatedSvd } from './declarations.ts'
import { describeShares, findAxes, project, projecting, totalVarianceOf } from './projection.ts'
import type { Projection } from './projection.ts'

export interface SvdState extends Projection {
  readonly singularValues: readonly number[]
  readonly explainedVariance: readonly number[]
  readonly totalVariance: number
}

async function* train(job: Job<typeof truncatedSvd>): Training<SvdState> {
  const { params, features, space } = job
  const totalVariance = totalVarianceOf('TruncatedSVD', features)
  const count = Math.min(params.nComponents, features.rowCount, features.count)
  if (count < params.nComponents) {
    job.warn({
      code: 'fewer-components',
      message: `The table has room for only ${plural(count, 'component')}, not ${formatCount(params.nComponents)}.`,
      remedy: { label: `Set it to ${count}`, params: { nComponents: count } },
    })
  }
  if (features.texts) checkTableSize('The table of components', features.count, count)
  const frame = centredFrame(features.summaries.map((summary) => ({ ...summary, mean: 0 })))
  const solver = params.algorithm === 'arpack' ? 'full' : 'auto'
  const { axes, data, precision } = yield* findAxes(job, { frame, count, solver, share: 0.9 })
  const projection = {
    frame,
    precision,
    directions: axes.map(({ direction }) => direction),
    divisors: axes.map(() => 1),
  }
  const components = await project(projection, data, space)
  const explainedVariance: number[] = []
  for (const scores of components) {
    explainedVariance.push(summarise(scores).variance)
    await space.pacer.checkpoint()
  }
  const singularValues = axes.map(({ squares }) => Math.sqrt(squares) / frame.scale)
  return {
    state: { ...projection, singularValues, explainedVariance, totalVariance },
    output: { components },
  }
}

export const learner = {
  train,
  ...projecting,

  describe: ({ explainedVariance, totalVariance }) => describeShares(explainedVariance, totalVariance),

  attributes: ({ directions, explainedVariance, totalVariance, singularValues }) => ({
    components: directions.map((direction) => Array.from(direction)),
    explainedVariance: [...explainedVariance],
    explainedVarianceRatio: explainedVariance.map((variance) => variance / totalVariance),
    singularValues: [...singularValues],
  }),
} satisfies Learner<typeof truncatedSvd, SvdState>
