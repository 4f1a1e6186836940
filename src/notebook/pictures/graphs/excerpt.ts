// As much of a graph as a live layout can move.
import { largest } from '../../../core/largest.ts'
import { formatCount, plural } from '../../../core/words.ts'
import { highestOf } from '../../../ml/graphs/graph.ts'
import type { Graph } from '../../../ml/graphs/graph.ts'

const [MOST_NODES, MOST_EDGES] = [1500, 6000]

/** Every node keeps an edge if it can, and the rest are spread over the table. */
function thinned({ from, to }: Graph, edges: readonly number[]): readonly number[] {
  if (edges.length <= MOST_EDGES) return edges
  const touched = new Set<number>()
  const stride = Math.ceil(edges.length / (MOST_EDGES - MOST_NODES))
  return edges.filter((edge, place) => {
    const before = touched.size
    return touched.add(from[edge]).add(to[edge]).size > before || place % stride === 0
  })
}

function hashOf(...lists: Int32Array[]): number {
  let hash = 0
  for (const list of lists) for (const value of list) hash = (Math.imul(hash, 65_599) + value + 1) | 0
  return hash
}

/** Keeps the nodes that are `wanted`, and then those of the highest degree. */
export function excerptOf(graph: Graph, degrees: Float64Array, wanted: readonly number[] = []) {
  const kept = new Set([...wanted, ...largest(degrees, MOST_NODES)])
  const nodes = Int32Array.from([...kept].slice(0, MOST_NODES)).sort()
  const places = new Int32Array(degrees.length).fill(-1)
  nodes.forEach((node, place) => (places[node] = place))
  const among: number[] = []
  graph.from.forEach((tail, edge) => places[tail] >= 0 && places[graph.to[edge]] >= 0 && among.push(edge))
  const edges = thinned(graph, among)
  const [from, to] = [graph.from, graph.to].map((ends) =>
    Int32Array.from(edges, (edge) => places[ends[edge]]),
  )
  const strongest = highestOf(graph.strengths.filter(Number.isFinite))
  const widthOf = (edge: number) => (graph.isWeighted ? Math.min(graph.strengths[edge] / strongest, 1) : 0)
  const isWhole = nodes.length === degrees.length && edges.length === graph.from.length
  return {
    nodes,
    edges,
    /** Each of the graph's nodes among those drawn, or −1. */
    places,
    drawn: {
      key: `${nodes.length} ${hashOf(from, to)}`,
      names: Array.from(nodes, (node) => graph.names[node]),
      isDirected: graph.isDirected,
      from,
      to,
      widths: Float64Array.from(edges, widthOf),
    },
    note: isWhole
      ? ''
      : ` Drawn: ${formatCount(nodes.length)} of ${plural(degrees.length, 'node')}, and ${formatCount(edges.length)} of ${plural(graph.from.length, 'edge')}.`,
  }
}

export type Excerpt = ReturnType<typeof excerptOf>
