import { area, line } from 'd3-shape'
import type { ReactNode } from 'react'
import { formatCount, formatNumber } from '../core/words.ts'
import type { Point } from '../notebook/pictures/updating/axes.ts'
import type { Reach, UpdatingPicture } from '../notebook/pictures/updating/picture.ts'
import { Axes } from './axes.tsx'
import { classColour } from './palette.ts'
import { plotFrame } from './plot-frame.ts'
import type { PlotFrame } from './plot-frame.ts'
import type { Size } from './sized.tsx'

interface ChartProps {
  readonly size: Size
  readonly picture: UpdatingPicture
}

const percent = (share: number) => `${formatNumber(100 * share, 10)}%`

/** A nested picture hides what leaves the plot. */
function Within({
  frame: { left, right, top, bottom },
  children,
}: {
  frame: PlotFrame
  children: ReactNode
}) {
  const box = { x: left, y: top, width: Math.max(right - left, 0), height: Math.max(bottom - top, 0) }
  return (
    <svg {...box} viewBox={Object.values(box).join(' ')}>
      {children}
    </svg>
  )
}

/** Off the plot, but not so far that a browser gives up on the path. */
const heightIn = (frame: PlotFrame, value: number) => Math.min(Math.max(frame.y(value), -1e4), 1e4)

/** Each density, with its interval shaded, over the prior's. */
export function DensityChart({ size, picture }: ChartProps) {
  const { axis, tallest, priors, lines, isShare, finding } = picture
  const frame = plotFrame(
    size,
    axis,
    { label: 'belief (density)', domain: [0, tallest], isBare: true },
    { formatX: isShare ? percent : undefined },
  )
  const x = ([value]: Point) => frame.x(value)
  const y = ([, density]: Point) => heightIn(frame, density)
  return (
    <svg {...size} role="img" aria-label={finding}>
      <Axes frame={frame} />
      <Within frame={frame}>
        {lines.map(({ label, paint, density, reaches }) => {
          const [low, , high] = reaches.at(-1)!
          const inside = density.filter(([value]) => value >= low && value <= high)
          return (
            <g key={label}>
              <path
                className="belief-band"
                fill={classColour(paint)}
                d={area(x, frame.bottom, y)(inside) ?? ''}
              />
              <path className="belief-line" stroke={classColour(paint)} d={line(x, y)(density) ?? ''} />
            </g>
          )
        })}
        <path className="belief-line guide" d={priors.map((prior) => line(x, y)(prior)).join('')} />
      </Within>
    </svg>
  )
}

/** Each estimate and its interval as the rows arrive, on a logarithmic scale. */
export function NarrowingChart({ size, picture }: ChartProps) {
  const { wholeAxis, rowCounts, lines, isShare } = picture
  const total = rowCounts.at(-1)!
  const frame = plotFrame(size, { label: 'rows seen', domain: [0, Math.log1p(total) * 1.03] }, wholeAxis, {
    formatY: isShare ? percent : undefined,
  })
  const across = (rows: number) => frame.x(Math.log1p(rows))
  const powers = Array.from(String(total), (_, power) => 10 ** power)
  const every = Math.ceil((powers.length * 50) / size.width)
  const xTicks = [0, ...powers.filter((_, power) => power % every === every - 1)].map((rows) => ({
    at: across(rows),
    text: formatCount(rows),
  }))
  const x = (_: Reach, moment: number) => across(rowCounts[moment])
  const [low, middle, high] = [0, 1, 2].map((part) => (reach: Reach) => heightIn(frame, reach[part]))
  const description = lines.map(({ label, cells }) => `${label}, ${cells[2]}`).join('; ')
  return (
    <svg
      {...size}
      role="img"
      aria-label={`The ${wholeAxis.label} as rows arrive. It is now: ${description}.`}
    >
      <Axes frame={{ ...frame, xTicks }} hasGrid />
      <Within frame={frame}>
        {lines.map(({ label, paint, reaches }) => (
          <g key={label} fill={classColour(paint)}>
            <path className="belief-band" d={area(x, low, high)(reaches) ?? ''} />
            <path className="belief-line" stroke={classColour(paint)} d={line(x, middle)(reaches) ?? ''} />
            <circle cx={across(rowCounts[reaches.length - 1])} cy={middle(reaches.at(-1)!)} r={3.5} />
          </g>
        ))}
      </Within>
    </svg>
  )
}
