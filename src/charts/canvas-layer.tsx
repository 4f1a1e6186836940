import { useLayoutEffect, useRef } from 'react'
import type { Size } from './sized.tsx'

const FRAME_BUDGET_MS = 10

// When the first layer of the latest frame began to paint.
const painting = { frame: 0, start: 0 }

/** A long painting is a generator, which is run for a part of each frame. */
export type Painter = (context: CanvasRenderingContext2D, ratio: number) => Iterator<void> | void

export function CanvasLayer({ size, paint }: { size: Size; paint: Painter }) {
  const ref = useRef<HTMLCanvasElement>(null)
  const hasWaited = useRef(false)
  useLayoutEffect(() => {
    function proceed(steps: Iterator<void> | void): void {
      const deadline = performance.now() + FRAME_BUDGET_MS
      let isDone = !steps
      while (steps && !isDone && performance.now() < deadline) isDone = steps.next().done === true
      ref.current?.toggleAttribute('data-painting', !isDone)
      if (!isDone) request = requestAnimationFrame(() => proceed(steps))
    }
    function begin(frame: number): void {
      const now = performance.now()
      if (frame !== painting.frame) Object.assign(painting, { frame, start: now })
      // Layers share a frame's task, so one waits its turn if the others have been slow.
      hasWaited.current = !hasWaited.current && now - painting.start > FRAME_BUDGET_MS
      if (hasWaited.current) {
        ref.current?.toggleAttribute('data-painting', true)
        request = requestAnimationFrame(begin)
        return
      }
      const ratio = Math.min(devicePixelRatio, 2)
      // Setting the size also clears the canvas.
      const canvas = Object.assign(ref.current!, { width: size.width * ratio, height: size.height * ratio })
      const context = canvas.getContext('2d', { willReadFrequently: true })
      if (context) proceed(paint(context, ratio))
    }
    // Only once, however many pictures arrive within a frame.
    let request = requestAnimationFrame(begin)
    return () => cancelAnimationFrame(request)
  }, [size, paint])
  return <canvas ref={ref} style={size} />
}
