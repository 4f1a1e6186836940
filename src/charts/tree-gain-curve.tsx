import { maxIndex } from 'd3-array'
import { formatNumber } from '../core/words.ts'
import type { GainCurve as Curve } from '../notebook/pictures/tree-gains.ts'
import { Axes } from './axes.tsx'
import { plotFrame } from './plot-frame.ts'
import type { Size } from './sized.tsx'

/** `most` is the best gain of any feature, so that their curves share a scale. */
export function GainCurve({ size, curve, most }: { size: Size; curve: Curve; most: number }) {
  const frame = plotFrame(size, curve.axis, { label: 'gain at each threshold', domain: [0, most * 1.08] })
  const [x, y] = [curve.x.map(frame.x), curve.y.map(frame.y)]
  const line = x.map((across, at) => `${across.toFixed(1)} ${y[at].toFixed(1)}`).join('L')
  const peak = maxIndex(curve.y)
  return (
    <svg
      {...size}
      role="img"
      aria-label={`The gain at each threshold of ${curve.axis.label}, which peaks at ${formatNumber(curve.y[peak], 3)}`}
    >
      <Axes frame={frame} hasGrid />
      <path className="gain-area" d={`M${x[0]} ${frame.bottom}L${line}V${frame.bottom}Z`} />
      <path className="guide" d={`M${x[peak]} ${y[peak]}V${frame.bottom}`} />
      <g className="series series-0">
        <path d={`M${line}`} />
        <circle cx={x[peak]} cy={y[peak]} r={4} />
      </g>
    </svg>
  )
}
