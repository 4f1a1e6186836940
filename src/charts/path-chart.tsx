import { extent, range } from 'd3-array'
import { line } from 'd3-shape'
import { formatNumber } from '../core/words.ts'
import type { PathLines } from '../notebook/pictures/linear/path.ts'
import { Axes } from './axes.tsx'
import { plotFrame } from './plot-frame.ts'
import type { PlotFrame, Tick } from './plot-frame.ts'
import type { Size } from './sized.tsx'
import { fitText, textWidth, widestText } from './text.ts'

const MOST_NAMED = 8
const LABEL_HEIGHT = 14
const TICK_ROOM = 48
// A chosen strength further than this many powers of ten from the path is marked at the edge.
const MOST_DECADES_BEYOND = 2

function decadeTicks({ x, xAxis, left, right }: PlotFrame): Tick[] {
  const [low, high] = extent(xAxis.domain) as [number, number]
  const every = Math.ceil((TICK_ROOM * (high - low)) / (right - left))
  return range(Math.ceil(low), high + 1e-9)
    .filter((power) => power % every === 0)
    .map((power) => ({ at: x(power), text: Math.abs(power) < 4 ? formatNumber(10 ** power) : `1e${power}` }))
}

/** Heights as near those wanted as they can be without labels touching. */
function spreadOut(wanted: readonly number[], top: number, bottom: number): number[] {
  const order = range(wanted.length).toSorted((a, b) => wanted[a] - wanted[b])
  const heights = [...wanted]
  let limit = top
  for (const index of order) limit = (heights[index] = Math.max(heights[index], limit)) + LABEL_HEIGHT
  limit = bottom
  for (const index of order.toReversed())
    limit = (heights[index] = Math.min(heights[index], limit)) - LABEL_HEIGHT
  return heights
}

/** The penalty weakens to the right, where the lines are named. */
export function PathChart({ size, path }: { size: Size; path: PathLines }) {
  const { symbol, title, strengths, chosen, lines } = path
  const named = lines.slice(0, Math.min(MOST_NAMED, (size.height - 60) / LABEL_HEIGHT))
  const labelWidth = Math.min(widestText(named.map(({ label }) => label)), size.width * 0.3)
  const powers = strengths.map(Math.log10)
  const [least, most] = extent(powers) as [number, number]
  const marked =
    chosen && Math.min(Math.max(Math.log10(chosen), least - MOST_DECADES_BEYOND), most + MOST_DECADES_BEYOND)
  const [from, to] = extent([least, most, marked ?? least, least + 0.1]) as [number, number]
  const [low = -1, high = 1] = extent(lines.flatMap(({ effects }) => effects))
  const margin = (high - low) / 25
  const plot = plotFrame(
    { ...size, width: size.width - labelWidth - 14 },
    { label: `weaker penalty (${symbol})`, domain: powers[0] > powers.at(-1)! ? [to, from] : [from, to] },
    { label: title, domain: [Math.min(low, 0) - margin, Math.max(high, 0) + 2 * margin] },
  )
  const frame = { ...plot, width: size.width, xTicks: decadeTicks(plot) }
  const { x, y, left, right, top, bottom } = frame
  const ends = named.map(({ effects }) => y(effects.at(-1)!))
  const heights = spreadOut(ends, top + 4, bottom - 4)
  const note = `${symbol} = ${formatNumber(chosen ?? 0, 3)}`
  return (
    <svg
      {...size}
      role="img"
      aria-label={`The coefficients as the penalty weakens${chosen ? `, with ${note} marked` : ''}.`}
    >
      <Axes frame={frame} hasGrid />
      <path className="zero-line" d={`M${left} ${y(0)}H${right}`} />
      {marked !== undefined && (
        <path className="guide chosen-strength" d={`M${x(marked)} ${top}V${bottom}`} />
      )}
      {lines
        .map(({ label, effects, now }, index) => (
          <g key={index} className={`path-line ${index < named.length ? 'is-named' : ''}`}>
            <title>{label}</title>
            <path d={line<number>((_, at) => x(powers[at]), y)(effects) ?? ''} />
            {index < named.length && (
              <>
                <path
                  className="leader"
                  d={`M${x(powers.at(-1)!)} ${ends[index]}H${right + 2}L${right + 12} ${heights[index]}`}
                />
                <text x={right + 15} y={heights[index]} dy="0.35em">
                  {fitText(label, labelWidth)}
                </text>
                {marked !== undefined && (
                  <circle cx={x(marked)} cy={Math.min(Math.max(y(now), top), bottom)} r={3} />
                )}
              </>
            )}
          </g>
        ))
        .toReversed()}
      {marked !== undefined && (
        <text
          className="halo"
          x={x(marked) + (x(marked) - left > textWidth(note, 12) + 6 ? -5 - textWidth(note, 12) : 5)}
          y={top + 11}
        >
          {note}
        </text>
      )}
    </svg>
  )
}
