import { formatCount, formatNumber } from '../../../core/words.ts'
import type { Lead } from '../../../ml/graphs/search.ts'
import type { GraphDetails } from '../../steps/graphs/run.ts'
import type { Parts, Subject } from './parts.ts'

const MOST_LABELLED_EDGES = 40

const WORDS = {
  bfs: ['Queue', 'Edges', 'The node that has waited longest is visited next.'],
  dfs: ['Stack', 'Depth', 'The newest nodes are visited first, so a path may be far from the shortest.'],
  dijkstra: ['Waiting', 'Distance', 'The waiting node nearest the start is visited next.'],
  astar: ['Waiting', 'Distance + estimate', 'The node whose whole way looks shortest is visited next.'],
} as const

export function searchParts(
  { method, goal, leads, visits, path }: GraphDetails['search'],
  subject: Subject,
): Parts {
  const wanted = [visits[0], ...path.slice(-1), ...path, ...visits].map(({ node }) => node)
  const excerpt = subject.excerpt(wanted)
  const { places, edges } = excerpt
  const { isWeighted, lengths } = subject.graph
  const showsLengths = isWeighted && edges.length <= MOST_LABELLED_EDGES
  const drawn = <Item extends Lead>(all: readonly Item[]) =>
    all
      .filter(({ node }) => places[node] >= 0)
      .map((lead) => ({ ...lead, node: places[lead.node], parent: places[lead.parent] ?? -1 }))
  const shown = drawn(visits.map((visit, at) => ({ ...visit, place: at + 1 })))
  const visitOf = new Map(shown.map((visit) => [visit.node, visit]))
  const [waiting, figure, rule] = WORDS[method]
  return {
    excerpt,
    caption: `${rule} Click a node to make it the goal, or with Shift the start.`,
    marks: {
      widths: new Float64Array(edges.length),
      edgeLabels: showsLengths ? edges.map((edge) => formatNumber(lengths[edge], 3)) : undefined,
    },
    factOf(node) {
      const visit = visitOf.get(places[node])
      return visit
        ? `Visit ${formatCount(visit.place)}\nDistance ${formatNumber(visit.distance)}`
        : 'Never visited'
    },
    listing: { headings: [waiting, figure], rows: [] },
    trace: {
      leads: drawn(leads),
      visits: shown,
      visitCount: visits.length,
      path: drawn(path),
      goal: goal === undefined || places[goal] < 0 ? undefined : places[goal],
      estimates: method === 'astar',
    },
  }
}
