// Models that project rows, or compare them with stored points.
import { dot } from '../../core/vectors.ts'
import type { KMeansState } from '../../ml/cluster/centres.ts'
import type { Projection } from '../../ml/decompose/projection.ts'
import type { Exporter } from './answers.ts'
import { doubles } from './graph.ts'
import type { Graph, Value } from './graph.ts'
import { inFrame } from './preparation.ts'

/** A column for each point. Rows and points should be centred, or the subtraction loses digits. */
export function squaredDistances(graph: Graph, rows: Value, points: readonly Float64Array[]): Value {
  const lengths = graph.add(
    graph.sum(graph.multiply(rows, rows)),
    doubles(points.map((point) => dot(point, point))),
  )
  return graph.apply('Max', [graph.subtract(lengths, graph.multiply(graph.project(rows, points), 2)), 0])
}

export const nearestCentre: Exporter<KMeansState> = (graph, features, { frame, centres }) => {
  const squares = squaredDistances(graph, inFrame(graph, features, frame), centres)
  return {
    clusters: graph.apply('ArgMin', [squares], { axis: 1, keepdims: 0 }),
    components: { value: graph.divide(graph.apply('Sqrt', [squares]), frame.scale), width: centres.length },
  }
}

export const projection: Exporter<Projection> = (graph, features, { frame, directions, divisors }) => {
  // onnxruntime rounds a lone factor after a product to float32, so the divisors go into the weights.
  const weights = directions.map((direction, at) =>
    direction.map((item) => (divisors[at] > 0 ? item / divisors[at] : 0)),
  )
  const value = graph.project(graph.subtract(features, doubles(frame.offsets)), weights)
  return { components: { value, width: directions.length } }
}
