import type { Pacer } from '../../core/pacer.ts'
import { distancesFrom } from './distances.ts'
import { highestOf } from './graph.ts'
import type { Graph } from './graph.ts'

/**
 * For each node, a length that its way to the goal is sure to have, or infinity if it is sure to have none. An edge
 * table has no coordinates, so the bounds come from the triangle inequality with a few far-apart nodes.
 */
export async function boundsTo(
  graph: Graph,
  goal: number,
  count: number,
  pacer: Pacer,
): Promise<Float64Array> {
  const bounds = new Float64Array(graph.names.length)
  // Landmarks in other components would say nothing.
  const gaps = distancesFrom(graph, graph.inward, goal).distances.map((gap) => (gap < Infinity ? gap : -1))
  for (let made = 0; made < count; made++) {
    const landmark = gaps.indexOf(highestOf(gaps))
    const from = distancesFrom(graph, graph.outward, landmark).distances
    await pacer.checkpoint()
    const to = graph.isDirected ? distancesFrom(graph, graph.inward, landmark).distances : from
    for (let node = 0; node < bounds.length; node++) {
      // Two infinite distances give NaN, and say nothing.
      bounds[node] = Math.max(bounds[node], from[goal] - from[node] || 0, to[node] - to[goal] || 0)
      gaps[node] = Math.min(gaps[node], from[node], to[node])
    }
    await pacer.checkpoint()
  }
  return bounds
}
