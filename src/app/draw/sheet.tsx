import { useMemo, useState } from 'react'
import type { KeyboardEvent, PointerEvent } from 'react'
import { surfaceShading } from '../../charts/paint-shading.ts'
import { classColour } from '../../charts/palette.ts'
import { plotFrame } from '../../charts/plot-frame.ts'
import { Scatter } from '../../charts/scatter.tsx'
import type { Size } from '../../charts/sized.tsx'
import { DRAWN_CLASSES, SHEET } from '../../core/drawn-points.ts'
import { ownValue } from '../../core/json.ts'
import type { Axis, Cloud } from '../../notebook/pictures/shapes.ts'
import type { Surface } from '../../notebook/pictures/surface.ts'
import { BRUSH_RADIUS, onSheet } from './strokes.ts'
import type { Spot, Tool } from './strokes.ts'
import type { Drawn } from './use-stroke.ts'

const X_AXIS: Axis = { label: 'x1', domain: [0, SHEET.width] }
const Y_AXIS: Axis = { label: 'x2', domain: [0, SHEET.height] }
const REACH_PIXELS = { mouse: 9, finger: 18 }
const KEY_STEP = 4
const ARROWS: Record<string, readonly [across: number, up: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
}

interface SheetProps {
  readonly size: Size
  readonly drawn: Drawn
  readonly tool: Tool
  readonly label: number
  readonly backdrop?: Surface
  readonly description: string
  /** The id of the text that explains the keys. */
  readonly helpId: string
}

export function Sheet({ size, drawn, tool, label, backdrop, description, helpId }: SheetProps) {
  const { points, stroke } = drawn
  const [cursor, setCursor] = useState<Spot>({ x: SHEET.width / 2, y: SHEET.height / 2 })
  const [usesKeys, setUsesKeys] = useState(false)
  const frame = useMemo(() => plotFrame(size, X_AXIS, Y_AXIS), [size])
  const shading = useMemo(() => backdrop && surfaceShading(backdrop), [backdrop])
  const cloud = useMemo((): Cloud => {
    const codes = Int32Array.from(points, (point) => point.label)
    return {
      x: Float64Array.from(points, ({ x }) => x),
      y: Float64Array.from(points, ({ y }) => y),
      xAxis: X_AXIS,
      yAxis: Y_AXIS,
      colouring: { kind: 'classes', name: 'y', labels: DRAWN_CLASSES, codes },
    }
  }, [points])
  const [across, up] = [frame.x(1) - frame.x(0), frame.y(0) - frame.y(1)]
  const start = (at: Spot, reach: number) => drawn.start({ tool, label, reach, random: Math.random }, at)

  function follow(event: PointerEvent): Spot {
    const { left, top } = event.currentTarget.getBoundingClientRect()
    const at = onSheet({
      x: (event.clientX - left - frame.left) / across,
      y: (frame.bottom - event.clientY + top) / up,
    })
    setCursor(at)
    setUsesKeys(false)
    return at
  }
  function onPointerDown(event: PointerEvent) {
    if (!event.isPrimary || event.button !== 0) return
    event.currentTarget.setPointerCapture(event.pointerId)
    start(follow(event), REACH_PIXELS[event.pointerType === 'touch' ? 'finger' : 'mouse'] / across)
  }
  function onKeyDown(event: KeyboardEvent) {
    if (event.ctrlKey || event.metaKey || event.key === 'Escape') return drawn.end()
    const arrow = ownValue(ARROWS, event.key)
    if (!arrow && event.key !== 'Enter' && event.key !== ' ') return
    event.preventDefault()
    setUsesKeys(true)
    if (arrow) {
      const step = event.shiftKey ? 1 : KEY_STEP
      const at = onSheet({ x: cursor.x + step * arrow[0], y: cursor.y + step * arrow[1] })
      setCursor(at)
      drawn.move(at)
    } else if (event.repeat) return
    else if (stroke) drawn.end()
    else {
      start(cursor, KEY_STEP * 0.72)
      if (event.key === 'Enter') drawn.end()
    }
  }

  const [x, y] = [frame.x(cursor.x), frame.y(cursor.y)]
  const [rx, ry] = tool === 'point' ? [7, 7] : [BRUSH_RADIUS * across, BRUSH_RADIUS * up]
  const brush = () => (
    <g className="brush" data-no-export>
      <ellipse
        cx={x}
        cy={y}
        rx={rx}
        ry={ry}
        stroke={tool === 'erase' ? 'currentColor' : classColour(label)}
      />
      {usesKeys && <path d={`M${x - 11} ${y}h22M${x} ${y - 11}v22`} stroke="currentColor" />}
    </g>
  )
  return (
    // oxlint-disable-next-line jsx-a11y/no-noninteractive-element-interactions -- an application handles its own keys
    <div
      className="sheet sized"
      style={size}
      role="application"
      aria-label="Drawing sheet"
      aria-describedby={helpId}
      data-down={stroke !== undefined}
      // oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- and so must take the focus
      tabIndex={0}
      onPointerDown={onPointerDown}
      onPointerMove={(event) => event.isPrimary && drawn.move(follow(event))}
      onLostPointerCapture={drawn.end}
      onKeyDown={onKeyDown}
      onBlur={drawn.end}
    >
      <Scatter size={size} cloud={cloud} shading={shading} description={description} overlay={brush} />
      <span className="visually-hidden" role="status">
        {usesKeys &&
          `${Math.round(cursor.x)}, ${Math.round(cursor.y)}, pen ${stroke ? 'down' : 'up'}. ${description}`}
      </span>
    </div>
  )
}
