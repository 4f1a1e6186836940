// How gestures change a zoom. The view never leaves the plot.
import type { Place } from './lasso.ts'
import type { PlotFrame } from './plot-frame.ts'
import type { Zoom } from './zoom.ts'

type Area = Pick<PlotFrame, 'left' | 'right' | 'top' | 'bottom'>

// Browsers draw in single precision, which further in would misplace what lies far off the picture.
export const DEEPEST_ZOOM = 4096

/** Moves the picture by so many pixels. */
export function panned(
  { scale, x, y }: Zoom,
  { left, right, top, bottom }: Area,
  [across, down]: Place,
): Zoom {
  const within = (middle: number) => Math.min(Math.max(middle, 0.5 / scale), 1 - 0.5 / scale)
  return {
    scale,
    x: within(x - across / (right - left) / scale),
    y: within(y + down / (bottom - top) / scale),
  }
}

export function middleOf({ left, right, top, bottom }: Area): Place {
  return [(left + right) / 2, (top + bottom) / 2]
}

/** What lies at `place` stays there. */
export function scaled(zoom: Zoom, frame: Area, factor: number, place: Place): Zoom {
  const scale = Math.min(Math.max(zoom.scale * factor, 1), DEEPEST_ZOOM)
  const [x, y] = middleOf(frame)
  const drift = 1 - scale / zoom.scale
  return panned({ ...zoom, scale }, frame, [(place[0] - x) * drift, (place[1] - y) * drift])
}
