import { cumsum } from 'd3-array'
import { line } from 'd3-shape'
import { formatPercent, plural } from '../core/words.ts'
import { Axes } from './axes.tsx'
import { plotFrame } from './plot-frame.ts'
import type { Size } from './sized.tsx'

interface ScreeChartProps {
  readonly size: Size
  readonly shares: readonly number[]
  /** The components to draw in full colour. Default: all. */
  readonly shown?: readonly number[]
}

/** Each component's share of the variance as a bar, and their running total as a line. */
export function ScreeChart({ size, shares, shown }: ScreeChartProps) {
  const totals = [...cumsum(shares)]
  const frame = plotFrame(
    size,
    { label: 'component', domain: [0.4, shares.length + 0.6] },
    { label: 'variance, each and in all', domain: [0, 1] },
    { wholeX: true, formatY: (share) => `${Math.round(share * 100)}%` },
  )
  const { x, y } = frame
  const width = Math.min((x(2) - x(1)) * 0.8, 48)
  const total = totals.at(-1) ?? 0
  return (
    <svg
      {...size}
      role="img"
      aria-label={`${plural(shares.length, 'component')} hold ${formatPercent(total)} of the variance`}
    >
      <Axes frame={frame} hasGrid />
      {shares.map((share, index) => (
        <rect
          key={index}
          className="bar"
          fillOpacity={shown?.includes(index) === false ? 0.45 : undefined}
          x={x(index + 1) - width / 2}
          y={y(share)}
          width={width}
          height={y(0) - y(share)}
        >
          <title>{`component${index + 1}: ${formatPercent(share)}`}</title>
        </rect>
      ))}
      <g className="series series-0">
        <path d={line<number>((_, index) => x(index + 1), y)(totals) ?? ''} />
        <circle cx={x(shares.length)} cy={y(total)} r={3.5} />
      </g>
    </svg>
  )
}
