import type { Pair } from '../../../charts/graph/geometry.ts'
import { Legend } from '../../../charts/legend.tsx'
import { Paints, paintsOfRows } from '../../../charts/palette.ts'
import type { GraphPicture } from '../../../notebook/pictures/graphs/shapes.ts'
import { ViewChoices } from '../parts.tsx'
import type { ViewProps } from '../view-props.ts'
import { GraphPanes } from './graph-panes.tsx'
import { SearchView } from './search-view.tsx'

export default function GraphView(props: ViewProps<GraphPicture>) {
  const { graph, listing, figures, trace, finding, caption } = props.picture
  if (trace) return <SearchView {...props} trace={trace} />
  const { colouring, proposed } = graph
  const paints = new Paints(colouring)
  const pairs = Array.from(proposed?.from ?? [], (from, at): Pair => [from, proposed!.to[at], true])
  const emphasis = {
    colours: Array.from(paintsOfRows(colouring) ?? [], (paint) => paints.colourOf(paint)),
    traces: { proposed: pairs },
    ringed: [],
    named: pairs.flatMap(([from, to]) => [from, to]),
  }
  return (
    <>
      {colouring?.kind === 'amounts' && (
        <div className="view-bar">
          <ViewChoices {...props} />
          <Legend colouring={colouring} />
        </div>
      )}
      <GraphPanes {...{ graph, emphasis, listing }} />
      {figures && (
        <dl className="graph-figures">
          {figures.map(({ label, value, help }) => (
            <div key={label} title={help}>
              <dt>{label}</dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
      )}
      <figcaption>
        <strong>{finding}</strong> <span className="muted">{caption}</span>
      </figcaption>
    </>
  )
}
