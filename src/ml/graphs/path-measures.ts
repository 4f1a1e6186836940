// All that needs the shortest paths between every two nodes, in one sweep that can be stopped.
import type { Pacer } from '../../core/pacer.ts'
import { distancesFrom } from './distances.ts'
import type { Graph } from './graph.ts'

/** Paths whose lengths differ only by rounding, as 0.1 + 0.2 and 0.3 do, are equally short. */
const SLACK = 1 + 1e-12

export type OnProgress = (share: number) => Promise<void>

export async function pathMeasures(graph: Graph, pacer: Pacer, onProgress?: OnProgress) {
  const { length: count } = graph.names
  const { starts, nodes, edges } = graph.inward
  const zeros = () => new Float64Array(count)
  const [betweenness, harmonic, farness, reachedBy] = [zeros(), zeros(), zeros(), zeros()]
  const [distances, paths, dependence, places] = [zeros(), zeros(), zeros(), zeros()]
  const endsShortestPath = (arc: number, node: number) =>
    distances[nodes[arc]] + graph.lengths[edges[arc]] <= distances[node] * SLACK &&
    places[nodes[arc]] < places[node]
  let diameter = 0
  for (let start = 0; start < count; start++) {
    const { order } = distancesFrom(graph, graph.outward, start, distances)
    order.forEach((node, place) => (places[node] = place))
    for (const node of order) {
      paths[node] = Number(node === start)
      dependence[node] = 0
      for (let arc = starts[node]; arc < starts[node + 1]; arc++)
        if (endsShortestPath(arc, node)) paths[node] += paths[nodes[arc]]
    }
    // Brandes: each node hands its share of the paths back to the nodes before it.
    for (let place = order.length - 1; place > 0; place--) {
      const node = order[place]
      const share = (1 + dependence[node]) / paths[node]
      for (let arc = starts[node]; arc < starts[node + 1]; arc++)
        if (endsShortestPath(arc, node)) dependence[nodes[arc]] += paths[nodes[arc]] * share
      betweenness[node] += dependence[node]
      harmonic[node] += 1 / distances[node]
      farness[node] += distances[node]
      reachedBy[node]++
    }
    diameter = Math.max(diameter, distances[order.at(-1)!])
    if (pacer.sliceIsOver) await onProgress?.(start / count)
    await pacer.checkpoint()
  }
  const pairs = Math.max((count - 1) * (count - 2), 1)
  const columns = {
    betweenness: betweenness.map((sum) => sum / pairs),
    closeness: reachedBy.map((reach, node) => reach && (reach / farness[node]) * (reach / (count - 1))),
    harmonic,
  }
  return { columns, diameter }
}
