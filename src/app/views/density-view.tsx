import { useState } from 'react'
import { DistanceCurve } from '../../charts/distance-curve.tsx'
import { useHiddenRows } from '../../charts/hidden-classes.ts'
import { MISSING_COLOUR } from '../../charts/palette.ts'
import type { PlotFrame } from '../../charts/plot-frame.ts'
import { Sized } from '../../charts/sized.tsx'
import { formatCount } from '../../core/words.ts'
import type { DensityPicture } from '../../notebook/pictures/density.ts'
import { ClusterPanes, useParams } from './cluster-panes.tsx'
import type { ViewProps } from './view-props.ts'

// Among more rows than this, points are too small to be hollow.
const MOST_HOLLOW = 5000

function Hollows({ picture: { cloud, isCore }, frame }: { picture: DensityPicture; frame: PlotFrame }) {
  const isHidden = useHiddenRows(cloud.colouring)
  const dots = Array.from(cloud.colouring.codes, (code, row) =>
    code < 0 || isCore[row] || isHidden?.(row) ? '' : `M${frame.x(cloud.x[row])} ${frame.y(cloud.y[row])}h0`,
  )
  return <path className="hollows" strokeWidth={isCore.length > 1000 ? 2 : 3.4} d={dots.join('')} />
}

function Reach({
  picture: { cloud, reach },
  frame,
  row,
}: {
  picture: DensityPicture
  frame: PlotFrame
  row: number
}) {
  if (!reach || row >= cloud.x.length) return null
  const [cx, cy] = [frame.x(cloud.x[row]), frame.y(cloud.y[row])]
  const [rx, ry] = [frame.x(cloud.x[row] + reach[0]) - cx, cy - frame.y(cloud.y[row] + reach[1])]
  return <ellipse className="reach" {...{ cx, cy, rx, ry }} />
}

function Kinds({ counts }: Pick<DensityPicture, 'counts'>) {
  return (
    <div className="legend row-kinds">
      {(['core', 'border', 'noise'] as const).map((kind) => (
        <span key={kind} className="legend-item">
          <svg className="swatch" width={10} height={10} aria-hidden="true">
            <circle className={kind} cx={5} cy={5} r={4} fill={MISSING_COLOUR} />
          </svg>
          <span>{`${formatCount(counts[kind])} ${kind}`}</span>
        </span>
      ))}
    </div>
  )
}

export default function DensityView(props: ViewProps<DensityPicture>) {
  const { picture, cellId } = props
  const [{ eps }, setParams] = useParams(cellId)
  const [hovered, setHovered] = useState<number>()
  return (
    <ClusterPanes
      of={props}
      onHover={setHovered}
      overlay={(frame) => (
        <>
          {picture.isCore.length <= MOST_HOLLOW && <Hollows picture={picture} frame={frame} />}
          {hovered !== undefined && <Reach picture={picture} frame={frame} row={hovered} />}
        </>
      )}
    >
      <Sized>
        {(size) => (
          <DistanceCurve
            {...{ size, picture }}
            radius={typeof eps === 'number' ? eps : picture.eps}
            onChange={(radius) => setParams({ eps: radius })}
          />
        )}
      </Sized>
      <Kinds counts={picture.counts} />
    </ClusterPanes>
  )
}
