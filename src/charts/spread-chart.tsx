import { scaleLinear } from 'd3-scale'
import { formatNumber } from '../core/words.ts'
import type { Spreads } from '../notebook/pictures/transformation.ts'
import type { Size } from './sized.tsx'
import { fitText, textWidth, widestText } from './text.ts'

const AXIS_ROOM = 22
const TICK_GAP = 24

/** A box and a line for each column, all on one axis, so that their sizes can be compared. */
export function SpreadChart({ size, title, axis, boxes }: Spreads & { size: Size; title: string }) {
  const names = boxes.map(({ name }) => name)
  const labelWidth = Math.min(widestText(names, 12), size.width * 0.36)
  const left = labelWidth + 12
  const bottom = size.height - AXIS_ROOM
  const pitch = bottom / boxes.length
  const thickness = Math.min(pitch * 0.55, 22)
  const x = scaleLinear(axis.domain, [left, size.width])
  const tickRoom = widestText(x.ticks(4).map((tick) => formatNumber(tick))) + TICK_GAP
  const ticks = x.ticks(Math.min((size.width - left) / tickRoom / 1.5, 6))
  const inWords = boxes
    .filter(({ marks }) => marks.length > 0)
    .map(({ name, marks }) => `${name} from ${formatNumber(marks[0])} to ${formatNumber(marks[4])}`)
  return (
    <svg {...size} role="img" aria-label={`${title}: ${inWords.join(', ')}`}>
      <g className="axes">
        {ticks.map((tick) => (
          <g key={tick}>
            <line className="grid" x1={x(tick)} x2={x(tick)} y2={bottom} />
            <text
              x={Math.min(x(tick), size.width - textWidth(formatNumber(tick)) / 2)}
              y={bottom + 16}
              textAnchor="middle"
            >
              {formatNumber(tick)}
            </text>
          </g>
        ))}
      </g>
      {boxes.map(({ name, marks }, index) => {
        const [least, low, middle, high, most] = marks.map(x)
        return (
          <g key={name} className="spread" transform={`translate(0 ${pitch * (index + 0.5)})`}>
            <title>{`${name}: ${marks.map((mark) => formatNumber(mark)).join(' · ')}`}</title>
            <text x={labelWidth} dy="0.35em" textAnchor="end">
              {fitText(name, labelWidth, 12)}
            </text>
            {marks.length > 0 && (
              <>
                <line x1={least} x2={most} />
                <rect
                  className="bar"
                  x={low}
                  y={-thickness / 2}
                  width={high - low}
                  height={thickness}
                  rx={2}
                />
                <line x1={middle} x2={middle} y1={-thickness / 2} y2={thickness / 2} />
              </>
            )}
          </g>
        )
      })}
    </svg>
  )
}
