// Charts with a labelled band for each group, over one axis: box plots and bar charts.
import type { ReactNode } from 'react'
import { plural } from '../core/words.ts'
import type { BarPicture } from '../notebook/looking/bar-chart.ts'
import type { BoxPicture } from '../notebook/looking/box-plot.ts'
import type { Axis } from '../notebook/pictures/shapes.ts'
import { Axes } from './axes.tsx'
import { classColour } from './palette.ts'
import { plotFrame } from './plot-frame.ts'
import { Probe } from './probe.tsx'
import type { Marking } from './probe.tsx'
import type { Size } from './sized.tsx'
import { fitText, widestText } from './text.ts'

const AXIS_ROOM = 40
const LABEL_GAP = 10
const THICKEST = 36
const BARE: Axis = { label: '', domain: [0, 1], isBare: true }

export function bandsHeight(count: number): number {
  return Math.max(count * 22, 200) + AXIS_ROOM
}

interface ChartProps<Picture> {
  readonly size: Size
  readonly picture: Picture
  readonly marking?: Marking
}

interface BandsProps {
  readonly marking?: Marking
  readonly size: Size
  readonly labels: readonly string[]
  readonly finding: string
  /** The axis, given how many pixels long it is. */
  readonly axisFor: (length: number) => Axis
  readonly isWhole?: boolean
  readonly describe: (index: number) => string
  /** One band's marks, around y = 0. */
  readonly marks: (index: number, x: (value: number) => number, thickness: number) => ReactNode
}

function Bands({ size, labels, finding, axisFor, isWhole, describe, marks, marking }: BandsProps) {
  const labelWidth = Math.min(widestText(labels, 12), size.width * 0.34)
  const width = size.width - labelWidth - LABEL_GAP
  const frame = plotFrame({ width, height: size.height }, axisFor(width), BARE, { wholeX: isWhole })
  const { top, bottom } = frame
  const pitch = (bottom - top) / labels.length
  const thickness = Math.min(pitch * 0.66, THICKEST)
  return (
    <>
      <svg {...size} role="img" aria-label={finding}>
        <g transform={`translate(${labelWidth + LABEL_GAP} 0)`}>
          <g className="axes">
            {frame.xTicks.map(({ at }) => (
              <line key={at} className="grid" x1={at} x2={at} y1={top} y2={bottom} />
            ))}
          </g>
          <Axes frame={frame} hasGrid />
          {labels.map((label, index) => (
            <g key={index} transform={`translate(0 ${top + pitch * (index + 0.5)})`}>
              <text x={-LABEL_GAP} dy="0.35em" textAnchor="end">
                {fitText(label, labelWidth, 12)}
              </text>
              <g opacity={marking?.selected?.[index] === 0 ? 0.25 : undefined}>
                {marks(index, frame.x, thickness)}
              </g>
            </g>
          ))}
        </g>
      </svg>
      <Probe
        label="Group"
        size={size}
        area={{ left: 0, top, width: size.width, height: bottom - top }}
        down={labels.length}
        describe={(index) => `${labels[index]}: ${describe(index)}`}
        marking={marking}
      />
    </>
  )
}

/** A line under a mark, along as much of it as the share of its rows that is selected. */
function selectedShare(
  selected: number | undefined,
  rows: number,
  left: number,
  width: number,
  bottom: number,
) {
  if (!selected) return null
  return (
    <path className="selected-share" d={`M${left} ${bottom + 3}h${Math.max((width * selected) / rows, 2)}`} />
  )
}

export function BoxPlot({ size, picture: { boxes, axis, finding }, marking }: ChartProps<BoxPicture>) {
  const marks: BandsProps['marks'] = (index, x, thickness) => {
    const [low, q1, median, q3, high] = boxes[index].marks.map(x)
    const [half, colour] = [thickness / 2, classColour(boxes[index].colour)]
    return (
      <g className="box" stroke={colour} fill={colour}>
        <path
          d={`M${low} ${-half / 2}v${half}M${low} 0H${q1}M${q3} 0H${high}M${high} ${-half / 2}v${half}`}
        />
        <rect x={q1} y={-half} width={q3 - q1} height={thickness} rx={2} />
        {selectedShare(marking?.selected?.[index], boxes[index].rows, q1, q3 - q1, half)}
        <path className="box-median" d={`M${median} ${-half}v${thickness}`} />
        <path className="box-dots" d={boxes[index].dots.map((dot) => `M${x(dot).toFixed(1)} 0h0`).join('')} />
      </g>
    )
  }
  const labels = boxes.map(({ label }) => label)
  return (
    <Bands
      {...{ size, labels, finding, marks, marking }}
      axisFor={() => axis}
      describe={(index) => boxes[index].words}
    />
  )
}

export function BarChart({ size, picture: { bars, axis, finding }, marking }: ChartProps<BarPicture>) {
  // Each bar's figure stands to its right, so the axis runs on past the longest.
  function axisFor(length: number): Axis {
    const [low, high] = axis.domain
    const room = Math.min(widestText(bars.map(({ text }) => text)) + 12, length / 2)
    return { ...axis, domain: [low, low + ((high - low || 1) * length) / (length - room)] }
  }
  const marks: BandsProps['marks'] = (index, x, thickness) => {
    const { value, text, colour } = bars[index]
    const length = Number.isFinite(value) ? value : 0
    const [start, end] = [x(Math.min(length, 0)), x(Math.max(length, 0))]
    const width = length === 0 ? 0 : Math.max(end - start, 1)
    return (
      <>
        <rect
          x={start}
          y={-thickness / 2}
          width={width}
          height={thickness}
          rx={2}
          fill={classColour(colour)}
        />
        {selectedShare(marking?.selected?.[index], bars[index].rows, start, width, thickness / 2)}
        <text className="note halo" x={end + 6} dy="0.35em">
          {text}
        </text>
      </>
    )
  }
  return (
    <Bands
      {...{ size, finding, axisFor, marks, marking }}
      labels={bars.map(({ label }) => label)}
      isWhole={bars.every(({ value, rows }) => value === rows)}
      describe={(index) => {
        const { value, text, rows } = bars[index]
        return value === rows ? plural(rows, 'row') : `${text}, from ${plural(rows, 'row')}`
      }}
    />
  )
}
