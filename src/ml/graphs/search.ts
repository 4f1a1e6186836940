// Four searches as one: they differ only in which of the waiting nodes is visited next.
import Heap from 'mnemonist/heap.js'
import type { Pacer } from '../../core/pacer.ts'
import type { ParamValues } from '../../core/params.ts'
import { numberColumn } from '../../table/column.ts'
import { Table } from '../../table/table.ts'
import { distancesFrom } from './distances.ts'
import { nodeColumn, nodeNamed } from './graph.ts'
import type { Graph } from './graph.ts'
import { boundsTo } from './landmarks.ts'
import type { searchSchema } from './options.ts'
import type { Reading } from './read-graph.ts'

const VISITS_PER_PAUSE = 256

type SearchParams = ParamValues<typeof searchSchema>

/** A way to a node, which waits its turn. A later one to the same node takes its place. */
export interface Lead {
  readonly node: number
  /** −1 for the start. */
  readonly parent: number
  readonly distance: number
  /** The lowest is visited next, and of equals the one with the lowest `turn`. */
  readonly rank: number
  readonly turn: number
  /** How many nodes had been visited when it was found. */
  readonly found: number
}

export interface Search {
  readonly goal?: number
  readonly leads: readonly Lead[]
  /** The leads that were followed, in order. */
  readonly visits: readonly Lead[]
  /** Those from the start to the goal. Empty without a goal, or without a way to it. */
  readonly path: readonly Lead[]
}

export function usesLengths({ method }: SearchParams): boolean {
  return method === 'dijkstra' || method === 'astar'
}

export function searchReading(params: SearchParams): Reading {
  return {
    ...params,
    weight: usesLengths(params) ? params.weight : null,
    weightIs: 'length',
    allowsZero: true,
  }
}

function goalOf(graph: Graph, start: number, { goal, method }: SearchParams): number | undefined {
  if (goal !== '') return nodeNamed(graph, goal)
  if (method !== 'astar') return undefined
  return distancesFrom({ ...graph, isWeighted: false }, graph.outward, start).order.at(-1)
}

export async function search(graph: Graph, params: SearchParams, pacer: Pacer): Promise<Search> {
  const { starts, nodes, edges } = graph.outward
  const start = params.start === '' ? 0 : nodeNamed(graph, params.start)
  const goal = goalOf(graph, start, params)
  const bounds = params.method === 'astar' ? await boundsTo(graph, goal!, params.landmarks, pacer) : undefined
  const isDeep = params.method === 'dfs'
  const [leads, visits]: Lead[][] = [[], []]
  const best = Array.from<Lead | undefined>({ length: graph.names.length })
  const isVisited = new Uint8Array(best.length)
  const waiting = new Heap<Lead>((a, b) => a.rank - b.rank || a.turn - b.turn)
  function add(node: number, parent: number, distance: number): void {
    const rank = isDeep ? -visits.length : distance + (bounds?.[node] ?? 0)
    // Of equal promise, A* does best to follow the newest lead.
    const lead = {
      node,
      parent,
      distance,
      rank,
      turn: bounds ? -leads.length : leads.length,
      found: visits.length,
    }
    best[node] = lead
    leads.push(lead)
    waiting.push(lead)
  }
  add(start, -1, 0)
  while (waiting.size > 0) {
    const lead = waiting.pop()!
    if (lead !== best[lead.node]) continue
    visits.push(lead)
    isVisited[lead.node] = 1
    if (lead.node === goal) break
    for (let arc = starts[lead.node]; arc < starts[lead.node + 1]; arc++) {
      const [node, distance] = [nodes[arc], lead.distance + graph.lengths[edges[arc]]]
      if (isVisited[node] || bounds?.[node] === Infinity) continue
      if (isDeep || distance < (best[node]?.distance ?? Infinity)) add(node, lead.node, distance)
    }
    if (visits.length % VISITS_PER_PAUSE === 0) await pacer.checkpoint()
  }
  const path: Lead[] = []
  for (let lead = best[goal ?? -1]; lead; lead = best[lead.parent]) path.push(lead)
  return { goal, leads, visits, path: path.reverse() }
}

export function searchOutcome(graph: Graph, { visits, path }: Search) {
  const places = new Map(path.map(({ node }, place) => [node, place + 1]))
  const of = (field: keyof Lead) => Float64Array.from(visits, (visit) => visit[field])
  const table = new Table([
    nodeColumn(graph, 'node', of('node')),
    numberColumn(
      'visit',
      of('node').map((_, place) => place + 1),
    ),
    numberColumn('distance', of('distance')),
    nodeColumn(graph, 'parent', of('parent')),
    numberColumn(
      'path',
      of('node').map((node) => places.get(node) ?? NaN),
    ),
  ])
  return { table, path: path.map(({ node }) => graph.names[node]), distance: path.at(-1)?.distance ?? null }
}
