import { sequence } from '../../core/random.ts'
import { contrastCovariance, LARGEST_LOG_ODDS } from '../../ml/linear/bayesian-logistic.ts'
import type { PosteriorState } from '../../ml/linear/bayesian-logistic.ts'
import type { BayesianRidgeState } from '../../ml/linear/bayesian-ridge.ts'
import { LARGEST_LOG } from '../../ml/linear/linear-model.ts'
import type { LinearState } from '../../ml/linear/linear-model.ts'
import type { PlsState } from '../../ml/linear/pls.ts'
import { chancesOf, fromLogits } from './answers.ts'
import type { Answers, Exporter } from './answers.ts'
import { doubles, integers } from './graph.ts'
import type { Graph, Value } from './graph.ts'

function scoresOf(graph: Graph, features: Value, { offsets, coefficients, levels }: LinearState) {
  const centred = graph.subtract(features, doubles(offsets))
  return { centred, scores: graph.add(graph.project(centred, coefficients), doubles(levels)) }
}

const columnOf = (graph: Graph, value: Value, index: number) => graph.gather(value, integers([index]), 1)

function varianceOf(graph: Graph, rows: Value, covariance: readonly Float64Array[]): Value {
  return graph.apply('Max', [graph.sum(graph.multiply(graph.project(rows, covariance), rows)), 0])
}

/** From machines that each tell one class from the rest. */
function fromMargins(graph: Graph, decisions: Value, { link, margins = {}, levels }: LinearState): Answers {
  const { sigmoids, isClipped } = margins
  const merits = link === 'logit' ? graph.join([graph.apply('Neg', [decisions]), decisions]) : decisions
  if (!sigmoids && !isClipped) return { merits, scores: merits }
  const chances = sigmoids
    ? chancesOf(graph, decisions, sigmoids)
    : graph.divide(graph.add(graph.apply('Clip', [decisions, -1, 1]), 1), 2)
  if (link === 'logit') return { merits, probabilities: graph.join([graph.subtract(1, chances), chances]) }
  const total = graph.sum(chances)
  const shares = graph.divide(chances, total)
  return {
    merits,
    probabilities: graph.apply('Where', [graph.apply('Greater', [total, 0]), shares, 1 / levels.length]),
  }
}

export const linear: Exporter<LinearState> = (graph, features, state) => {
  const { scores } = scoresOf(graph, features, state)
  const { link, levels } = state
  if (link === 'identity') return { amounts: scores }
  if (link === 'log') return { amounts: graph.apply('Exp', [graph.apply('Min', [scores, LARGEST_LOG])]) }
  if (state.margins) return fromMargins(graph, scores, state)
  return fromLogits(graph, scores, levels.length, link === 'logit' ? 2 : levels.length)
}

export const partialLeastSquares: Exporter<PlsState> = (graph, features, state) => {
  const { scores } = scoresOf(graph, features, state)
  const others = state.otherTargets.map(
    (name, index) => [`prediction:${name}`, columnOf(graph, scores, index + 1)] as const,
  )
  return { amounts: columnOf(graph, scores, 0), extras: Object.fromEntries(others) }
}

export const bayesianRidge: Exporter<BayesianRidgeState> = (graph, features, state) => {
  const { centred, scores } = scoresOf(graph, features, state)
  const variance = graph.add(varianceOf(graph, centred, state.covariance), 1 / state.noisePrecision)
  return { amounts: scores, extras: { std: graph.apply('Sqrt', [variance]) } }
}

/** The odds between each pair of classes are moderated by their variance, as in the learner. */
export const bayesianLogistic: Exporter<PosteriorState> = (graph, features, state) => {
  const { covariance, coefficients, offsets } = state
  if (state.link === 'softmax' && coefficients.length === 1) {
    const zeros = graph.zerosLike(graph.sum(features))
    return { ...linear(graph, features, state), extras: { margin: zeros, std: zeros } }
  }
  const { centred, scores } = scoresOf(graph, features, state)
  const classes = Array.from(sequence(Math.max(coefficients.length, 2)))
  const logits = coefficients.length > 1 ? scores : graph.join([graph.zerosLike(scores), scores])
  const hasOnes = covariance.length > coefficients.length * offsets.length
  const rows = hasOnes ? graph.apply('Pad', [centred, integers([0, 0, 0, 1]), 1]) : centred
  const oddsAgainst: Value[][] = classes.map(() => [])
  const [totals, gaps, variances]: Value[][] = [[], [], []]
  for (const first of classes) {
    for (const second of classes.slice(first + 1)) {
      const variance = varianceOf(graph, rows, contrastCovariance(state, first, second))
      const [earlier, later] = [first, second].map((code) => columnOf(graph, logits, code))
      const gap = graph.subtract(later, earlier)
      totals.push(graph.add(earlier, later))
      gaps.push(gap)
      variances.push(variance)
      const moderated = graph.divide(
        gap,
        graph.apply('Sqrt', [graph.add(graph.multiply(variance, Math.PI / 8), 1)]),
      )
      const odds = graph.apply('Exp', [graph.apply('Clip', [moderated, -LARGEST_LOG_ODDS, LARGEST_LOG_ODDS])])
      oddsAgainst[first].push(odds)
      oddsAgainst[second].push(graph.divide(1, odds))
    }
  }
  const merits = graph.divide(
    1,
    graph.add(graph.join(oddsAgainst.map((odds) => graph.apply('Sum', odds))), 1),
  )
  const leadingPair = graph.apply('ArgMax', [graph.join(totals)], { axis: 1 })
  const ofLeaders = (values: Value[]) =>
    graph.apply('GatherElements', [graph.join(values), leadingPair], { axis: 1 })
  return {
    merits,
    probabilities: graph.divide(merits, graph.sum(merits)),
    extras: {
      margin: graph.apply('Abs', [ofLeaders(gaps)]),
      std: graph.apply('Sqrt', [ofLeaders(variances)]),
    },
  }
}
