import { formatNumber } from '../core/words.ts'
import type { Waterfall } from '../notebook/pictures/explaining/contributions.ts'
import { LaneAxes, lanesOf } from './lanes.tsx'
import type { Size } from './sized.tsx'

export const asPercent = (share: number) => `${formatNumber(100 * share)}%`

/** A bar that points the way it goes, so that its direction does not rest on colour. */
function arrow(from: number, to: number, half: number): string {
  const neck = to - Math.sign(to - from) * Math.min(Math.abs(to - from), 6)
  return `M${from} ${-half}H${neck}L${to} 0L${neck} ${half}H${from}Z`
}

/** From the base, column by column, to one row's output. */
export function WaterfallChart({ size, waterfall }: { size: Size; waterfall: Waterfall }) {
  const { axis, start, end, steps, isShare, finding } = waterfall
  const labels = ['Base', ...steps.map(({ label }) => label), 'This row']
  const figures = [start, ...steps, end].map(({ figure }) => figure)
  const lanes = lanesOf(size.width, labels, axis, {
    height: size.height,
    figures,
    format: isShare ? asPercent : undefined,
  })
  const {
    frame: { x },
    middleOf,
  } = lanes
  const half = Math.min(lanes.room * 0.33, 10)
  return (
    <svg {...size} role="img" aria-label={finding}>
      {[start.at, ...steps.map(({ to }) => to)].map((at, lane) => (
        <line
          key={lane}
          className="waterfall-link"
          x1={x(at)}
          x2={x(at)}
          y1={middleOf(lane)}
          y2={middleOf(lane + 1)}
        />
      ))}
      <LaneAxes lanes={lanes} figures={figures} />
      {steps.map(({ from, to }, step) => (
        <path
          key={step}
          className={to < from ? 'waterfall-down' : 'waterfall-up'}
          transform={`translate(0 ${middleOf(step + 1)})`}
          d={arrow(x(from), x(to), half)}
        />
      ))}
      <circle className="waterfall-base" cx={x(start.at)} cy={middleOf(0)} r={4.5} />
      <circle className="tried-mark" cx={x(end.at)} cy={middleOf(steps.length + 1)} r={6.5} />
    </svg>
  )
}
