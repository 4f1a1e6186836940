import type { Biplot } from '../notebook/pictures/components.ts'
import type { PlotFrame } from './plot-frame.ts'
import { fitText, textWidth } from './text.ts'

const [FONT_SIZE, FONT_WEIGHT] = [11.5, 600]
const LINE_HEIGHT = 14
const LONGEST_LABEL = 150
const GAP = 5
// In lines, away from the middle, as the arrows lie towards it.
const SHIFTS = [0, 1, 2]

interface Label {
  readonly text: string
  readonly left: number
  readonly right: number
  readonly middle: number
  readonly isShifted: boolean
}

/** Beyond the arrow's tip, or on the nearest free line. Nothing, if there is none: the arrow is then left out. */
function placeLabel(
  name: string,
  tip: { x: number; y: number; angle: number },
  frame: PlotFrame,
  taken: readonly Label[],
) {
  const text = fitText(name, Math.min(LONGEST_LABEL, frame.width / 3), FONT_SIZE, FONT_WEIGHT)
  const width = textWidth(text, FONT_SIZE, FONT_WEIGHT)
  const [across, down] = [Math.cos(tip.angle), Math.sin(tip.angle)]
  const wanted = tip.x + GAP * across - (width * (1 - Math.max(Math.min(2 * across, 1), -1))) / 2
  const left = Math.max(Math.min(wanted, frame.right - width - 2), frame.left + 2)
  return SHIFTS.map((shift): Label => {
    const middle = tip.y + (LINE_HEIGHT / 2 + 2) * down + shift * LINE_HEIGHT * (down < 0 ? -1 : 1)
    return { text, left, right: left + width, middle, isShifted: shift !== 0 }
  }).find(
    ({ middle, right }) =>
      middle > frame.top + LINE_HEIGHT / 2 &&
      middle < frame.bottom - LINE_HEIGHT / 2 &&
      taken.every(
        (other) =>
          Math.abs(other.middle - middle) >= LINE_HEIGHT - 1 ||
          other.right + GAP < left ||
          right + GAP < other.left,
      ),
  )
}

export function BiplotArrows({ frame, biplot: { from, arrows } }: { frame: PlotFrame; biplot: Biplot }) {
  const [startX, startY] = [frame.x(from[0]), frame.y(from[1])]
  const taken: Label[] = []
  const placed = arrows.flatMap(({ name, ...place }) => {
    const [x, y] = [frame.x(place.x), frame.y(place.y)]
    const tip = { x, y, angle: Math.atan2(y - startY, x - startX) }
    const label = placeLabel(name, tip, frame, taken)
    if (label) taken.push(label)
    return label ? [{ ...tip, label }] : []
  })
  return (
    <g className="biplot" pointerEvents="none">
      {placed.map(({ x, y, angle, label }, index) => (
        <g key={index}>
          <path className="trail" d={`M${startX} ${startY}L${x} ${y}`} />
          <path
            className="outline"
            transform={`translate(${x} ${y}) rotate(${(angle * 180) / Math.PI})`}
            d="M-6-3 0 0-6 3"
          />
          {label.isShifted && (
            <path
              className="guide"
              style={{ strokeDasharray: '1 2' }}
              d={`M${x} ${y}L${Math.min(Math.max(x, label.left - 2), label.right + 2)} ${label.middle}`}
            />
          )}
        </g>
      ))}
      {placed.map(({ label }, index) => (
        <text
          key={index}
          className="halo"
          x={label.left}
          y={label.middle}
          dy="0.35em"
          style={{ fontSize: FONT_SIZE, fontWeight: FONT_WEIGHT }}
        >
          {label.text}
        </text>
      ))}
    </g>
  )
}
