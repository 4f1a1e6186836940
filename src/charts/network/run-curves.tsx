// A network's loss or score by epoch, over the faint curves of earlier runs.
import { extent, max, range } from 'd3-array'
import { scaleLinear } from 'd3-scale'
import { line } from 'd3-shape'
import { formatNumber, formatPercent, formatScore } from '../../core/words.ts'
import type { Curves, Series } from '../../notebook/pictures/shapes.ts'
import { Axes } from '../axes.tsx'
import { plotFrame } from '../plot-frame.ts'
import type { Size } from '../sized.tsx'
import { textWidth, widestText } from '../text.ts'

// A loss may reach zero, which a logarithmic axis cannot.
const MOST_DECADES = 8

interface RunCurvesProps {
  readonly size: Size
  readonly curves: Curves
  readonly earlier: readonly { readonly id: number; readonly series: Series; readonly isLit: boolean }[]
}

export function figureOf(yLabel: string, value: number): string {
  if (yLabel === 'accuracy') return formatPercent(value)
  return yLabel === 'loss' || value < -10 ? formatNumber(value, 3) : formatScore(value)
}

function lossAxis(values: readonly number[]) {
  const [least = 0.1, most = 1] = extent(values.filter((value) => value > 0))
  const low = Math.max(least, most / 10 ** MOST_DECADES)
  const domain = [Math.log10(low) - 0.06, Math.log10(most) + 0.06] as const
  const place = (loss: number) => Math.log10(Math.max(loss, low))
  const decades = domain[1] - domain[0]
  const digits = [
    [1, 2, 5],
    [1, 3],
  ][Math.floor(decades / 1.2)] ?? [1]
  const rounds = range(Math.floor(domain[0]), domain[1], Math.ceil(decades / 4)).flatMap((power) =>
    digits.map((digit) => digit * 10 ** power),
  )
  const ticks = decades < 0.7 ? scaleLinear([10 ** domain[0], 10 ** domain[1]], [0, 1]).ticks(3) : rounds
  return {
    domain,
    place,
    ticks: ticks.map((tick) => ({ at: Math.log10(tick), text: formatNumber(tick, 3) })),
  }
}

/** R² below zero is left out of view, unless there is no other. */
function scoreAxis(values: readonly number[], isShare: boolean) {
  const [low = 0, high = 1] = extent(values)
  const scale = scaleLinear([high > 0 ? Math.min(Math.max(low, 0), 0.9) : low, 1], [0, 1]).nice(3)
  const [bottom, top] = scale.domain()
  const ticks = scale
    .ticks(3)
    .map((at) => ({ at, text: isShare ? `${formatNumber(100 * at)}%` : formatNumber(at) }))
  return {
    domain: [bottom, top] as const,
    place: (score: number) => Math.max(score, 2 * bottom - top),
    ticks,
  }
}

export function RunCurves({ size, curves, earlier }: RunCurvesProps) {
  const { xLabel, yLabel, series } = curves
  // Earlier runs stretch the axes to where they ended, unless they ended worse than this one began.
  const own = curves.extent.flatMap(({ y }) => y)
  const ends = earlier.map(({ series: { y } }) => y.at(-1)!)
  const { domain, place, ticks } =
    yLabel === 'loss'
      ? lossAxis([...own, ...ends.filter((end) => end < (max(own) ?? Infinity))])
      : scoreAxis([...own, ...ends], yLabel === 'accuracy')
  const lastEpoch = max([...curves.extent, ...earlier.map((run) => run.series)], ({ x }) => x.at(-1)) ?? 2
  const shown = ticks.filter(({ at }) => at >= domain[0] && at <= domain[1])
  const widest =
    shown.find(({ text }) => textWidth(text) === widestText(shown.map((tick) => tick.text)))?.text ?? ''
  const across = { label: xLabel, domain: [1, Math.max(lastEpoch, 2)] } as const
  const plain = plotFrame(
    { ...size, width: size.width - 4 },
    across,
    { label: yLabel, domain },
    { wholeX: true, formatY: () => widest },
  )
  const frame = { ...plain, yTicks: shown.map(({ at, text }) => ({ at: plain.y(at), text })) }
  const { x, y, top, bottom } = frame
  const pathOf = (one: Series) =>
    line<number>(
      (_, at) => x(one.x[at]),
      (value) => y(place(value)),
    )(one.y) ?? ''
  const figures = series.map((one) => figureOf(yLabel, one.y.at(-1)!))
  const keyWidth = widestText(figures, 12) + 32
  const box = { x: 0, y: top - 4, width: size.width, height: bottom - top + 8 }
  return (
    <svg
      {...size}
      role="img"
      aria-label={`${yLabel} by ${xLabel}: ${series.map(({ label }, index) => `${label} ${figures[index]}`).join(', ')}`}
    >
      <Axes frame={frame} hasGrid />
      <svg {...box} viewBox={Object.values(box).join(' ')}>
        {earlier.map((run) => (
          <path key={run.id} className={`earlier-run${run.isLit ? ' is-lit' : ''}`} d={pathOf(run.series)} />
        ))}
        {series.map((one, index) => (
          <g key={one.label} className={`series series-${index}`}>
            <path d={pathOf(one)} />
            <circle cx={x(one.x.at(-1)!)} cy={y(place(one.y.at(-1)!))} r={3} />
          </g>
        ))}
      </svg>
      {figures.map((figure, index) => (
        <g
          key={index}
          className={`series series-${index}`}
          transform={`translate(${size.width - (figures.length - index) * keyWidth + 8} 7)`}
        >
          <path d="M0 0h13" />
          <text x={18} dy="0.35em">
            {figure}
          </text>
        </g>
      ))}
    </svg>
  )
}
