// Who is joined to whom: friends of friends, and hubs to hubs.
import type { Pacer } from '../../core/pacer.ts'
import { pearson } from '../../table/correlation.ts'
import { degreeIn } from './graph.ts'
import type { Graph } from './graph.ts'

const ITEMS_PER_PAUSE = 64

/** Fagiolo's coefficient, which for edges that lead both ways is the usual one. */
export async function clusteringOf(
  { names, from, to, isDirected }: Graph,
  pacer: Pacer,
): Promise<Float64Array> {
  // In how many directions, 1 or 2, each node is joined to each of its neighbours.
  const ties = names.map(() => new Map<number, number>())
  for (let edge = 0; edge < from.length; edge++) {
    const ways = isDirected && !ties[from[edge]].has(to[edge]) ? 1 : 2
    ties[from[edge]].set(to[edge], ways)
    ties[to[edge]].set(from[edge], ways)
    if (edge % ITEMS_PER_PAUSE === 0) await pacer.checkpoint()
  }
  const coefficients = new Float64Array(names.length)
  let looked = 0
  for (const [node, own] of ties.entries()) {
    let [closed, degree, squares] = [0, 0, 0]
    for (const [other, ways] of own) {
      const [fewer, more] = own.size < ties[other].size ? [own, ties[other]] : [ties[other], own]
      for (const [third, thirdWays] of fewer) closed += ways * thirdWays * (more.get(third) ?? 0)
      degree += ways
      squares += ways * ways
      if (++looked % ITEMS_PER_PAUSE === 0) await pacer.checkpoint()
    }
    coefficients[node] = closed && closed / (2 * (degree * degree - squares))
  }
  return coefficients
}

/** The correlation of the degrees at the two ends of an edge: out of one, and into the other. Null if either never varies. */
export function assortativityOf({ names, outward, inward }: Graph): number | null {
  const tails = new Float64Array(outward.nodes.length)
  names.forEach((_, node) =>
    tails.fill(degreeIn(outward, node), outward.starts[node], outward.starts[node + 1]),
  )
  const heads = Float64Array.from(outward.nodes, (node) => degreeIn(inward, node))
  const correlation = pearson(tails, heads)
  return Number.isNaN(correlation) ? null : correlation
}
