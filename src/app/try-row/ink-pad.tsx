import { useRef } from 'react'
import type { PointerEvent } from 'react'
import type { RowField, RowForm } from '../../notebook/pictures/row-form.ts'
import { paintInk } from '../../charts/paint-ink.ts'
import { distanceToSegment } from '../../core/segments.ts'
import type { Point } from '../../core/segments.ts'
import type { Edits } from './field.tsx'

// About as thick as a pen's stroke in pictures of handwriting, as a share of the side.
const BRUSH = 0.045

interface InkPadProps {
  readonly image: NonNullable<RowForm['image']>
  readonly values: Readonly<Record<string, RowField['value']>>
  readonly onEdit: (edits: Edits) => void
}

/** Pixel columns as a picture to draw on. */
export function InkPad({ image: { side, names, darkest }, values, onEdit }: InkPadProps) {
  const ink = Float32Array.from(names, (name) => Number(values[name]) / darkest)
  const last = useRef<Point>(undefined)

  function drawTo({ currentTarget, clientX, clientY }: PointerEvent) {
    const { left, top, width } = currentTarget.getBoundingClientRect()
    const to: Point = [((clientX - left) / width) * side, ((clientY - top) / width) * side]
    const from = last.current ?? to
    last.current = to
    const inked = names.flatMap((name, pixel) => {
      const distance = distanceToSegment([(pixel % side) + 0.5, Math.floor(pixel / side) + 0.5], from, to)
      const cover = Math.min(Math.max(BRUSH * side, 0.7) + 0.5 - distance, 1)
      return cover > Math.max(ink[pixel], 0)
        ? [[name, String(Number((cover * darkest).toPrecision(3)))] as const]
        : []
    })
    if (inked.length > 0) onEdit(new Map(inked))
  }

  return (
    <div className="ink-pad">
      <canvas
        ref={(canvas) => paintInk(canvas, { side, ink })}
        role="img"
        aria-label="The row as a picture. Draw on it, or find a pixel's column to type its value."
        width={side}
        height={side}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId)
          last.current = undefined
          drawTo(event)
        }}
        onPointerMove={(event) => event.currentTarget.hasPointerCapture(event.pointerId) && drawTo(event)}
      />
      <button onClick={() => onEdit(new Map(names.map((name) => [name, '0'])))}>
        Clear, to draw your own
      </button>
    </div>
  )
}
