import type { Axis } from '../notebook/pictures/shapes.ts'
import { plotFrame } from './plot-frame.ts'
import type { PlotFrame } from './plot-frame.ts'

/** The middle of the view is a share of each axis, so a zoom holds while a map unfolds or the window is resized. */
export interface Zoom {
  readonly scale: number
  readonly x: number
  readonly y: number
}

export const NO_ZOOM: Zoom = { scale: 1, x: 0.5, y: 0.5 }

function narrowed(axis: Axis, middle: number, scale: number): Axis {
  const [low, high] = axis.domain
  const at = (side: number) => low + (high - low) * (middle + side / scale)
  return { ...axis, domain: [at(-0.5), at(0.5)] }
}

/**
 * `frame` is what is in view. `whole` has the same scales, but its edges are where those of the unzoomed plot now
 * lie, so whatever is drawn from edge to edge follows the zoom without knowing of it.
 */
export function zoomed(plain: PlotFrame, zoom: Zoom): { frame: PlotFrame; whole: PlotFrame } {
  if (zoom.scale === 1) return { frame: plain, whole: plain }
  const { width, height, xAxis, yAxis } = plain
  const frame = plotFrame(
    { width, height },
    narrowed(xAxis, zoom.x, zoom.scale),
    narrowed(yAxis, zoom.y, zoom.scale),
  )
  const [left, right] = xAxis.domain.map(frame.x)
  const [bottom, top] = yAxis.domain.map(frame.y)
  return { frame, whole: { ...frame, xAxis, yAxis, left, right, top, bottom } }
}
