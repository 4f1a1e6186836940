// A graph beside a list. Pointing at a row lights its nodes.
import { useState } from 'react'
import { useLayout } from '../../../charts/graph/use-layout.ts'
import { Swatch } from '../../../charts/legend.tsx'
import { classColour } from '../../../charts/palette.ts'
import { Sized } from '../../../charts/sized.tsx'
import type { Listing } from '../../../notebook/pictures/graphs/shapes.ts'
import { addStyles } from '../../lazy-styles.ts'
import { prefersReducedMotion } from '../../reduced-motion.ts'
import css from '../../styles/graphs.css?inline'
import toolsCss from '../../styles/scatter-tools.css?inline'
import { GraphPane } from './graph-pane.tsx'
import type { GraphPaneProps } from './graph-pane.tsx'

addStyles(toolsCss)
addStyles(css)

function LiveGraph(props: GraphPaneProps) {
  const layout = useLayout(props.graph, prefersReducedMotion())
  return (
    <Sized className="pane-scatter">
      {(size) =>
        layout ? (
          <GraphPane {...props} {...{ size, layout }} />
        ) : (
          <p className="muted" data-moving>
            Laying out…
          </p>
        )
      }
    </Sized>
  )
}

export function GraphPanes({
  listing: { headings, rows },
  emphasis,
  ...pane
}: GraphPaneProps & { listing: Listing }) {
  const [pointed, setPointed] = useState<number>()
  const lit = rows[pointed ?? -1]?.nodes
  return (
    <div className="panes">
      <LiveGraph {...pane} emphasis={{ ...emphasis, lit: lit && new Set(lit) }} />
      <div className="graph-list" role="region" tabIndex={0} aria-label={headings.join(' and ')}>
        <table>
          <thead>
            <tr>
              {headings.map((heading) => (
                <th key={heading} scope="col">
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
          <tbody onPointerLeave={() => setPointed(undefined)}>
            {rows.map(({ label, figure, share, paint }, at) => (
              <tr key={at} onPointerEnter={() => setPointed(at)}>
                <th scope="row" className="ellipsis" title={label}>
                  {paint !== undefined && <Swatch colour={classColour(paint)} />}
                  {label}
                </th>
                <td>
                  {figure}
                  {share !== undefined && (
                    <svg width={40} height={8} aria-hidden="true">
                      <rect className="bar" width={Math.max(40 * share, 1)} height={8} rx={2} />
                    </svg>
                  )}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </div>
  )
}
