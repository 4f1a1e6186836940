import { cumsum, min, sum } from 'd3-array'
import { formatScore, plural } from '../core/words.ts'
import type { SilhouettePlot } from '../notebook/pictures/silhouette.ts'
import { Axes } from './axes.tsx'
import { classColour } from './palette.ts'
import { plotFrame } from './plot-frame.ts'
import type { Size } from './sized.tsx'

const LABEL_HEIGHT = 13

/** A blade for each cluster, as thick as it has rows. The dashed line is the mean. */
export function SilhouetteChart({
  size,
  plot: { blades, mean, finding },
}: {
  size: Size
  plot: SilhouettePlot
}) {
  const lowest = Math.min(min(blades, ({ profile }) => profile.at(-1)) ?? 0, -0.1)
  const across = { label: 'silhouette', domain: [lowest - 0.02, 1] } as const
  const frame = plotFrame(size, across, { label: '', domain: [0, 1], isBare: true })
  const { x, top, bottom, right } = frame
  const gap = Math.min(6, (bottom - top) / blades.length / 4)
  const perRow = (bottom - top - gap * (blades.length + 1)) / sum(blades, ({ rows }) => rows)
  const ends = cumsum(blades, ({ rows }) => gap + rows * perRow)
  return (
    <svg
      {...size}
      role="img"
      aria-label={`Silhouette plot of ${plural(blades.length, 'cluster')}. ${finding}`}
    >
      <Axes frame={frame} />
      {blades.map(({ code, rows, mean: own, profile }, index) => {
        const height = rows * perRow
        const steps = profile.map((value) => `H${x(value)}v${height / profile.length}`)
        return (
          <g key={code} className="blade" transform={`translate(0 ${top + ends[index] - height})`}>
            <title>{`Cluster ${code}: ${plural(rows, 'row')}, mean silhouette ${formatScore(own)}`}</title>
            <path d={`M${x(0)} 0${steps.join('')}H${x(0)}Z`} fill={classColour(code)} />
            {height + gap >= LABEL_HEIGHT && (
              <text className="halo" x={right - 6} y={height / 2} dy="0.35em" textAnchor="end">
                {`${code}: ${formatScore(own)}`}
              </text>
            )}
          </g>
        )
      })}
      <path className="guide" d={`M${x(mean)} ${top}V${bottom}`} />
    </svg>
  )
}
