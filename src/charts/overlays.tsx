// Marks that a family of models lays over a surface.
import { contours } from 'd3-contour'
import type { Cloud } from '../notebook/pictures/shapes.ts'
import type { Surface } from '../notebook/pictures/surface.ts'
import type { PlotFrame } from './plot-frame.ts'

interface RowsProps {
  readonly frame: PlotFrame
  readonly cloud: Cloud
  readonly rows: ArrayLike<number>
}

function pathOver({ frame, cloud, rows }: RowsProps, piece: (x: number, y: number) => string): string {
  return Array.from(rows, (row) => piece(frame.x(cloud.x[row]), frame.y(cloud.y[row]))).join('')
}

export function Rings({ radius: r = 5.5, ...props }: RowsProps & { readonly radius?: number }) {
  const ring = (x: number, y: number) =>
    `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`
  return <path className="outline rings" style={{ strokeWidth: 1 }} d={pathOver(props, ring)} />
}

/** A line from one place on the plane to each row. */
export function Spokes({ from, ...props }: RowsProps & { readonly from: readonly [x: number, y: number] }) {
  const start = `M${props.frame.x(from[0])} ${props.frame.y(from[1])}`
  return <path className="trail spokes" d={pathOver(props, (x, y) => `${start}L${x} ${y}`)} />
}

interface ContoursProps {
  readonly frame: PlotFrame
  readonly surface: Pick<Surface, 'side' | 'scores'>
  readonly levels: readonly number[]
  readonly isDashed?: boolean
}

/** Lines along which a surface's score has one of the levels. */
export function Contours({
  frame: { left, right, top, bottom },
  surface: { side, scores },
  levels,
  isDashed,
}: ContoursProps) {
  if (!scores) return null
  const rings = contours()
    .size([side, side])
    .thresholds([...levels])([...scores])
    .flatMap(({ coordinates }) => coordinates.flat())
  // Rings are closed along the edge of the grid, which is no part of the contour.
  const isInside = (point?: number[]) => point?.every((along) => along > 0 && along < side)
  const steps = rings.flatMap((ring) =>
    ring.map((point, index) => {
      const move = isInside(point) && isInside(ring[index - 1]) ? 'L' : 'M'
      return `${move}${left + ((right - left) * point[0]) / side} ${top + ((bottom - top) * point[1]) / side}`
    }),
  )
  return <path className={`contours ${isDashed ? 'guide' : 'outline'}`} fill="none" d={steps.join('')} />
}
