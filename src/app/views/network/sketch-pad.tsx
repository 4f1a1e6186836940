import { useEffect, useState } from 'react'
import type { PointerEvent } from 'react'
import { paintInk } from '../../../charts/paint-ink.ts'
import type { Point } from '../../../core/segments.ts'
import type { Diagram } from '../../../notebook/pictures/network/diagram.ts'
import type { Strokes } from '../../../notebook/pictures/network/handwriting.ts'
import type { ViewProps } from '../view-props.ts'

interface SketchPadProps extends Pick<ViewProps, 'hint'> {
  readonly image: NonNullable<Diagram['image']>
  readonly side: number
}

const within = (share: number) => Math.min(Math.max(share, 0), 1)

function pointOf({ currentTarget, clientX, clientY }: PointerEvent): Point {
  const { left, top, width } = currentTarget.getBoundingClientRect()
  return [within((clientX - left) / width), within((clientY - top) / width)]
}

/** The network's input: a training picture, until the reader draws over it. */
export function SketchPad({ image, side, hint }: SketchPadProps) {
  const [strokes, setStrokes] = useState<Strokes>()
  const [example, setExample] = useState(0)
  useEffect(() => hint({ strokes: strokes ?? null, example }), [hint, strokes, example])

  function start(event: PointerEvent): void {
    event.currentTarget.setPointerCapture(event.pointerId)
    const point = pointOf(event)
    setStrokes((before = []) => [...before, [point]])
  }
  function extend(event: PointerEvent): void {
    if (!event.currentTarget.hasPointerCapture(event.pointerId)) return
    const point = pointOf(event)
    setStrokes((before) => before?.with(-1, [...before.at(-1)!, point]))
  }
  function showAnother(): void {
    setStrokes(undefined)
    setExample(example + 1)
  }
  const pixels = <canvas ref={(canvas) => paintInk(canvas, image)} width={image.side} height={image.side} />
  return (
    <div className="sketch-pad" style={{ width: side }}>
      <strong data-no-export>Draw here</strong>
      <div className="sketch-sheet">
        {!strokes && pixels}
        <svg
          viewBox="0 0 100 100"
          role="img"
          aria-label="The picture that the network sees. Draw on it to try your own."
          onPointerDown={start}
          onPointerMove={extend}
        >
          <rect width={100} height={100} fillOpacity={strokes ? 1 : 0} />
          {strokes?.map((points, index) => (
            <path
              key={index}
              strokeLinecap="round"
              d={`M${points.map(([x, y]) => `${100 * x} ${100 * y}`).join('L')}h0`}
            />
          ))}
        </svg>
      </div>
      <div className="button-row">
        <button onClick={() => setStrokes([])}>Clear</button>
        <button onClick={showAnother}>Example</button>
      </div>
      <small>
        {strokes && pixels}
        {strokes ? 'As it sees it' : image.truth !== undefined && `True answer: ${image.truth}`}
      </small>
    </div>
  )
}
