import { use, useMemo } from 'react'
import { Rings, Spokes } from '../../charts/overlays.tsx'
import { Paints, paintsOfRows } from '../../charts/palette.ts'
import { formatCount, formatNumber } from '../../core/words.ts'
import type { NeighboursPicture } from '../../notebook/pictures/neighbours.ts'
import { addStyles } from '../lazy-styles.ts'
import css from '../styles/neighbours.css?inline'
import { PickedRowContext } from './picked-row.ts'
import { SurfacePanes } from './surface-view.tsx'
import type { ViewProps } from './view-props.ts'

addStyles(css)

function NeighbourList({ picture: { focus, cloud }, setView }: ViewProps<NeighboursPicture>) {
  const paints = useMemo(() => new Paints(cloud.colouring), [cloud])
  const tryRow = use(PickedRowContext)
  const values = paintsOfRows(cloud.colouring)!
  const farthest = focus.neighbours.at(-1)!.distance
  return (
    <div className="pane neighbour-list">
      <p>
        <span className="muted">{focus.title}</span>
        <strong>{focus.verdict}</strong>
      </p>
      <div className="neighbour muted" aria-hidden="true">
        <span>Row</span>
        <span className="ellipsis">{cloud.colouring.name}</span>
        <span>Distance</span>
      </div>
      <ol className="pane-scrolls" aria-label={focus.title}>
        {focus.neighbours.map(({ row, number, answer, distance }, rank) => (
          <li key={rank}>
            <button className="neighbour" onClick={() => (tryRow ? tryRow(row) : setView({ row }))}>
              <span>
                <span className="visually-hidden">Row </span>
                {formatCount(number)}
              </span>
              <span className="ellipsis">{answer}</span>
              <svg height={10} aria-hidden="true">
                <rect
                  width={`${Math.max(100 * (distance / farthest) || 0, 3)}%`}
                  height={10}
                  rx={2}
                  fill={paints.colourOf(values[row])}
                />
              </svg>
              <span>
                <span className="visually-hidden">at distance </span>
                {formatNumber(distance, 3)}
              </span>
            </button>
          </li>
        ))}
        {focus.moreNeighbours > 0 && <li className="muted">and {formatCount(focus.moreNeighbours)} more</li>}
      </ol>
    </div>
  )
}

export default function NeighboursView(props: ViewProps<NeighboursPicture>) {
  const { picture, setView, hint } = props
  const { cloud, focus } = picture
  const rows = focus.neighbours.map(({ row }) => row)
  return (
    <SurfacePanes
      of={props}
      onHover={(row) => hint({ hovered: row ?? null })}
      onPick={(row) => row !== undefined && setView({ row })}
      overlay={(frame) => (
        <g className="neighbourhood">
          {focus.place.every(Number.isFinite) && <Spokes {...{ frame, cloud, rows }} from={focus.place} />}
          <Rings {...{ frame, cloud, rows }} />
          {focus.row !== undefined && (
            <circle className="outline" cx={frame.x(focus.place[0])} cy={frame.y(focus.place[1])} r={7} />
          )}
        </g>
      )}
    >
      <NeighbourList {...props} />
    </SurfacePanes>
  )
}
