import { line } from 'd3-shape'
import type { DependencePanel } from '../notebook/pictures/explaining/dependence.ts'
import { Axes } from './axes.tsx'
import type { RowTest } from './paint-points.ts'
import { plotFrame } from './plot-frame.ts'
import type { Size } from './sized.tsx'
import { asPercent } from './waterfall.tsx'

const MOST_DOTTED = 12

interface DependenceChartProps {
  readonly size: Size
  readonly panel: DependencePanel
  readonly description: string
  readonly isLit?: RowTest
}

export function DependenceChart({ size, panel, description, isLit }: DependenceChartProps) {
  const { xAxis, yAxis, x, average, lines, isShare } = panel
  const frame = plotFrame(size, xAxis, yAxis, {
    formatY: isShare ? asPercent : undefined,
    wholeX: x.every(Number.isInteger),
  })
  const through = line<number>((_, step) => frame.x(x[step]), frame.y).digits(1)
  return (
    <svg {...size} role="img" aria-label={description}>
      <Axes frame={frame} hasGrid />
      {lines.map(({ row, y, at }) => (
        <g key={row} className="row-curve" data-lit={isLit?.(row)}>
          <path d={through(y) ?? ''} />
          {at !== undefined && <path className="rug" d={`M${frame.x(at)} ${frame.bottom + 2}v-7`} />}
        </g>
      ))}
      <path className="fitted" d={through(average) ?? ''} />
      {x.length <= MOST_DOTTED &&
        average.map((mean, step) => (
          <circle key={step} className="tried-mark" cx={frame.x(x[step])} cy={frame.y(mean)} r={5.5} />
        ))}
    </svg>
  )
}
