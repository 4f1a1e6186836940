// Charts with a named lane for each column, over one axis.
import type { Axis } from '../notebook/pictures/shapes.ts'
import { Axes } from './axes.tsx'
import { plotFrame } from './plot-frame.ts'
import type { PlotFrame } from './plot-frame.ts'
import { fitText, widestText } from './text.ts'

const AXIS_ROOM = 40
const GAP = 10
/** In less width, each name goes above its lane. */
const NARROW = 400
const NAME_ROOM = 14

export interface Lanes {
  readonly size: { readonly width: number; readonly height: number }
  readonly frame: PlotFrame
  readonly labels: readonly string[]
  /** The height that a lane's marks may fill. */
  readonly room: number
  readonly middleOf: (lane: number) => number
  readonly isStacked: boolean
}

interface LaneOptions {
  readonly height: number
  /** A figure for the right edge of each lane. */
  readonly figures?: readonly string[]
  readonly format?: (value: number) => string
}

export function lanesOf(
  width: number,
  labels: readonly string[],
  axis: Axis,
  { height, figures = [], format }: LaneOptions,
): Lanes {
  const isStacked = width < NARROW
  const before = isStacked ? 0 : Math.min(widestText(labels, 12), width * 0.4) + GAP
  const after = figures.length > 0 ? widestText(figures, 12, 650) + GAP : 0
  const plot = plotFrame(
    { width: width - before - after, height },
    axis,
    { label: '', domain: [0, 1], isBare: true },
    { formatX: format },
  )
  const frame = {
    ...plot,
    width,
    left: plot.left + before,
    right: plot.right + before,
    x: (value: number) => plot.x(value) + before,
    xTicks: plot.xTicks.map((tick) => ({ ...tick, at: tick.at + before })),
  }
  const pitch = (height - AXIS_ROOM) / labels.length
  const named = isStacked ? NAME_ROOM : 0
  return {
    size: { width, height },
    frame,
    labels,
    room: pitch - named,
    isStacked,
    middleOf: (lane) => pitch * (lane + 0.5) + named / 2,
  }
}

export function LaneAxes({ lanes, figures = [] }: { lanes: Lanes; figures?: readonly string[] }) {
  const { frame, labels, room, middleOf, isStacked } = lanes
  return (
    <>
      <g className="axes">
        {frame.xTicks.map(({ at }) => (
          <line key={at} className="grid" x1={at} x2={at} y1={frame.top} y2={frame.bottom} />
        ))}
      </g>
      <Axes frame={{ ...frame, right: frame.width }} hasGrid />
      {labels.map((label, lane) => (
        <g key={lane} transform={`translate(0 ${middleOf(lane)})`}>
          <text
            className="halo lane-name"
            {...(isStacked
              ? { y: -Math.min(room / 2, 14) - 1 }
              : { x: frame.left - GAP, dy: '0.35em', textAnchor: 'end' })}
          >
            <title>{label}</title>
            {fitText(label, isStacked ? frame.width : frame.left - GAP, 12)}
          </text>
          {figures[lane] && (
            <text x={frame.width} dy="0.35em" textAnchor="end">
              {figures[lane]}
            </text>
          )}
        </g>
      ))}
    </>
  )
}
