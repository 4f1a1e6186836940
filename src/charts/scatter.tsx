import { useMemo, useState } from 'react'
import type { PointerEvent, ReactNode } from 'react'
import type { Cloud } from '../notebook/pictures/shapes.ts'
import { Axes } from './axes.tsx'
import { CanvasLayer } from './canvas-layer.tsx'
import { nearestRow, paintPoints } from './paint-points.ts'
import type { Shading } from './paint-shading.ts'
import { Paints } from './palette.ts'
import { plotFrame } from './plot-frame.ts'
import type { PlotFrame } from './plot-frame.ts'
import type { Size } from './sized.tsx'

export interface ScatterProps {
  readonly size: Size
  readonly cloud: Cloud
  readonly description: string
  readonly keepsShape?: boolean
  readonly shading?: Shading
  readonly isLit?: (row: number) => boolean
  /** SVG drawn over the points. */
  readonly overlay?: (frame: PlotFrame) => ReactNode
  /** What to show beside the point under the pointer. */
  readonly tooltip?: (row: number) => ReactNode
  /** Told when another point comes under the pointer, or none. */
  readonly onHover?: (row: number | undefined) => void
  readonly onPick?: (row: number | undefined) => void
}

/** A row beyond the axes is marked at their edge. */
function TriedMark({ place, frame }: { place: readonly number[]; frame: PlotFrame }) {
  const x = Math.min(Math.max(frame.x(place[0]), frame.left), frame.right)
  const y = Math.min(Math.max(frame.y(place[1]), frame.top), frame.bottom)
  return <path className="tried-mark" transform={`translate(${x} ${y})`} d="M0-9 9 0 0 9-9 0Z" />
}

export function Scatter({
  size,
  cloud,
  description,
  keepsShape,
  shading,
  isLit,
  overlay,
  tooltip,
  onHover,
  onPick,
}: ScatterProps) {
  const [hovered, setHovered] = useState<number>()
  const frame = useMemo(
    () => plotFrame(size, cloud.xAxis, cloud.yAxis, { keepsShape }),
    [size, cloud, keepsShape],
  )
  const paints = useMemo(() => new Paints(cloud.colouring), [cloud])
  const layers = useMemo(
    () => ({
      shading(this: void, context: CanvasRenderingContext2D, ratio: number) {
        context.scale(ratio, ratio)
        shading?.(context, frame, paints)
      },
      points: (context: CanvasRenderingContext2D, ratio: number) =>
        paintPoints(context, { cloud, frame, paints, isLit }, ratio),
    }),
    [cloud, frame, paints, shading, isLit],
  )

  function rowUnder(event: PointerEvent): number | undefined {
    const { left, top } = event.currentTarget.getBoundingClientRect()
    return nearestRow(cloud, frame, event.clientX - left, event.clientY - top)
  }

  function hover(row: number | undefined): void {
    if (row !== hovered) onHover?.(row)
    setHovered(row)
  }

  const spot = hovered !== undefined &&
    hovered < cloud.x.length && { x: frame.x(cloud.x[hovered]), y: frame.y(cloud.y[hovered]) }
  return (
    <>
      {shading && <CanvasLayer size={size} paint={layers.shading} />}
      <CanvasLayer size={size} paint={layers.points} />
      <svg
        {...size}
        role="img"
        aria-label={description}
        onPointerMove={(event) => hover(rowUnder(event))}
        onPointerLeave={() => hover(undefined)}
        onPointerUp={(event) => onPick?.(rowUnder(event))}
      >
        <Axes frame={frame} />
        {overlay?.(frame)}
        {cloud.mark?.every(Number.isFinite) && <TriedMark place={cloud.mark} frame={frame} />}
        {spot && <circle className="outline" cx={spot.x} cy={spot.y} r={5} />}
      </svg>
      {spot && tooltip && (
        <div
          className="tooltip"
          style={{
            ...(spot.x > size.width / 2 ? { right: size.width - spot.x + 12 } : { left: spot.x + 12 }),
            ...(spot.y > size.height / 2 ? { bottom: size.height - spot.y } : { top: spot.y }),
          }}
        >
          {tooltip(hovered)}
        </div>
      )}
    </>
  )
}
