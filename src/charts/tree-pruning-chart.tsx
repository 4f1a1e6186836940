import { leastIndex } from 'd3-array'
import type { PointerEvent } from 'react'
import { formatCount } from '../core/words.ts'
import type { Pruning } from '../notebook/pictures/tree-pruning.ts'
import { Axes } from './axes.tsx'
import { plotFrame } from './plot-frame.ts'
import type { Size } from './sized.tsx'

const TICK_ROOM = 42
const ROUND_COUNTS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6].flatMap((power) => [power, 2 * power, 5 * power])

interface PruningChartProps {
  readonly size: Size
  readonly pruning: Pruning
  readonly chosen: number
  readonly onChoose: (step: number) => void
}

function seriesOf({ steps, hasClasses }: Pruning) {
  if (!steps[0].errors)
    return {
      label: 'impurity of the leaves',
      series: [{ name: '', y: steps.map(({ impurity }) => impurity) }],
    }
  const scale = hasClasses ? 100 : 1
  return {
    label: hasClasses ? 'rows wrong, %' : 'root mean squared error',
    series: [
      { name: 'unseen', y: steps.map(({ errors }) => scale * errors!.unseen) },
      { name: 'training', y: steps.map(({ errors }) => scale * errors!.training) },
    ],
  }
}

/** Leaves are on a logarithmic scale, as the first few matter most. */
export function PruningChart({ size, pruning, chosen, onChoose }: PruningChartProps) {
  const { label, series } = seriesOf(pruning)
  const most = Math.max(pruning.steps.at(-1)!.leaves, 2)
  const highest = Math.max(...series.flatMap(({ y }) => y)) || 1
  const frame = plotFrame(
    size,
    { label: 'leaves', domain: [-0.03 * Math.log(most), 1.03 * Math.log(most)] },
    { label, domain: [0, 1.08 * highest] },
  )
  const xOf = (leaves: number) => frame.x(Math.log(leaves))
  const isCrowded = xOf(2) - xOf(1) < TICK_ROOM
  const xTicks = ROUND_COUNTS.filter((count, at) => count <= most && !(isCrowded && at % 3)).map((count) => ({
    at: xOf(count),
    text: formatCount(count),
  }))
  const places = pruning.steps.map(({ leaves }) => xOf(leaves))
  const now = xOf(pruning.leaves)
  function choose({ buttons, clientX, currentTarget }: PointerEvent) {
    const across = clientX - currentTarget.getBoundingClientRect().left
    if (buttons === 1) onChoose(leastIndex(places, (place) => Math.abs(place - across))!)
  }
  return (
    <svg
      {...size}
      className="pruning"
      role="img"
      aria-label={`The ${label} of pruned trees, by their number of leaves`}
      onPointerDown={choose}
      onPointerMove={choose}
    >
      <Axes frame={{ ...frame, xTicks }} hasGrid />
      <path className="guide" d={`M${now} ${frame.top}V${frame.bottom}`} />
      <text
        className="note halo"
        x={now + (now > frame.left + 40 ? -5 : 5)}
        y={frame.bottom - 6}
        textAnchor={now > frame.left + 40 ? 'end' : 'start'}
      >
        now
      </text>
      {series.map(({ name, y }, index) => (
        <g key={name} className={`series series-${index}`}>
          <path d={`M${places.map((place, at) => `${place} ${frame.y(y[at])}`).join('L')}`} />
          {places.map((place, at) => (
            <circle key={at} cx={place} cy={frame.y(y[at])} r={at === chosen ? 5.5 : 2.2} />
          ))}
          {name && (
            <g transform={`translate(${frame.right - 128 + 80 * index} 7)`}>
              <path d="M-22 0h16" />
              <text className="halo" dy="0.35em">
                {name}
              </text>
            </g>
          )}
        </g>
      ))}
    </svg>
  )
}
