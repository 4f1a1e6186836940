import { useMemo, useState } from 'react'
import type { PointerEvent, ReactNode } from 'react'
import type { Cloud } from '../notebook/pictures/shapes.ts'
import { Axes } from './axes.tsx'
import { CanvasLayer } from './canvas-layer.tsx'
import { useHiddenRows } from './hidden-classes.ts'
import type { StagedPainter } from './paint-in-stages.ts'
import { nearestRow, paintPoints } from './paint-points.ts'
import type { RowTest } from './paint-points.ts'
import type { Shading } from './paint-shading.ts'
import { Paints } from './palette.ts'
import { plotFrame } from './plot-frame.ts'
import type { PlotFrame } from './plot-frame.ts'
import type { Size } from './sized.tsx'
import { NO_ZOOM, zoomed } from './zoom.ts'
import type { Zoom } from './zoom.ts'

/** What is on show, for the tools that work on it. */
export interface Scene {
  readonly cloud: Cloud
  readonly frame: PlotFrame
  readonly isHidden?: RowTest
  readonly hover: (row: number | undefined) => void
}

export interface ScatterProps {
  readonly size: Size
  readonly cloud: Cloud
  readonly description: string
  readonly keepsShape?: boolean
  readonly shading?: Shading
  readonly isLit?: RowTest
  /** SVG drawn over the points. Under zoom the frame's edges lie beyond the picture, and the drawing is clipped. */
  readonly overlay?: (frame: PlotFrame, cloud: Cloud) => ReactNode
  /** What to show beside the point under the pointer. */
  readonly tooltip?: (row: number) => ReactNode
  readonly onPick?: (row: number | undefined) => void
  /** Told when another point comes under the pointer, or none. */
  readonly onHover?: (row: number | undefined) => void
  readonly zoom?: Zoom
  /** For more points than can be painted within a frame. */
  readonly paintInStages?: StagedPainter
  readonly tools?: (scene: Scene) => ReactNode
}

/** A row beyond the axes is marked at their edge. */
function TriedMark({ place, frame }: { place: readonly number[]; frame: PlotFrame }) {
  const x = Math.min(Math.max(frame.x(place[0]), frame.left), frame.right)
  const y = Math.min(Math.max(frame.y(place[1]), frame.top), frame.bottom)
  return <path className="tried-mark" transform={`translate(${x} ${y})`} d="M0-9 9 0 0 9-9 0Z" />
}

export function Clipped({
  frame: { left, right, top, bottom },
  children,
}: {
  frame: PlotFrame
  children: ReactNode
}) {
  const box = { x: left, y: top, width: right - left, height: bottom - top }
  return (
    <svg className="clipped" {...box} viewBox={Object.values(box).join(' ')}>
      {children}
    </svg>
  )
}

export function Scatter(props: ScatterProps) {
  const { size, cloud, keepsShape, shading, isLit, overlay, tooltip, zoom = NO_ZOOM, paintInStages } = props
  const [hovered, setHovered] = useState<number>()
  const { frame, whole } = useMemo(
    () => zoomed(plotFrame(size, cloud.xAxis, cloud.yAxis, { keepsShape }), zoom),
    [size, cloud, keepsShape, zoom],
  )
  const paints = useMemo(() => new Paints(cloud.colouring), [cloud.colouring])
  const isHidden = useHiddenRows(cloud.colouring)
  const layers = useMemo(
    () => ({
      shading(this: void, context: CanvasRenderingContext2D, ratio: number) {
        context.scale(ratio, ratio)
        context.rect(frame.left, frame.top, frame.right - frame.left, frame.bottom - frame.top)
        context.clip()
        context.beginPath()
        shading?.(context, whole, paints)
      },
      points: (context: CanvasRenderingContext2D, ratio: number) =>
        (paintInStages ?? paintPoints)(context, { cloud, frame, paints, isLit, isHidden }, ratio, whole),
    }),
    [cloud, frame, whole, paints, shading, isLit, isHidden, paintInStages],
  )
  // Not redrawn for a mere hover.
  const marks = useMemo(() => overlay?.(whole, cloud), [overlay, whole, cloud])

  function hover(row: number | undefined): void {
    if (row !== hovered) props.onHover?.(row)
    setHovered(row)
  }
  function rowUnder(event: PointerEvent): number | undefined {
    const { left, top } = event.currentTarget.getBoundingClientRect()
    return nearestRow({ cloud, frame, isHidden }, event.clientX - left, event.clientY - top)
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
        aria-label={props.description}
        onPointerMove={(event) => event.buttons === 0 && hover(rowUnder(event))}
        // A finger leaves as soon as it has tapped.
        onPointerLeave={({ pointerType }) => pointerType !== 'touch' && hover(undefined)}
        onPointerUp={(event) => {
          const row = rowUnder(event)
          hover(row)
          props.onPick?.(row)
        }}
      >
        <Axes frame={frame} />
        {frame === whole ? marks : <Clipped frame={frame}>{marks}</Clipped>}
        {cloud.mark?.every(Number.isFinite) && <TriedMark place={cloud.mark} frame={frame} />}
        {spot && <circle className="outline" cx={spot.x} cy={spot.y} r={5} />}
      </svg>
      {props.tools?.({ cloud, frame, isHidden, hover })}
      {spot && tooltip && (
        <div
          className="tooltip"
          aria-live="polite"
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
