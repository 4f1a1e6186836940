import { line } from 'd3-shape'
import type { PlotFrame } from './plot-frame.ts'

export interface ThinLine {
  /** The line breaks at a NaN. */
  readonly y: ArrayLike<number>
  readonly className: string
  readonly colour?: string
}

/** Curves over the same places, clipped to the plot. */
export function ThinLines({
  frame,
  x,
  lines,
}: {
  frame: PlotFrame
  x: ArrayLike<number>
  lines: readonly ThinLine[]
}) {
  const { left, right, top, bottom } = frame
  const trace = line<number>(
    (_, at) => frame.x(x[at]) - left,
    (y) => frame.y(y) - top,
  )
    .defined((y, at) => !Number.isNaN(x[at] + y))
    .digits(1)
  return (
    <svg x={left} y={top} width={right - left} height={bottom - top}>
      {lines.map(({ y, className, colour }, index) => (
        <path key={index} className={className} stroke={colour} fill="none" d={trace(Array.from(y)) ?? ''} />
      ))}
    </svg>
  )
}
