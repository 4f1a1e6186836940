import { scaleLinear } from 'd3-scale'
import { line } from 'd3-shape'
import { formatNumber } from '../core/words.ts'
import type { StreamErrors } from '../notebook/pictures/linear/stream.ts'
import { Axes } from './axes.tsx'
import { plotFrame } from './plot-frame.ts'
import type { PlotFrame } from './plot-frame.ts'
import type { Size } from './sized.tsx'
import { textWidth } from './text.ts'

const [KEY_HEIGHT, SWATCH] = [22, 22]
const LANE_HEIGHT = 17
const MARKS = ['m0 -5l5 9h-10z', 'm0 -5.5l5.5 5.5l-5.5 5.5l-5.5 -5.5z']

/** Each detector has a lane under the plot, with a mark for each alarm. */
function Lanes({ frame, detectors }: { frame: PlotFrame; detectors: StreamErrors['detectors'] }) {
  return detectors.map(({ name, rows }, lane) => {
    const y = frame.height + LANE_HEIGHT * (lane + 0.5)
    return (
      <g key={name} className="drift-lane" data-detector={name}>
        <path className="lane" d={`M${textWidth(name, 11) + 8} ${y}H${frame.right}`} />
        {[...new Set(rows.map((row) => Math.round(frame.x(row))))].map((x) => (
          <g key={x} className="drift-mark">
            <line x1={x} x2={x} y1={frame.top} y2={frame.bottom} />
            <path d={`M${x} ${y}${MARKS[lane]}`} />
          </g>
        ))}
        <text className="note halo" y={y} dy="0.35em">
          {name}
        </text>
      </g>
    )
  })
}

export function DriftChart({ size, errors }: { size: Size; errors: StreamErrors }) {
  const { measure, series, rowCount, highest, detectors, words } = errors
  const [, top] = scaleLinear([0, highest || 1], [0, 1])
    .nice(5)
    .domain()
  const frame = plotFrame(
    { width: size.width - 4, height: size.height - KEY_HEIGHT - LANE_HEIGHT * detectors.length },
    { label: 'rows seen', domain: [0, rowCount] },
    { label: measure, domain: [0, top] },
    { wholeX: true },
  )
  const keys = series.map(({ label, y }) => `${label}: ${formatNumber(y.at(-1)!, 3)}`)
  return (
    <svg {...size} role="img" aria-label={`${measure}. ${keys.join(', ')}. ${words}`}>
      <g transform={`translate(0 ${KEY_HEIGHT})`}>
        <Axes frame={frame} hasGrid />
        <Lanes frame={frame} detectors={detectors} />
        {series.map(({ label, x, y }, index) => (
          <g key={label} className={`series series-${index}`}>
            <path d={line<number>((_, at) => frame.x(x[at]), frame.y)(y) ?? ''} />
            <circle cx={frame.x(x.at(-1)!)} cy={frame.y(y.at(-1)!)} r={3.5} />
            <g transform={`translate(${index * Math.min(size.width / 2, 170)} ${-KEY_HEIGHT / 2 - 2})`}>
              <path d="M0 0h16" />
              <text x={SWATCH} dy="0.35em">
                {keys[index]}
              </text>
            </g>
          </g>
        ))}
      </g>
    </svg>
  )
}
