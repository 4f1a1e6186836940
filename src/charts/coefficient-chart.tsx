import { scaleLinear } from 'd3-scale'
import type { Coefficients } from '../notebook/pictures/linear/coefficients.ts'
import { classColour } from './palette.ts'
import { plotFrame } from './plot-frame.ts'
import type { Size } from './sized.tsx'
import { fitText, widestText } from './text.ts'

const HEADER = 36
const NOTE_HEIGHT = 17
const EDGE = 8
const [TIGHTEST_ROW, LOOSEST_ROW] = [19, 40]
// Up to this many outputs have a bar each. More share a line, as dots.
const MOST_BARS = 4

/** A row for each feature, under the axis. It grows past `size` if the rows need more. */
export function CoefficientChart({ size, coefficients }: { size: Size; coefficients: Coefficients }) {
  const { title, outputs, domain, rows, notes } = coefficients
  const { width } = size
  const footer = notes.length * NOTE_HEIGHT + 3
  const lanes = outputs.length <= MOST_BARS ? outputs.length : 1
  const room = (size.height - HEADER - footer) / rows.length
  const step = Math.min(Math.max(Math.floor(room), TIGHTEST_ROW, 8 + 6 * lanes), LOOSEST_ROW)
  const lane = Math.min((step - 8) / lanes, 14)
  const bottom = HEADER + step * rows.length
  const labelWidth = Math.min(
    widestText(
      rows.map(({ label }) => label),
      12,
    ),
    width * 0.45,
  )
  const left = Math.ceil(labelWidth) + 2 * EDGE
  const x = scaleLinear(domain, [left, width - 2 * EDGE]).clamp(true)
  const { xTicks, ...frame } = plotFrame(
    { width: width - 2 * EDGE - left + 4, height: 100 },
    { label: '', domain },
    { label: '', domain: [0, 1], isBare: true },
  )
  const leaders = rows.slice(0, 3).map(({ label }) => label)
  return (
    <svg
      className="coefficients"
      width={width}
      height={Math.max(bottom + footer, size.height)}
      role="img"
      aria-label={`Change in ${title}. Largest first: ${leaders.join(', ')}.`}
    >
      <g className="axes">
        <text y={11}>{fitText(`Change in ${title}`, width)}</text>
        {xTicks.map(({ at, text }) => (
          <g key={at} transform={`translate(${left + at - frame.left} 0)`}>
            <line className="grid" y1={HEADER - 3} y2={bottom} />
            <text y={HEADER - 8} textAnchor="middle">
              {text}
            </text>
          </g>
        ))}
        {notes.map((note, line) => (
          <text key={note} y={bottom + (line + 1) * NOTE_HEIGHT - 2}>
            {fitText(note, width)}
          </text>
        ))}
      </g>
      {rows.map(({ label, effects }, row) => (
        <g key={row} className="coefficient" transform={`translate(0 ${HEADER + step * (row + 0.5)})`}>
          <title>{effects.map(({ words }) => words).join('\n')}</title>
          <rect
            className={`coefficient-row ${outputs.length > 1 && row % 2 === 0 ? 'is-striped' : ''}`}
            y={-step / 2}
            width={width}
            height={step}
          />
          <text
            className={effects.some(({ value }) => value) ? undefined : 'note'}
            x={labelWidth}
            dy="0.35em"
            textAnchor="end"
          >
            {fitText(label, labelWidth, 12)}
          </text>
          {effects.map(({ value, reach }, at) => {
            const { colour } = outputs[at]
            const fill = colour === undefined ? 'var(--accent)' : classColour(colour)
            const y = lanes > 1 ? lane * (at - (lanes - 1) / 2) : 0
            if (reach === undefined && lanes === outputs.length) {
              const [from, to] = [x(Math.min(value, 0)), x(Math.max(value, 0))]
              return (
                <rect
                  key={at}
                  x={from}
                  y={y - lane / 2 + 0.5}
                  width={to - from}
                  height={lane - 1}
                  rx={1.5}
                  style={{ fill }}
                />
              )
            }
            return (
              <g key={at} style={{ fill, stroke: fill }}>
                {reach !== undefined && (
                  <path className="whisker" d={`M${x(value - reach)} ${y}H${x(value + reach)}`} />
                )}
                <circle cx={x(value)} cy={y} r={Math.min(lane / 2, 3.5)} />
              </g>
            )
          })}
        </g>
      ))}
      <path className="zero-line" d={`M${x(0)} ${HEADER - 3}V${bottom}`} />
    </svg>
  )
}
