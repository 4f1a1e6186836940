import { useRef } from 'react'
import type { KeyboardEvent, PointerEvent } from 'react'
import type { PlotFrame } from './plot-frame.ts'
import { textWidth } from './text.ts'

export const TAG_ROOM = 50

const STEPS: Readonly<Record<string, number>> = { ArrowUp: 1, ArrowRight: 1, ArrowDown: -1, ArrowLeft: -1 }

interface LevelHandleProps {
  readonly frame: PlotFrame
  readonly label: string
  /** On the upright axis. */
  readonly level: number
  readonly words: string
  /** A few characters to show beside the plot, in place of the words on it. The frame must leave `TAG_ROOM`. */
  readonly tag?: string
  readonly onDrag: (level: number) => void
  readonly onRelease?: () => void
  /** From the arrow keys: 1 for up, and −1 for down. */
  readonly onStep: (direction: number) => void
}

/** A level line over a chart. Pressing anywhere on the plot with a mouse brings it there; a finger takes hold of the line. */
export function LevelHandle({
  frame,
  label,
  level,
  words,
  tag,
  onDrag,
  onRelease,
  onStep,
}: LevelHandleProps) {
  const { left, right, top, bottom, height, yAxis } = frame
  const [low, high] = yAxis.domain
  const at = Math.min(Math.max(frame.y(level), top), bottom)
  const pill = textWidth(tag ?? words, 12) + 32
  const width = frame.width + (tag ? TAG_ROOM : 0)
  const start = tag ? Math.min(right, width - pill - 2) : left + 4
  // Fixed for the whole drag, or a legend that grows would move the chart under the pointer, and so the level.
  const levelAt = useRef<(clientY: number) => number>(undefined)

  function drag({ currentTarget, clientY, pointerId }: PointerEvent<HTMLElement>): void {
    if (!currentTarget.hasPointerCapture(pointerId)) return
    if (levelAt.current) onDrag(levelAt.current(clientY))
  }
  function grab(event: PointerEvent<HTMLElement>): void {
    const isOnLine = (event.target as Element).closest('.level-reach') !== null
    if (event.button !== 0 || (event.pointerType === 'touch' && !isOnLine)) return
    const foot = event.currentTarget.getBoundingClientRect().top + bottom
    levelAt.current = (clientY) =>
      low + (high - low) * Math.min(Math.max((foot - clientY) / (bottom - top), 0), 1)
    event.currentTarget.setPointerCapture(event.pointerId)
    if (!isOnLine) drag(event)
  }
  function press(event: KeyboardEvent): void {
    if (!Object.hasOwn(STEPS, event.key)) return
    event.preventDefault()
    onStep(STEPS[event.key])
  }
  return (
    <div
      style={{ width, height }}
      className="level-handle"
      role="slider"
      tabIndex={0}
      aria-label={label}
      aria-orientation="vertical"
      aria-valuemin={low}
      aria-valuemax={Math.max(high, level)}
      aria-valuenow={level}
      aria-valuetext={words}
      onPointerDown={grab}
      onPointerMove={drag}
      onPointerUp={onRelease}
      onPointerCancel={onRelease}
      onKeyDown={press}
    >
      <svg {...{ width, height }} aria-hidden="true">
        <g className="level" transform={`translate(0 ${at})`}>
          <path d={`M${left} 0H${right}`} />
          <rect className="level-pill" x={start} y={-11} width={pill} height={22} rx={11} />
          <path d={`M${start + 9}-2l3.5-4 3.5 4m0 4-3.5 4-3.5-4`} />
          <text x={start + 22} dy="0.35em">
            {tag ?? words}
          </text>
        </g>
      </svg>
      {/* Only an HTML element can keep a finger from scrolling the page. */}
      <div className="level-reach" style={{ top: at }} />
    </div>
  )
}
