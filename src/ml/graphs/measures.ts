// How central each node is, and figures for the whole graph.
import type { Pacer } from '../../core/pacer.ts'
import type { ParamValues } from '../../core/params.ts'
import { sumOf } from '../../core/vectors.ts'
import type { Warning } from '../../core/warnings.ts'
import { numberColumn } from '../../table/column.ts'
import { Table } from '../../table/table.ts'
import { strongComponents } from './components.ts'
import { degreeIn, degreesOf, highestOf, nodeColumn } from './graph.ts'
import type { Graph } from './graph.ts'
import { inGraphology } from './graphology.ts'
import { assortativityOf, clusteringOf } from './mixing.ts'
import type { measuresSchema } from './options.ts'
import { pathMeasures } from './path-measures.ts'
import type { OnProgress } from './path-measures.ts'
import { walkMeasures } from './walk-measures.ts'

/** Nodes times edges. */
const MOST_UNASKED_WORK = 1e8

const pathsLeftOut: Warning = {
  code: 'paths-left-out',
  message:
    'The graph is large, so betweenness, closeness, harmonic centrality and the diameter are left out.',
  remedy: { label: 'Measure them anyway', params: { paths: true } },
}

export type GraphFigures = {
  readonly nodes: number
  readonly edges: number
  /** Whatever the direction of the edges. */
  readonly components: number
  readonly density: number
  /** The longest shortest path between nodes that have one. Null if paths were not measured. */
  readonly diameter: number | null
  /** The mean over the nodes. */
  readonly clustering: number
  /** Null if the degrees do not vary. */
  readonly assortativity: number | null
  /** The one that Katz centrality used. */
  readonly attenuation: number
}

function degreeColumns(graph: Graph): Record<string, Float64Array> {
  const degree = degreesOf(graph)
  const strength = new Float64Array(degree.length)
  for (const ends of [graph.from, graph.to])
    ends.forEach((node, edge) => (strength[node] += graph.strengths[edge]))
  return {
    degree,
    ...(graph.isDirected && {
      inDegree: degree.map((_, node) => degreeIn(graph.inward, node)),
      outDegree: degree.map((_, node) => degreeIn(graph.outward, node)),
    }),
    ...(graph.isWeighted && { strength }),
  }
}

export async function measure(
  graph: Graph,
  { damping, attenuation, paths }: ParamValues<typeof measuresSchema>,
  pacer: Pacer,
  onProgress?: OnProgress,
) {
  const [nodes, edges] = [graph.names.length, graph.from.length]
  const hasCycle = !graph.isDirected || strongComponents(graph).sizes[0] > 1
  const walks = await walkMeasures(graph, attenuation, hasCycle, pacer)
  const wantsPaths = paths === 'auto' ? nodes * edges <= MOST_UNASKED_WORK : paths
  const found = wantsPaths ? await pathMeasures(graph, pacer, onProgress) : undefined
  const clustering = await clusteringOf(graph, pacer)
  const { pageRank, components } = await inGraphology(graph, pacer)
  const columns = {
    ...degreeColumns(graph),
    pageRank: pageRank(damping),
    ...found?.columns,
    ...walks.columns,
    clustering,
  }
  await pacer.checkpoint()
  const figures: GraphFigures = {
    nodes,
    edges,
    components: highestOf(components()) + 1,
    density: graph.outward.nodes.length / (nodes * (nodes - 1)),
    diameter: found?.diameter ?? null,
    clustering: sumOf(clustering) / nodes,
    assortativity: assortativityOf(graph),
    attenuation: walks.attenuation,
  }
  const measures = Object.entries(columns).map(([name, values]) => numberColumn(name, values))
  return {
    table: new Table([nodeColumn(graph, 'node'), ...measures]),
    figures,
    warnings: [...graph.warnings, ...walks.warnings, ...(paths === 'auto' && !found ? [pathsLeftOut] : [])],
  }
}
