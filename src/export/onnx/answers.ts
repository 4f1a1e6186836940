// What each family of models adds to a graph.
import type { Sigmoid } from '../../ml/multiclass/platt.ts'
import { doubles } from './graph.ts'
import type { Graph, Value } from './graph.ts'

export interface Answers {
  /** A column for each class. The highest wins, and a tie goes to the first. */
  readonly merits?: Value
  readonly probabilities?: Value
  /** The classes' decision values, from a model that has no probabilities. */
  readonly scores?: Value
  /** One column: the prediction of a regressor. */
  readonly amounts?: Value
  /** A vector of whole numbers. */
  readonly clusters?: Value
  readonly components?: { readonly value: Value; readonly width: number }
  /** More single columns, under the names that `predict` gives them. */
  readonly extras?: Readonly<Record<string, Value>>
}

export type Exporter<State> = (graph: Graph, features: Value, state: State) => Answers

/** From a score for each class, or with `outputs` of 1 from the log odds of the second. */
export function fromLogits(graph: Graph, logits: Value, outputs: number, classCount: number): Answers {
  if (classCount === 1) {
    const certain = graph.add(graph.zerosLike(graph.sum(logits)), 1)
    return { merits: certain, probabilities: certain }
  }
  const merits = outputs > 1 ? logits : graph.join([graph.zerosLike(logits), logits])
  return { merits, probabilities: graph.apply('Softmax', [merits], { axis: 1 }) }
}

/** Platt's scaling of each machine's decision values. */
export function chancesOf(graph: Graph, decisions: Value, sigmoids: readonly Sigmoid[]): Value {
  const sloped = graph.multiply(decisions, doubles(sigmoids.map(({ a }) => a)))
  const odds = graph.apply('Exp', [graph.add(sloped, doubles(sigmoids.map(({ b }) => b)))])
  return graph.divide(1, graph.add(odds, 1))
}
