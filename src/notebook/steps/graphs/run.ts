import { edgeColumnsIn } from '../../../core/edge-columns.ts'
import { Pacer } from '../../../core/pacer.ts'
import type { Warning } from '../../../core/warnings.ts'
import { formatCount, formatNumber, formatScore, plural, quote } from '../../../core/words.ts'
import { communitiesOf } from '../../../ml/graphs/communities.ts'
import { componentsOf } from '../../../ml/graphs/components.ts'
import { highestOf } from '../../../ml/graphs/graph.ts'
import type { Graph } from '../../../ml/graphs/graph.ts'
import { groupTable } from '../../../ml/graphs/groups.ts'
import type { Groups } from '../../../ml/graphs/groups.ts'
import { likelyLinks } from '../../../ml/graphs/links.ts'
import type { Link } from '../../../ml/graphs/links.ts'
import { measure } from '../../../ml/graphs/measures.ts'
import type { GraphFigures } from '../../../ml/graphs/measures.ts'
import type * as schemas from '../../../ml/graphs/options.ts'
import { orderOf } from '../../../ml/graphs/order.ts'
import { readGraph } from '../../../ml/graphs/read-graph.ts'
import type { Reading } from '../../../ml/graphs/read-graph.ts'
import { search, searchOutcome, searchReading, usesLengths } from '../../../ml/graphs/search.ts'
import type { Search } from '../../../ml/graphs/search.ts'
import type { Table } from '../../../table/table.ts'
import type { StepContext, StepResult } from '../../step.ts'

const REPORTED = 20

export interface GraphDetails {
  readonly measures: { readonly measures: Table; readonly figures: GraphFigures }
  readonly groups: { readonly name: 'Community' | 'Component'; readonly groups: Groups }
  readonly order: { readonly order: Int32Array; readonly layers: Int32Array }
  readonly search: Search & { readonly method: (typeof schemas.searchSchema)['method']['default'] }
  readonly links: { readonly links: readonly Link[]; readonly score: 'adamicAdar' | 'commonNeighbours' }
}

export type GraphDetail = {
  [Kind in keyof GraphDetails]: GraphDetails[Kind] & { readonly kind: Kind; readonly graph: Graph }
}[keyof GraphDetails]

type Context<Name extends keyof typeof schemas> = StepContext<(typeof schemas)[Name]>
type Result = Promise<StepResult<GraphDetail>>

async function open({ inputs, signal }: Pick<StepContext, 'inputs' | 'signal'>, reading: Reading) {
  const pacer = new Pacer(signal)
  const graph = await readGraph(inputs.table(), reading, pacer)
  return { graph, pacer, warnings: graph.warnings }
}

export async function runMeasures(context: Context<'measuresSchema'>): Result {
  const { graph, pacer } = await open(context, context.params)
  const { table, figures, warnings } = await measure(graph, context.params, pacer, (progress) =>
    context.report({ progress, label: 'shortest paths' }),
  )
  return {
    outputs: { table },
    summary: figures,
    headline: `${plural(figures.nodes, 'node')} and ${plural(figures.edges, 'edge')}`,
    warnings,
    detail: { kind: 'measures', graph, measures: table, figures },
  }
}

export async function runCommunities(context: Context<'communitiesSchema'>): Result {
  const { graph, pacer, warnings } = await open(context, context.params)
  const { groups, modularity } = await communitiesOf(graph, { ...context.params, seed: context.seed }, pacer)
  return {
    outputs: { table: groupTable(graph, 'community', groups) },
    summary: { communities: groups.sizes.length, modularity, sizes: groups.sizes.slice(0, REPORTED) },
    headline: `${plural(groups.sizes.length, 'community', 'communities')}, with a modularity of ${formatScore(modularity)}`,
    warnings,
    detail: { kind: 'groups', graph, name: 'Community', groups },
  }
}

export async function runComponents(context: Context<'componentsSchema'>): Result {
  const { graph, pacer, warnings } = await open(context, context.params)
  const groups = await componentsOf(graph, pacer)
  const { sizes } = groups
  const [parts, all] = [
    plural(sizes.length, graph.isDirected ? 'strong component' : 'component'),
    graph.names.length,
  ]
  return {
    outputs: { table: groupTable(graph, 'component', groups) },
    summary: { components: sizes.length, sizes: sizes.slice(0, REPORTED) },
    headline:
      sizes.length === 1
        ? `${parts}, which holds all ${plural(all, 'node')}`
        : `${parts}; the largest holds ${formatCount(sizes[0])} of ${plural(all, 'node')}`,
    warnings,
    detail: { kind: 'groups', graph, name: 'Component', groups },
  }
}

export async function runOrder(context: Context<'orderSchema'>): Result {
  const { graph, pacer, warnings } = await open(context, { ...context.params, directed: true })
  const { table, order, layers } = await orderOf(graph, pacer)
  const depth = highestOf(layers) + 1
  return {
    outputs: { table },
    summary: { layers: depth, first: Array.from(order.subarray(0, REPORTED), (node) => graph.names[node]) },
    headline: `${plural(order.length, 'node')} in ${plural(depth, 'layer')}`,
    warnings,
    detail: { kind: 'order', graph, order, layers },
  }
}

function unusedLengths({ params, inputs }: Context<'searchSchema'>): Warning[] {
  const numbers = inputs.table().columns.filter(({ type }) => type === 'number')
  const { weight } = edgeColumnsIn(numbers.map(({ name }) => name))
  if (!usesLengths(params) || params.weight !== null || weight === undefined) return []
  const remedy = { label: `Use ${quote(weight)}`, params: { weight } }
  return [{ code: 'unused-lengths', message: 'Every edge is taken to have a length of 1.', remedy }]
}

export async function runSearch(context: Context<'searchSchema'>): Result {
  const { params } = context
  const { graph, pacer, warnings } = await open(context, searchReading(params))
  const found = await search(graph, params, pacer)
  const { table, path, distance } = searchOutcome(graph, found)
  const [start, goal] = [found.visits[0].node, found.goal ?? -1].map((node) => graph.names[node])
  const visited = `${formatCount(table.rowCount)} of ${plural(graph.names.length, 'node')}`
  const length = graph.isWeighted && distance !== null ? ` and length ${formatNumber(distance)}` : ''
  const way = distance === null ? 'No path' : `A path of ${plural(path.length - 1, 'edge')}${length}`
  return {
    outputs: { table },
    summary: { visited: table.rowCount, path, distance },
    headline:
      found.goal === undefined
        ? `${visited} can be reached from ${quote(start)}`
        : `${way} from ${quote(start)} to ${quote(goal)}, after visiting ${visited}`,
    warnings: [...warnings, ...unusedLengths(context)],
    detail: { kind: 'search', graph, method: params.method, ...found },
  }
}

export async function runLinks(context: Context<'linksSchema'>): Result {
  const { graph, pacer, warnings } = await open(context, context.params)
  const { table, links, candidates } = await likelyLinks(graph, context.params, pacer)
  const top = links
    .slice(0, REPORTED)
    .map((link) => ({ ...link, source: graph.names[link.source], target: graph.names[link.target] }))
  return {
    outputs: { table },
    summary: { candidates, top },
    headline:
      top.length === 0
        ? 'No pair without an edge shares a neighbour'
        : `The likeliest link joins ${quote(top[0].source)} and ${quote(top[0].target)}, which share ${plural(top[0].commonNeighbours, 'neighbour')}`,
    warnings,
    detail: { kind: 'links', graph, links, score: context.params.score },
  }
}
