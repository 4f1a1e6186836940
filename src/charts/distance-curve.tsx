import { line } from 'd3-shape'
import { formatNumber } from '../core/words.ts'
import type { DensityPicture } from '../notebook/pictures/density.ts'
import { Axes } from './axes.tsx'
import { LevelHandle } from './level-handle.tsx'
import { plotFrame } from './plot-frame.ts'
import type { Size } from './sized.tsx'

const KEY_STEPS = 40
// The axis stops here, so that a few far rows do not flatten the curve.
const MOST_BENDS = 4

interface DistanceCurveProps {
  readonly size: Size
  readonly picture: Pick<DensityPicture, 'distances' | 'bend' | 'minSamples'>
  readonly radius: number
  readonly onChange: (radius: number) => void
}

/** The k-distance plot. The rows under the line are the core rows. */
export function DistanceCurve({
  size,
  picture: { distances, bend, minSamples },
  radius,
  onChange,
}: DistanceCurveProps) {
  const high = 1.05 * Math.min(distances.at(-1)!, MOST_BENDS * bend || Infinity) || 1
  const label = `radius that takes in ${minSamples} ${minSamples === 1 ? 'row' : 'rows'}`
  const frame = plotFrame(
    size,
    { label: '% of rows, most crowded first', domain: [0, 100] },
    { label, domain: [0, high] },
  )
  const across = (at: number) => frame.x((100 * (at + 0.5)) / distances.length)
  const curve = line<number>(
    (_, at) => across(at),
    (distance) => frame.y(Math.min(distance, high)),
  )
  const cores = distances.filter((distance) => distance <= radius)
  const atBend = distances.findLastIndex((distance) => distance <= bend)
  const move = (to: number) => onChange(Number(Math.max(to, high / 500).toPrecision(3)))
  return (
    <>
      <svg
        {...size}
        role="img"
        aria-label={`Each row's ${label}, in order. The curve bends at ${formatNumber(bend)}.`}
      >
        <Axes frame={frame} hasGrid />
        <g className="series series-1 distance-curve">
          <path d={curve(distances) ?? ''} />
        </g>
        <g className="series series-0">
          <path d={curve(cores) ?? ''} />
          {bend > 0 && <circle cx={across(atBend)} cy={frame.y(distances[atBend])} r={3.5} />}
        </g>
        {bend > 0 && (
          <text
            className="note halo"
            x={across(atBend) - 6}
            y={frame.y(distances[atBend]) - 8}
            textAnchor="end"
          >
            bend at {formatNumber(bend)}
          </text>
        )}
      </svg>
      <LevelHandle
        frame={frame}
        label="Radius on the curve"
        level={radius}
        words={`radius ${formatNumber(radius)}`}
        onDrag={move}
        onStep={(direction) => move(radius + (direction * Math.max(high, radius)) / KEY_STEPS)}
      />
    </>
  )
}
