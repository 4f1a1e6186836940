import type { GaussianState } from '../../ml/bayes/gaussian.ts'
import { fromLogits } from './answers.ts'
import type { Exporter } from './answers.ts'
import { doubles } from './graph.ts'

/** A missing value is no evidence, as in the learner. */
export const gaussianBayes: Exporter<GaussianState> = (graph, features, { means, variances, logPriors }) => {
  const isMissing = graph.apply('IsNaN', [features])
  const surprises = means.map((own, code) => {
    const gaps = graph.subtract(features, doubles(own))
    const squares = graph.divide(graph.multiply(gaps, gaps), doubles(variances[code]))
    const widths = doubles(variances[code].map((variance) => Math.log(2 * Math.PI * variance)))
    return graph.sum(graph.apply('Where', [isMissing, 0, graph.add(squares, widths)]))
  })
  const scores = graph.subtract(doubles(logPriors), graph.divide(graph.join(surprises), 2))
  return fromLogits(graph, scores, means.length, means.length)
}
