import { contours } from 'd3-contour'
import { MISSING_COLOUR } from './palette.ts'
import type { PlotFrame } from './plot-frame.ts'

/** A grey wash that deepens by a step above each level. It shows on light and dark paper alike. */
export function levelShading(
  { side, scores }: { side: number; scores: Float32Array },
  levels: readonly number[],
): (context: CanvasRenderingContext2D, frame: PlotFrame) => void {
  const areas = contours()
    .size([side, side])
    .thresholds([...levels])([...scores])
  return (context, { left, right, top, bottom }) => {
    context.fillStyle = MISSING_COLOUR
    context.globalAlpha = 0.075
    for (const { coordinates } of areas) {
      context.beginPath()
      for (const ring of coordinates.flat()) {
        const places = ring.map(([x, y]) => [
          left + ((right - left) * x) / side,
          top + ((bottom - top) * y) / side,
        ])
        context.moveTo(places[0][0], places[0][1])
        for (const [x, y] of places) context.lineTo(x, y)
      }
      context.fill('evenodd')
    }
  }
}
