// A Bayesian network: what it predicts well beyond the rows, and how far the networks drawn from it disagree there.
import { formatNumber } from '../../../core/words.ts'
import { Workspace } from '../../../compute/workspace.ts'
import { drawnAnswers } from '../../../ml/neural/variants/bayesian.ts'
import type { BayesianState } from '../../../ml/neural/variants/bayesian.ts'
import type { Features } from '../../../ml/prepare/preparation.ts'
import { summarise } from '../../../table/summary.ts'
import { CREDIBLE } from '../linear/coefficients.ts'
import type { Axis, Cloud, Curves } from '../shapes.ts'
import type { ModelSource } from '../source.ts'
import { surfaceParts } from '../surface.ts'
import type { SurfaceParts } from '../surface.ts'
import { lossesByEpoch } from './losses.ts'

// The share of an axis that is added at each end.
const BEYOND = 0.3
const DRAWS_SHOWN = 12
// Every cell goes through every drawn network.
const [SIDE, WIDE_SIDE] = [56, 28]
const WIDE_FEATURES = 200

export interface DoubtPicture extends SurfaceParts {
  readonly kind: 'doubt'
  readonly tabs: readonly string[]
  readonly losses: Curves
  /** Along the curve: what some of the drawn networks answer. */
  readonly draws: readonly Float64Array[]
  /** Over a surface, whose scores are the doubt: what the strongest shade stands for. */
  readonly fullDoubt: number
}

function widened(axis: Axis): Axis {
  if (axis.categories || axis.missingBelow !== undefined) return axis
  const [low, high] = axis.domain
  return { ...axis, domain: [low - BEYOND * (high - low), high + BEYOND * (high - low)] }
}

function someDraws({ model, pacer }: ModelSource<BayesianState>, features: Features) {
  const state = { ...model.data.state, drawCount: Math.min(DRAWS_SHOWN, model.data.state.drawCount) }
  return Workspace.within({ signal: pacer.signal }, async (space) => {
    const draws = []
    for await (const answers of drawnAnswers(state, features, space)) draws.push(answers.at(-1)!)
    return draws
  })
}

export async function doubtPicture(source: ModelSource<BayesianState>): Promise<DoubtPicture> {
  const isRegressor = source.model.data.task === 'regression'
  let draws: Float64Array[] = []
  const { parts } = await surfaceParts(source, {
    side: source.model.data.state.inputScalings.length > WIDE_FEATURES ? WIDE_SIDE : SIDE,
    reframe: (cloud: Cloud) => ({
      ...cloud,
      xAxis: widened(cloud.xAxis),
      yAxis: cloud.showsTarget && !isRegressor ? cloud.yAxis : widened(cloud.yAxis),
    }),
    score: (_, { extras }) => extras!.doubt,
    async band(features, { values, extras }) {
      draws = await someDraws(source, features)
      const side = (sign: number) => extras!.std.map((std, at) => values[at] + sign * CREDIBLE * std)
      return isRegressor ? { low: side(-1), high: side(1) } : undefined
    },
  })
  const { scores } = parts.surface ?? {}
  // A probability's standard deviation cannot pass a half.
  const fullDoubt = isRegressor && scores ? summarise(new Float64Array(scores)).max || 1 : 0.5
  const subject = isRegressor ? parts.cloud.colouring.name : "the likeliest class's probability"
  const reading = scores
    ? `Doubt is how far the networks drawn from it differ on ${subject}: a standard deviation, from 0 to ${formatNumber(fullDoubt, 2)} at the strongest shade.`
    : `Thin lines are networks drawn from it, which part where it is unsure.${isRegressor ? ' The band should hold 95% of new rows.' : ''}`
  return {
    ...parts,
    kind: 'doubt',
    caption: [reading, parts.caption].filter(Boolean).join(' '),
    tabs: scores ? ['Doubt', 'Loss'] : ['Loss'],
    losses: lossesByEpoch(source),
    draws,
    fullDoubt,
  }
}
