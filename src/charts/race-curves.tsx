// How far each optimiser is above the lowest value, step by step. Both scales are logarithmic.
import { line } from 'd3-shape'
import { formatNumber } from '../core/words.ts'
import { Axes } from './axes.tsx'
import { plotFrame } from './plot-frame.ts'
import { runnerLook } from './race-map.tsx'
import type { RaceChartProps } from './race-map.tsx'

/** How far above the start the chart follows a runner that climbs, in powers of ten. */
const HEADROOM = 1

/** A long row of noughts would crowd out the plot. */
const powerOfTen = (power: number) => (power > 5 ? `1e+${power}` : formatNumber(Number(`1e${power}`)))

export function RaceCurves({ size, picture, step, lit, lastStep }: RaceChartProps & { lastStep: number }) {
  const { runners, lowest, margin, isKnown } = picture
  const floor = Math.log10(margin)
  // Outside the constraints a value can be below the lowest, and is then as far from it.
  const powerOf = (value: number) => Math.log10(Math.max(Math.abs(value - lowest), margin))
  const first = powerOf(runners[0].values[0])
  const ceiling = Math.max(Number.isFinite(first) ? first : floor, floor + 2) + HEADROOM
  const label = `distance from the ${isKnown ? 'minimum' : 'lowest'} value`
  const plain = plotFrame(
    { ...size, width: size.width - 4 },
    { label: 'step', domain: [0, Math.log1p(Math.max(lastStep, 1))] },
    { label, domain: [floor, ceiling] },
    { formatY: (power) => (Number.isInteger(power) ? powerOfTen(power) : '') },
  )
  const x = (at: number) => plain.x(Math.log1p(at))
  const y = (value: number) => plain.y(Math.min(powerOf(value), ceiling))
  const xTicks = [0, 3, 10, 30, 100, 300, 1000, 3000]
    .filter((at) => at <= lastStep)
    .map((at) => ({ at: x(at), text: String(at) }))
  const curve = line<number>((_, at) => x(at), y).defined(Number.isFinite)
  return (
    <svg {...size} role="img" aria-label={`Each optimiser's ${label}, by step`}>
      <Axes frame={{ ...plain, xTicks }} hasGrid />
      {runners.map((runner, index) => {
        const values = runner.values.slice(0, Math.min(step, runner.finish) + 1)
        const latest = values.at(-1)!
        return (
          <g key={runner.method} {...runnerLook(runner, index, lit)}>
            <path className="runner-path" d={curve(values) ?? ''} />
            {Number.isFinite(latest) && (
              <circle className="runner-head" cx={x(values.length - 1)} cy={y(latest)} r={4} />
            )}
          </g>
        )
      })}
    </svg>
  )
}
