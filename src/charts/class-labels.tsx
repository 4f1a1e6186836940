import { median } from 'd3-array'
import type { Cloud } from '../notebook/pictures/shapes.ts'
import type { PlotFrame } from './plot-frame.ts'
import { fitText, textWidth } from './text.ts'

const MOST_LABELS = 30
const ROWS_FOR_MEDIAN = 200
const SIZE = 13

/** Each class's name at the middle of its points. One that would overlap another is left to the legend. */
export function ClassLabels({ cloud: { x, y, colouring }, frame }: { cloud: Cloud; frame: PlotFrame }) {
  if (colouring?.kind !== 'classes' || colouring.labels.length > MOST_LABELS) return null
  const members = colouring.labels.map((): number[] => [])
  colouring.codes.forEach(
    (code, row) => code >= 0 && members[code].length < ROWS_FOR_MEDIAN && members[code].push(row),
  )
  const placed: { text: string; x: number; y: number; half: number }[] = []
  members.forEach((rows, code) => {
    if (rows.length === 0) return
    const text = fitText(colouring.labels[code], 120, SIZE, 650)
    const half = textWidth(text, SIZE, 650) / 2 + 2
    const across = Math.min(Math.max(frame.x(median(rows, (row) => x[row])!), half), frame.width - half)
    const down = frame.y(median(rows, (row) => y[row])!)
    const collides = placed.some(
      (other) => Math.abs(other.x - across) < other.half + half && Math.abs(other.y - down) < SIZE + 2,
    )
    if (!collides) placed.push({ text, x: across, y: down, half })
  })
  return placed.map((label, index) => (
    <text key={index} className="class-label halo" x={label.x} y={label.y} dy="0.35em" textAnchor="middle">
      {label.text}
    </text>
  ))
}
