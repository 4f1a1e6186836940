import { useLayoutEffect, useRef } from 'react'
import type { Size } from './sized.tsx'

const FRAME_BUDGET_MS = 10

/** A long painting is a generator, which is run for a part of each frame. */
export type Painter = (context: CanvasRenderingContext2D, ratio: number) => Iterator<void> | void

export function CanvasLayer({ size, paint }: { size: Size; paint: Painter }) {
  const ref = useRef<HTMLCanvasElement>(null)
  useLayoutEffect(() => {
    function proceed(steps: Iterator<void> | void): void {
      const deadline = performance.now() + FRAME_BUDGET_MS
      let isDone = !steps
      while (steps && !isDone && performance.now() < deadline) isDone = steps.next().done === true
      ref.current?.toggleAttribute('data-painting', !isDone)
      if (!isDone) request = requestAnimationFrame(() => proceed(steps))
    }
    // In a task of its own, and only once however many pictures arrive within a frame.
    let request = requestAnimationFrame(() => {
      const ratio = Math.min(devicePixelRatio, 2)
      // Setting the size also clears the canvas.
      const canvas = Object.assign(ref.current!, { width: size.width * ratio, height: size.height * ratio })
      const context = canvas.getContext('2d', { willReadFrequently: true })
      if (context) proceed(paint(context, ratio))
    })
    return () => cancelAnimationFrame(request)
  }, [size, paint])
  return <canvas ref={ref} style={size} />
}
