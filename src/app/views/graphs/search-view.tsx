// A search, replayed a visit at a time.
import type { Pair } from '../../../charts/graph/geometry.ts'
import { Legend } from '../../../charts/legend.tsx'
import { classColour } from '../../../charts/palette.ts'
import { formatCount, formatNumber } from '../../../core/words.ts'
import type { Lead } from '../../../ml/graphs/search.ts'
import type { GraphPicture, SearchTrace } from '../../../notebook/pictures/graphs/shapes.ts'
import { ReplayBar, useReplay } from '../replay.tsx'
import { useParams } from '../cluster-panes.tsx'
import type { ViewProps } from '../view-props.ts'
import { GraphPanes } from './graph-panes.tsx'

const STATES = { kind: 'classes', name: '', labels: ['Visited', 'Waiting', 'On the path'] } as const
const MOST_LISTED = 50

const pairsOf = (leads: readonly Lead[]) =>
  leads.filter(({ parent }) => parent >= 0).map(({ parent, node }): Pair => [parent, node])

function waitingAfter({ leads }: SearchTrace, visits: SearchTrace['visits']): Lead[] {
  const { place } = visits.at(-1)!
  const latest = new Map(leads.filter(({ found }) => found <= place).map((lead) => [lead.node, lead]))
  for (const { node } of visits) latest.delete(node)
  return [...latest.values()].sort((a, b) => a.rank - b.rank || a.turn - b.turn)
}

export function SearchView({ picture, cellId, trace }: ViewProps<GraphPicture> & { trace: SearchTrace }) {
  const { graph, finding, caption } = picture
  const [, setParams] = useParams(cellId)
  const story = `${finding} ${caption}`
  const replay = useReplay(trace.visits.length, { story, autoplays: true, frameMs: 300, longestMs: 6000 })
  const visits = trace.visits.slice(0, replay.frame + 1)
  const current = visits.at(-1)!
  const waiting = waitingAfter(trace, visits)
  const path = visits.length === trace.visits.length ? trace.path : []
  const colours = graph.names.map(() => classColour(-1))
  for (const [state, leads] of [visits, waiting, path].entries())
    for (const { node } of leads) colours[node] = classColour(state)
  const emphasis = {
    colours,
    traces: { lead: pairsOf(waiting), tree: pairsOf(visits), way: pairsOf(path) },
    ringed: [current.node, visits[0].node, ...(trace.goal === undefined ? [] : [trace.goal])],
    named: [...path, ...waiting].map(({ node }) => node),
  }
  const rowsOf = (leads: readonly Lead[], estimates: boolean) =>
    leads.slice(0, MOST_LISTED).map(({ node, distance, rank }) => ({
      label: graph.names[node],
      figure: formatNumber(distance) + (estimates ? ` + ${formatNumber(rank - distance)}` : ''),
      nodes: [node],
    }))
  const hasEnded = path.length > 0 || (waiting.length === 0 && visits.length === trace.visits.length)
  const listing = hasEnded
    ? {
        headings: [path.length > 0 ? 'Path' : 'Visited', 'Distance'] as const,
        rows: rowsOf(path.length > 0 ? path : visits, false),
      }
    : { ...picture.listing, rows: rowsOf(waiting, trace.estimates) }
  return (
    <>
      <div className="view-bar">
        <Legend colouring={STATES} />
      </div>
      <GraphPanes
        {...{ graph, emphasis, listing }}
        onPick={(node, isStart) => setParams({ [isStart ? 'start' : 'goal']: graph.names[node] })}
      />
      <figcaption>
        <strong>{finding}</strong> <span className="muted">{caption}</span>
      </figcaption>
      <ReplayBar
        {...{ cellId, replay }}
        label={`visit ${formatCount(current.place)} of ${formatCount(trace.visitCount)}`}
      />
    </>
  )
}
