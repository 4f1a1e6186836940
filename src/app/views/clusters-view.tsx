import { line } from 'd3-shape'
import { useState } from 'react'
import type { PointerEvent } from 'react'
import { classColour } from '../../charts/palette.ts'
import type { PlotFrame } from '../../charts/plot-frame.ts'
import type { JsonObject } from '../../core/json.ts'
import { plural } from '../../core/words.ts'
import type { ClustersPicture, Placing } from '../../notebook/pictures/clusters.ts'
import type { Place } from '../../notebook/pictures/plane-axes.ts'
import { useParams } from './cluster-panes.tsx'
import CurvePanes from './curve-panes.tsx'
import type { ViewProps } from './view-props.ts'

const CLICK_SLOP = 3
const REACH = 14

/** A centre that is being dragged. The others stay where they were when it was taken hold of. */
interface Grip {
  readonly cluster: number
  readonly centres: Placing['first']
  readonly pointer: Place
  readonly from: Place
  readonly to?: Place
}

function placed({ features }: Placing, { cluster, centres, from }: Grip, to: Place): JsonObject[] {
  return centres.map((centre, index) => {
    const [right, higher] = index === cluster ? [to[0] - from[0], to[1] - from[1]] : [0, 0]
    const values = features.map(({ name, across, up, step }, at) => {
      const steps = Math.round((centre[at] + right * across + higher * up) / step)
      return [name, Number((steps * step).toPrecision(15))] as const
    })
    return Object.fromEntries(values)
  })
}

function within({ domain: [low, high] }: PlotFrame['xAxis'], start: number, share: number): number {
  return Math.min(Math.max(start + share * (high - low), low), high)
}

function Centres({ picture, cellId, frame }: ViewProps<ClustersPicture> & { frame: PlotFrame }) {
  const { trails, cells, sizes, placing } = picture
  const [, setParams] = useParams(cellId)
  const [grip, setGrip] = useState<Grip>()
  const through = line<Place>(
    ([x]) => frame.x(x),
    ([, y]) => frame.y(y),
  )
  const at = ([x, y]: Place) => ({ transform: `translate(${frame.x(x)}px, ${frame.y(y)}px)` })

  function drag({ clientX, clientY }: PointerEvent): void {
    if (!grip || !placing) return
    const [right, down] = [clientX - grip.pointer[0], clientY - grip.pointer[1]]
    if (!grip.to && Math.hypot(right, down) < CLICK_SLOP) return
    const to = [
      within(frame.xAxis, grip.from[0], right / (frame.right - frame.left)),
      within(frame.yAxis, grip.from[1], down / (frame.top - frame.bottom)),
    ] as const
    setGrip({ ...grip, to })
    setParams({ init: 'manual', centres: placed(placing, grip, to) })
  }
  const handle = (cluster: number, from: Place, which: 'first' | 'current') =>
    placing && {
      'data-handle': which,
      onPointerDown({ button, currentTarget, pointerId, clientX, clientY }: PointerEvent) {
        if (button !== 0) return
        currentTarget.setPointerCapture(pointerId)
        setGrip({ cluster, from, centres: placing[which], pointer: [clientX, clientY] })
      },
      onPointerMove: drag,
      onLostPointerCapture: () => setGrip(undefined),
    }
  const radius = trails.length > 20 ? 5 : 8
  return (
    <>
      {cells.map(
        (cell, cluster) =>
          cell.length > 0 && (
            <path key={cluster} className="voronoi" fill={classColour(cluster)} d={`${through(cell)}Z`} />
          ),
      )}
      {trails.map((trail, cluster) => (
        <g key={cluster}>
          <path className="trail" d={through(trail) ?? ''} />
          <g
            className="first-centre"
            style={at((grip?.cluster === cluster && grip.to) || trail[0])}
            {...handle(cluster, trail[0], 'first')}
          >
            <title>{`Where centre ${cluster} started`}</title>
            <circle className="grip" r={REACH - 4} />
            <circle r={radius / 2 + 0.5} stroke={classColour(cluster)} />
          </g>
        </g>
      ))}
      {trails.map((trail, cluster) => (
        <g
          key={cluster}
          className="centre"
          style={at(trail.at(-1)!)}
          {...handle(cluster, trail.at(-1)!, 'current')}
        >
          <title>{`Cluster ${cluster}: ${plural(sizes[cluster], 'row')}`}</title>
          <circle className="grip" r={REACH} />
          <circle r={radius} fill={classColour(cluster)} />
        </g>
      ))}
    </>
  )
}

export default function ClustersView(props: ViewProps<ClustersPicture>) {
  return <CurvePanes {...props} overlay={(frame) => <Centres {...props} frame={frame} />} />
}
