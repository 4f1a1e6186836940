// A spatial tree's boxes and its query, over the points.
import { useState } from 'react'
import type { PointerEvent } from 'react'
import type { PlotFrame } from '../../../charts/plot-frame.ts'
import type { Box } from '../../../ml/search-trees/boxes.ts'
import type { Place } from '../../../ml/search-trees/walk-boxes.ts'
import { boxesOf } from './box-moment.ts'
import type { Moment } from './box-moment.ts'

/** So that a box round one point, or a line of them, can be seen. */
const MARGIN = 1

export function BoxMarks({
  plot,
  boxes,
  moment,
}: {
  plot: PlotFrame
  boxes: readonly Box[]
  moment: Moment
}) {
  const pathOf = (some: readonly Box[]) =>
    some
      .map(({ left, right, bottom, top }) => {
        const [from, to] = [plot.x(left) - MARGIN, plot.x(right) + MARGIN]
        return `M${from} ${plot.y(top) - MARGIN}H${to}V${plot.y(bottom) + MARGIN}H${from}Z`
      })
      .join('')
  const isTip = ({ depth, children }: Box) =>
    depth === moment.depth || (depth < moment.depth && children.length === 0)
  return (
    <g className="box-marks">
      <path className="boxes-built" data-faint={moment.visits.length > 0} d={pathOf(boxes.filter(isTip))} />
      <path className="boxes-prune" d={pathOf(boxesOf(boxes, moment, 'prune'))} />
      <path className="boxes-measure" d={pathOf(boxesOf(boxes, moment, 'measure'))} />
      {moment.current && <path className="outline" d={pathOf([boxes[moment.current.box]])} />}
    </g>
  )
}

/** The value under a pixel, kept on the axis, to no more digits than a pixel can tell. */
function valueAt(pixel: number, [low, high]: readonly number[], start: number, end: number): number {
  const share = Math.min(Math.max((pixel - start) / (end - start), 0), 1)
  const value = low + share * (high - low)
  const digits = Math.ceil(Math.log10(Math.abs((value * (end - start)) / (high - low)))) + 1
  return Number(value.toPrecision(Math.min(Math.max(digits, 1), 17)))
}

/** `touch-action` does nothing within an SVG, and React's own listeners cannot keep a finger from scrolling. */
function holdTouches(mark: SVGGElement): () => void {
  const hold = (event: Event) => event.preventDefault()
  mark.addEventListener('touchstart', hold, { passive: false })
  return () => mark.removeEventListener('touchstart', hold)
}

interface QueryMarkProps {
  readonly plot: PlotFrame
  readonly at: Place
  readonly reach: number
  readonly onMove: (place: Place) => void
}

export function QueryMark({ plot, at, reach, onMove }: QueryMarkProps) {
  // The cross keeps up with the pointer, however long the search takes.
  const [held, setHeld] = useState<Place>()
  const { left, right, top, bottom, xAxis, yAxis } = plot
  function drag({ currentTarget, pointerId, clientX, clientY }: PointerEvent<SVGGElement>): void {
    if (!currentTarget.hasPointerCapture(pointerId)) return
    const corner = currentTarget.closest('.sized')!.getBoundingClientRect()
    const place: Place = [
      valueAt(clientX - corner.left, xAxis.domain, left, right),
      valueAt(clientY - corner.top, yAxis.domain, bottom, top),
    ]
    setHeld(place)
    onMove(place)
  }
  const [x, y] = held ?? at
  const [across, down] = [
    Math.min(Math.max(plot.x(x), left), right),
    Math.min(Math.max(plot.y(y), top), bottom),
  ]
  const radius = (reach * (right - left)) / (xAxis.domain[1] - xAxis.domain[0])
  return (
    <>
      {Number.isFinite(radius) && (
        <circle className="query-reach" cx={plot.x(at[0])} cy={plot.y(at[1])} r={radius} />
      )}
      <g
        className="query-mark"
        data-handle
        ref={holdTouches}
        transform={`translate(${across} ${down})`}
        onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
        onPointerMove={drag}
        onPointerUp={(event) => event.stopPropagation()}
        onLostPointerCapture={() => setHeld(undefined)}
      >
        <circle r={16} />
        <path d="M-8-1.5h6.5v-6.5h3v6.5h6.5v3h-6.5v6.5h-3v-6.5h-6.5Z" />
      </g>
    </>
  )
}
