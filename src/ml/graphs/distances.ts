import Heap from 'mnemonist/heap.js'
import type { Arcs, Graph } from './graph.ts'

export interface Distances {
  /** The nodes that can be reached, the nearest first. */
  readonly order: readonly number[]
  /** Infinite for the rest. */
  readonly distances: Float64Array
}

/** The lengths of the shortest paths from one node, or with the inward arcs, to it. */
export function distancesFrom(
  { names, lengths, isWeighted }: Graph,
  { starts, nodes, edges }: Arcs,
  start: number,
  distances = new Float64Array(names.length),
): Distances {
  distances.fill(Infinity)[start] = 0
  if (!isWeighted) {
    const queue = [start]
    for (const node of queue)
      for (let arc = starts[node]; arc < starts[node + 1]; arc++)
        if (distances[nodes[arc]] === Infinity) {
          distances[nodes[arc]] = distances[node] + 1
          queue.push(nodes[arc])
        }
    return { order: queue, distances }
  }
  const order: number[] = []
  const waiting = new Heap<{ node: number; distance: number }>((a, b) => a.distance - b.distance)
  waiting.push({ node: start, distance: 0 })
  while (waiting.size > 0) {
    const { node, distance } = waiting.pop()!
    if (distance > distances[node]) continue
    order.push(node)
    for (let arc = starts[node]; arc < starts[node + 1]; arc++) {
      const further = distance + lengths[edges[arc]]
      if (further >= distances[nodes[arc]]) continue
      distances[nodes[arc]] = further
      waiting.push({ node: nodes[arc], distance: further })
    }
  }
  return { order, distances }
}
