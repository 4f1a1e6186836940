import { line } from 'd3-shape'
import { formatPercent, plural } from '../core/words.ts'
import type { UnitPlot } from '../notebook/pictures/class-panels.ts'
import { Axes } from './axes.tsx'
import { classColour } from './palette.ts'
import { plotFrame } from './plot-frame.ts'
import type { Size } from './sized.tsx'

const DOMAIN = [-0.03, 1.03] as const

interface UnitChartProps {
  readonly size: Size
  readonly plot: UnitPlot
  readonly mark?: readonly [x: number, y: number]
}

/** One share against another, with a line for each class. */
export function UnitChart({ size, plot, mark }: UnitChartProps) {
  const { xLabel, yLabel, lines, guide, finding } = plot
  const frame = plotFrame(size, { label: xLabel, domain: DOMAIN }, { label: yLabel, domain: DOMAIN })
  const { x, y } = frame
  return (
    <svg {...size} role="img" aria-label={finding}>
      <Axes frame={frame} />
      {guide && <line className="guide" x1={x(0)} y1={y(guide[0])} x2={x(1)} y2={y(guide[1])} />}
      {lines.map(({ label, paint, rows = [], ...points }) => (
        <g key={label} className="series" style={{ color: classColour(paint) }}>
          <path d={line<number>((_, at) => x(points.x[at]), y)(points.y) ?? ''}>
            <title>{label}</title>
          </path>
          {rows.map((count, at) => (
            <circle
              key={at}
              cx={x(points.x[at])}
              cy={y(points.y[at])}
              r={2.5 + 6 * Math.sqrt(count / Math.max(...rows))}
            >
              <title>{`${plural(count, 'row')}: ${formatPercent(points.x[at])} predicted, ${formatPercent(points.y[at])} in fact`}</title>
            </circle>
          ))}
        </g>
      ))}
      {mark && <circle className="tried-mark" cx={x(mark[0])} cy={y(mark[1])} r={6.5} />}
    </svg>
  )
}
