import { median } from 'd3-array'
import { memo } from 'react'
import { someRows } from './paint-in-stages.ts'
import { inView } from './paint-points.ts'
import type { Scene } from './scatter.tsx'
import { fitText, textWidth } from './text.ts'

const MOST_LABELS = 30
const ROWS_FOR_MEDIANS = 6000
const SIZE = 13

/** Each class's name at the middle of its points in view. One that would overlap another is left to the legend. */
export const ClassLabels = memo(function ClassLabels(scene: Omit<Scene, 'hover'>) {
  const { cloud, frame } = scene
  const { x, y, colouring, order } = cloud
  if (colouring?.kind !== 'classes' || colouring.labels.length > MOST_LABELS) return null
  const members = colouring.labels.map((): number[] => [])
  const some = order && order.length < x.length ? order : someRows(x.length, ROWS_FOR_MEDIANS)
  for (const row of some.filter(inView(scene))) members[colouring.codes[row]]?.push(row)
  const placed: { code: number; text: string; x: number; y: number; half: number }[] = []
  members.forEach((rows, code) => {
    if (rows.length === 0) return
    const text = fitText(colouring.labels[code], 120, SIZE, 650)
    const half = textWidth(text, SIZE, 650) / 2 + 2
    const across = Math.min(
      Math.max(frame.x(median(rows, (row) => x[row])!), frame.left + half),
      frame.right - half,
    )
    const down = frame.y(median(rows, (row) => y[row])!)
    const collides = placed.some(
      (other) => Math.abs(other.x - across) < other.half + half && Math.abs(other.y - down) < SIZE + 2,
    )
    if (!collides) placed.push({ code, text, x: across, y: down, half })
  })
  return placed.map((label) => (
    <text
      key={label.code}
      data-code={label.code}
      className="class-label halo"
      x={label.x}
      y={label.y}
      dy="0.35em"
      textAnchor="middle"
    >
      {label.text}
    </text>
  ))
})
