import type { NetworkState } from '../../ml/neural/network.ts'
import { fromLogits } from './answers.ts'
import type { Exporter } from './answers.ts'
import { doubles } from './graph.ts'

const operators: Record<NetworkState['activation'], string> = {
  identity: 'Identity',
  relu: 'Relu',
  tanh: 'Tanh',
  logistic: 'Sigmoid',
  gelu: 'Gelu',
}

/** The layers are float32, as in training. */
export const network: Exporter<NetworkState> = (graph, features, state) => {
  const { layers, activation, inputScalings, targetScaling, classCount } = state
  const centred = graph.subtract(features, doubles(inputScalings.map(({ offset }) => offset)))
  let signals = graph.cast(
    graph.divide(centred, doubles(inputScalings.map(({ divisor }) => divisor))),
    'float',
  )
  for (const [index, { inputs, units, weights, biases }] of layers.entries()) {
    signals = graph.apply('Gemm', [
      signals,
      { type: 'float', shape: [inputs, units], items: weights },
      { type: 'float', shape: [units], items: biases },
    ])
    if (index < layers.length - 1)
      signals = graph.apply(
        operators[activation],
        [signals],
        activation === 'gelu' ? { approximate: 'tanh' } : {},
      )
  }
  const outputs = graph.cast(signals, 'double')
  if (classCount > 0) return fromLogits(graph, outputs, layers[layers.length - 1].units, classCount)
  return { amounts: graph.add(graph.multiply(outputs, targetScaling.divisor), targetScaling.offset) }
}
