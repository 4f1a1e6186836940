import { formatPercent } from '../core/words.ts'
import type { Size } from './sized.tsx'
import { fitText, widestText } from './text.ts'

const VALUE_ROOM = 52

interface ShareBarsProps {
  readonly size: Size
  readonly title: string
  readonly bars: readonly { readonly label: string; readonly value: number }[]
}

export function ShareBars({ size, title, bars }: ShareBarsProps) {
  const labelWidth = Math.min(
    widestText(
      bars.map(({ label }) => label),
      12,
    ),
    size.width * 0.42,
  )
  const longest = Math.max(...bars.map(({ value }) => value))
  const pitch = Math.min((size.height - 28) / bars.length, 30)
  const lengthOf = (value: number) =>
    Math.max(((size.width - labelWidth - 10 - VALUE_ROOM) * value) / longest, 1)
  return (
    <svg
      {...size}
      role="img"
      aria-label={`${title}: ${bars.map(({ label, value }) => `${label} ${formatPercent(value)}`).join(', ')}`}
    >
      <text className="note" y={13}>
        {fitText(title, size.width)}
      </text>
      {bars.map(({ label, value }, index) => (
        <g key={index} transform={`translate(${labelWidth + 10} ${28 + pitch * (index + 0.5)})`}>
          <text x={-10} dy="0.35em" textAnchor="end">
            <title>{label}</title>
            {fitText(label, labelWidth, 12)}
          </text>
          <rect className="bar" y={-pitch * 0.3} width={lengthOf(value)} height={pitch * 0.6} rx={2} />
          <text className="note" x={lengthOf(value) + 6} dy="0.35em">
            {formatPercent(value)}
          </text>
        </g>
      ))}
    </svg>
  )
}
