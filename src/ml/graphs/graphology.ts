// What graphology does for us. It is given the nodes' numbers as keys, since it keeps its results in plain objects.
import Graphology from 'graphology'
import louvain from 'graphology-communities-louvain'
import { connectedComponents } from 'graphology-components'
import { topologicalGenerations } from 'graphology-dag'
import pagerank from 'graphology-metrics/centrality/pagerank.js'
import modularity from 'graphology-metrics/graph/modularity.js'
import type { Pacer } from '../../core/pacer.ts'
import type { Random } from '../../core/random.ts'
import { highestOf } from './graph.ts'
import type { Graph } from './graph.ts'

const ITEMS_PER_PAUSE = 512
/** Enough for the highest damping that is allowed. */
const PAGERANK = { tolerance: 1e-13, maxIterations: 5000 }

export async function inGraphology({ names, from, to, strengths, isDirected }: Graph, pacer: Pacer) {
  const graph = new Graphology({ type: isDirected ? 'directed' : 'undirected' })
  for (let node = 0; node < names.length; node++) {
    graph.addNode(node)
    if (node % ITEMS_PER_PAUSE === 0) await pacer.checkpoint()
  }
  // Its Louvain takes gains below a fixed size for ties, whatever the unit of the weights.
  const unit = highestOf(strengths)
  for (let edge = 0; edge < from.length; edge++) {
    graph.addEdgeWithKey(edge, from[edge], to[edge], { weight: strengths[edge] / unit })
    if (edge % ITEMS_PER_PAUSE === 0) await pacer.checkpoint()
  }
  const byNode = (values: Record<string, number>) => names.map((_, node) => values[node])
  function labelled(groups: string[][]): Int32Array {
    const labels = new Int32Array(names.length)
    groups.forEach((keys, label) => keys.forEach((key) => (labels[Number(key)] = label)))
    return labels
  }
  return {
    pageRank: (alpha: number) =>
      Float64Array.from(byNode(pagerank(graph, { ...PAGERANK, alpha, getEdgeWeight: 'weight' }))),
    /** Whatever the direction of the edges. */
    components: () => labelled(connectedComponents(graph)),
    /** For a graph without a cycle. */
    layers: () => labelled(topologicalGenerations(graph)),
    louvain: (resolution: number, random: Random) =>
      Int32Array.from(byNode(louvain(graph, { resolution, rng: () => random.uniform() }))),
    modularity: (labels: Int32Array, resolution = 1) =>
      modularity(graph, { resolution, getNodeCommunity: (key) => labels[Number(key)] }),
  }
}
