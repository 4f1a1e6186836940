// The library's functions on a table of edges. graphology loads with the first that needs it.
import { checkKeys, checkParams } from '../../core/check-params.ts'
import { Pacer } from '../../core/pacer.ts'
import type { ParamSchema, ParamValues } from '../../core/params.ts'
import type { Warning } from '../../core/warnings.ts'
import { checkIsTable } from '../../table/table.ts'
import type { Table } from '../../table/table.ts'
import { runSchema } from '../fit-options.ts'
import { groupTable } from './groups.ts'
import { likelyLinks } from './links.ts'
import type { GraphFigures } from './measures.ts'
import {
  communitiesSchema,
  componentsSchema,
  linksSchema,
  measuresSchema,
  orderSchema,
  searchSchema,
} from './options.ts'
import { readGraph } from './read-graph.ts'
import type { Reading } from './read-graph.ts'
import { search, searchOutcome, searchReading } from './search.ts'

type Options<Schema extends ParamSchema> = Partial<ParamValues<Schema>> & { readonly signal?: AbortSignal }

interface Outcome {
  readonly table: Table
  readonly warnings: readonly Warning[]
}

async function open<Schema extends ParamSchema>(
  name: string,
  schema: Schema,
  table: Table,
  options: Options<Schema>,
  readingOf: (params: ParamValues<Schema>) => Reading,
) {
  checkIsTable(table)
  checkKeys(name, options, ['signal', ...Object.keys(schema)])
  const { signal, ...given } = options
  const [params, pacer] = [checkParams(name, schema, given), new Pacer(signal)]
  const graph = await readGraph(table, readingOf(params), pacer)
  return { graph, params, pacer, warnings: graph.warnings }
}

const asGiven = (reading: Reading) => reading

export async function graphMeasures(
  edges: Table,
  options: Options<typeof measuresSchema> = {},
): Promise<Outcome & { readonly figures: GraphFigures }> {
  const { graph, params, pacer } = await open('graphMeasures', measuresSchema, edges, options, asGiven)
  return (await import('./measures.ts')).measure(graph, params, pacer)
}

export async function graphComponents(
  edges: Table,
  options: Options<typeof componentsSchema> = {},
): Promise<Outcome> {
  const { graph, pacer, warnings } = await open('graphComponents', componentsSchema, edges, options, asGiven)
  const groups = await (await import('./components.ts')).componentsOf(graph, pacer)
  return { table: groupTable(graph, 'component', groups), warnings }
}

export async function topologicalOrder(
  edges: Table,
  options: Options<typeof orderSchema> = {},
): Promise<Outcome> {
  const directed = (reading: Reading) => ({ ...reading, directed: true })
  const { graph, pacer, warnings } = await open('topologicalOrder', orderSchema, edges, options, directed)
  const { table } = await (await import('./order.ts')).orderOf(graph, pacer)
  return { table, warnings }
}

export async function searchGraph(
  edges: Table,
  options: Options<typeof searchSchema> = {},
): Promise<Outcome & { readonly path: string[]; readonly distance: number | null }> {
  const { graph, params, pacer, warnings } = await open(
    'searchGraph',
    searchSchema,
    edges,
    options,
    searchReading,
  )
  return { ...searchOutcome(graph, await search(graph, params, pacer)), warnings }
}

const seededSchema = { ...communitiesSchema, seed: runSchema.seed }

export async function findCommunities(
  edges: Table,
  options: Options<typeof seededSchema> = {},
): Promise<Outcome & { readonly modularity: number }> {
  const { graph, params, pacer, warnings } = await open(
    'findCommunities',
    seededSchema,
    edges,
    options,
    asGiven,
  )
  const { groups, modularity } = await (await import('./communities.ts')).communitiesOf(graph, params, pacer)
  return { table: groupTable(graph, 'community', groups), modularity, warnings }
}

export async function linkScores(edges: Table, options: Options<typeof linksSchema> = {}): Promise<Outcome> {
  const { graph, params, pacer, warnings } = await open('linkScores', linksSchema, edges, options, asGiven)
  return { table: (await likelyLinks(graph, params, pacer)).table, warnings }
}
