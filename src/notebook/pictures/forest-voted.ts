// In a forest or under AdaBoost, each tree predicts the target itself.
import { formatNumber, formatPercent, formatScore } from '../../core/words.ts'
import type { AdaBoostState, ForestState } from '../../ml/forests/state.ts'
import { indexOfLargest } from '../../ml/prepare/preparation.ts'
import type { Ensemble } from './forest-ensemble.ts'
import type { Series } from './shapes.ts'
import type { ModelSource } from './source.ts'

function seriesOf(label: string, scores: readonly (number | null)[]): Series {
  const known = [...scores.keys()].filter((tree) => scores[tree] !== null)
  return { label, x: known.map((tree) => tree + 1), y: known.map((tree) => scores[tree]!) }
}

function ofForest({ model: { params, data } }: ModelSource, { oobCurve }: ForestState) {
  const yLabel = `out-of-bag ${data.target?.classes ? 'accuracy' : 'R²'}`
  const score = oobCurve.at(-1) ?? undefined
  const inWords = data.target?.classes ? formatPercent : formatScore
  const grown = params.bootstrap ? 'a random draw of the rows' : 'all the rows'
  return {
    curves: {
      xLabel: 'trees',
      yLabel,
      series: oobCurve.length > 0 ? [seriesOf('out of bag', oobCurve)] : [],
    },
    verdict: score === undefined ? undefined : `Its ${yLabel} is ${inWords(score)}.`,
    roleOf: () => `It learned from ${grown}. The forest averages all its trees.`,
  }
}

function ofAdaBoost({ accuracyCurve, estimatorErrors, estimatorWeights }: AdaBoostState) {
  const alone = estimatorErrors.map((error) => 1 - error)
  const series = [seriesOf('all so far', accuracyCurve), seriesOf('each, weighted', alone)]
  return {
    curves: { xLabel: 'trees', yLabel: 'accuracy on the training rows', series },
    roleOf: (tree: number) =>
      `It gets ${formatPercent(alone[tree])} of the reweighted rows right, so its vote counts ${formatNumber(estimatorWeights[tree], 3)}.`,
  }
}

export function votedEnsemble(
  source: ModelSource,
  state: ForestState | AdaBoostState,
  classColours: readonly number[],
): Ensemble {
  const { trees } = state
  const { roleOf, ...progress } = 'oobCurve' in state ? ofForest(source, state) : ofAdaBoost(state)
  return {
    trees,
    ...progress,
    paintOf(tree, node) {
      const { value, valueWidth } = trees[tree]
      const shares = Array.from(value.subarray(node * valueWidth, (node + 1) * valueWidth))
      return classColours.length > 0 ? classColours[indexOfLargest(shares)] : shares[0]
    },
    member: (tree) => ({ place: tree + 1, role: roleOf(tree) }),
  }
}
