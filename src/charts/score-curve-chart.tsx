import { least } from 'd3-array'
import { area, line } from 'd3-shape'
import { useState } from 'react'
import type { PointerEvent } from 'react'
import type { PlacedPoint, ScoreCurvePicture } from '../notebook/pictures/comparing/curve.ts'
import { Axes } from './axes.tsx'
import { plotFrame } from './plot-frame.ts'
import type { Tick } from './plot-frame.ts'
import { scoreAxis } from './score-axis.ts'
import type { Size } from './sized.tsx'
import { fitText, textWidth } from './text.ts'

const PARTS = ['test', 'train'] as const

function withoutOverlaps(ticks: readonly Tick[]): Tick[] {
  let end = -Infinity
  return ticks.filter(({ at, text }) => {
    const half = textWidth(text) / 2 + 4
    if (at - half < end) return false
    end = at + half
    return true
  })
}

/** Bands reach one standard deviation either side of the mean over the folds. */
export function ScoreCurveChart({ size, picture }: { size: Size; picture: ScoreCurvePicture }) {
  const { points, scale, isJoined, best, now } = picture
  const [pointed, setPointed] = useState<number>()
  const scored = points.filter(({ test }) => !Number.isNaN(test.mean))
  const reaches = scored.flatMap((point) =>
    PARTS.flatMap((part) => [-1, 0, 1].map((side) => point[part].mean + side * point[part].std)),
  )
  const capped = (score: number) => (scale.isPercent ? Math.min(score, 1) : score)
  const axis = scoreAxis(reaches.map(capped), scale, 5)
  const frame = plotFrame(
    size,
    { label: picture.xLabel, domain: [-0.04, 1.04] },
    { label: scale.label + (scale.higherIsBetter ? '' : ', lower is better'), domain: axis.domain },
    { formatY: axis.format },
  )
  const { left, right, top, bottom } = frame
  const x = ({ at }: Pick<PlacedPoint, 'at'>) => frame.x(at)
  const y = (score: number) => Math.min(Math.max(frame.y(capped(score)), top), bottom)
  const room = isJoined ? 90 : (right - left) / points.length - 10
  const xTicks = withoutOverlaps(points.map((point) => ({ at: x(point), text: fitText(point.text, room) })))
  // Where the axis's name leaves no room, the key goes inside the plot.
  const keyTop = textWidth(frame.yAxis.label) + 180 > size.width ? top + 10 : 7
  const read = scored.find(({ at }) => at === pointed)
  function point({ clientX, currentTarget }: PointerEvent) {
    const across = clientX - currentTarget.getBoundingClientRect().left
    setPointed(least(scored, (other) => Math.abs(x(other) - across))?.at)
  }
  return (
    <svg
      {...size}
      role="img"
      aria-label={`${scale.label} by ${picture.xLabel}. ${scored.map(({ text, reading }) => `${text}: ${reading}`).join('; ')}`}
      onPointerMove={point}
      onPointerLeave={() => setPointed(undefined)}
    >
      <Axes frame={{ ...frame, xTicks }} hasGrid />
      {axis.holds(scale.baseline) && (
        <>
          <path className="guide" d={`M${left} ${y(scale.baseline)}H${right}`} />
          <text className="note halo" x={right} y={y(scale.baseline) - 5} textAnchor="end">
            guessing
          </text>
        </>
      )}
      {now !== undefined && (
        <>
          <path className="guide" d={`M${frame.x(now)} ${top}V${bottom}`} />
          <text
            className="note halo"
            x={frame.x(now) + (now > 0.5 ? -5 : 5)}
            y={bottom - 18}
            textAnchor={now > 0.5 ? 'end' : 'start'}
          >
            now
          </text>
        </>
      )}
      {PARTS.map((part, index) => {
        const edge = (side: number) => (one: PlacedPoint) => y(one[part].mean + side * one[part].std)
        const band =
          isJoined && scored.length > 1
            ? area(x, edge(-1), edge(1))(scored)
            : scored.map((one) => `M${x(one) - 6} ${edge(-1)(one)}h12V${edge(1)(one)}h-12Z`).join('')
        return (
          <g key={part} className={`series series-${index}`}>
            <path className="score-band" d={band ?? ''} />
            {isJoined && <path d={line(x, edge(0))(scored) ?? ''} />}
            {scored.map(
              (one, at) =>
                axis.holds(one[part].mean) && (
                  <circle
                    key={at}
                    cx={x(one)}
                    cy={edge(0)(one)}
                    r={one === read || (part === 'test' && one.at === best) ? 5.5 : 3}
                  />
                ),
            )}
            <g transform={`translate(${right - 128 + 80 * index} ${keyTop})`}>
              <path d="M-22 0h16" />
              <text className="halo" dy="0.35em">
                {part === 'test' ? 'unseen' : 'training'}
              </text>
            </g>
          </g>
        )
      })}
      {read && (
        <text className="halo" x={(left + right) / 2} y={bottom - 36} textAnchor="middle">
          {read.text}: {read.reading}
        </text>
      )}
    </svg>
  )
}
