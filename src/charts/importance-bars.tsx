import type { ImportancePanel } from '../notebook/pictures/explaining/importance.ts'
import { LaneAxes, lanesOf } from './lanes.tsx'
import type { Size } from './sized.tsx'

export function ImportanceBars({ size, panel: { label, bars } }: { size: Size; panel: ImportancePanel }) {
  const ends = bars.flatMap(({ mean, std }) => [mean - std, mean + std]).filter(Number.isFinite)
  const domain = [Math.min(0, ...ends), Math.max(0, ...ends) * 1.02 || 1] as const
  const figures = bars.map(({ figure }) => figure)
  const lanes = lanesOf(
    size.width,
    bars.map((bar) => bar.label),
    { label, domain },
    { height: size.height, figures },
  )
  const { x } = lanes.frame
  const thickness = Math.min(lanes.room * 0.62, 22)
  return (
    <svg
      {...size}
      role="img"
      aria-label={`${label}: ${bars.map((bar) => `${bar.label} ${bar.figure}`).join(', ')}`}
    >
      <LaneAxes lanes={lanes} figures={figures} />
      {bars.map(
        ({ mean, std }, lane) =>
          Number.isFinite(mean) && (
            <g key={lane} transform={`translate(0 ${lanes.middleOf(lane)})`}>
              <rect
                className="bar"
                x={x(Math.min(mean, 0))}
                y={-thickness / 2}
                width={Math.max(Math.abs(x(mean) - x(0)), 1)}
                height={thickness}
                rx={2}
              />
              {std > 0 && (
                <path className="whisker" d={`M${x(mean - std)} -4v8m0-4H${x(mean + std)}m0-4v8`} />
              )}
            </g>
          ),
      )}
    </svg>
  )
}
