import { extent } from 'd3-array'
import { scaleLinear } from 'd3-scale'
import { line } from 'd3-shape'
import { formatNumber } from '../core/words.ts'
import type { Axis, Curves, Series } from '../notebook/pictures/shapes.ts'
import { Axes } from './axes.tsx'
import { plotFrame } from './plot-frame.ts'
import type { Size } from './sized.tsx'
import { textWidth } from './text.ts'

interface CurveChartProps {
  readonly size: Size
  readonly curves: Curves
  /** A stretch from the start to shade and name. */
  readonly phase?: { readonly until: number; readonly label: string }
  /** A place along the curves to draw a line at. */
  readonly mark?: number
}

function axesOf({ xLabel, yLabel, extent: all }: Curves): [Axis, Axis] {
  const [first = 0, last = 1] = extent(all.flatMap(({ x }) => x))
  const [low = 0, high = 1] = extent(all.flatMap(({ y }) => y))
  const isFlat = high - low <= 1e-9 * Math.abs(high)
  // Zero is shown if the curve comes anywhere near it.
  const [bottom, top] = scaleLinear([low < high / 3 || isFlat ? Math.min(low, 0) : low, high || 1], [0, 1])
    .nice(5)
    .domain()
  return [
    { label: xLabel, domain: [first, Math.max(last, first + 1)] },
    { label: yLabel, domain: [bottom, top] },
  ]
}

function latestOf({ label, y }: Series): string {
  return `${label} ${formatNumber(y.at(-1) ?? NaN, 3)}`
}

export function CurveChart({ size, curves, phase, mark }: CurveChartProps) {
  const frame = plotFrame({ ...size, width: size.width - 4 }, ...axesOf(curves), { wholeX: true })
  const { x, y, left, right, top, bottom } = frame
  const series = curves.series.filter((one) => one.y.length > 0)
  const phaseEnd = phase ? Math.min(x(phase.until), right) : left
  const keyLeft = right - Math.max(0, ...series.map((one) => textWidth(latestOf(one), 12))) - 8
  return (
    <svg
      {...size}
      role="img"
      aria-label={`${curves.yLabel} by ${curves.xLabel}: ${series.map(latestOf).join(', ')}`}
    >
      {phase && phaseEnd > left && (
        <g className="axes">
          <rect className="phase" x={left} y={top} width={phaseEnd - left} height={bottom - top} />
          <text transform={`translate(${left + 14} ${bottom - 8}) rotate(-90)`}>
            {phaseEnd - left > 20 && phase.label}
          </text>
        </g>
      )}
      <Axes frame={frame} hasGrid />
      {mark !== undefined && <path className="guide" d={`M${x(mark)} ${top}V${bottom}`} />}
      {series.map((one, index) => (
        <g key={one.label} className={`series series-${index}`}>
          <path d={line<number>((_, at) => x(one.x[at]), y)(one.y) ?? ''} />
          <circle cx={x(one.x.at(-1)!)} cy={y(one.y.at(-1)!)} r={3.5} />
          {series.length > 1 && (
            <g transform={`translate(${keyLeft} ${top + 14 + 18 * index})`}>
              <path d="M-22 0h16" />
              <text className="halo" dy="0.35em">
                {latestOf(one)}
              </text>
            </g>
          )}
        </g>
      ))}
    </svg>
  )
}
