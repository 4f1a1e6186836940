// The live diagram, with what the pointer and the keys do to it.
import { useState } from 'react'
import type { KeyboardEvent, PointerEvent } from 'react'
import { boundsOf, cameraOf, dotAt, edgePairs, radiiOf } from '../../../charts/graph/geometry.ts'
import type { Bounds } from '../../../charts/graph/geometry.ts'
import { GraphDiagram } from '../../../charts/graph/graph-diagram.tsx'
import type { Emphasis } from '../../../charts/graph/graph-diagram.tsx'
import type { Layout } from '../../../charts/graph/use-layout.ts'
import type { Place } from '../../../charts/lasso.ts'
import { middleOf, panned, scaled } from '../../../charts/move-zoom.ts'
import type { Size } from '../../../charts/sized.tsx'
import { NO_ZOOM } from '../../../charts/zoom.ts'
import type { DrawnGraph } from '../../../notebook/pictures/graphs/shapes.ts'
import { Toolbar } from '../../explore/toolbar.tsx'
import { useGestures } from '../../explore/use-gestures.ts'

const WHEEL_PIXELS_TO_DOUBLE = 150
/** With more nodes, names wait until the layout rests. */
const MOST_NAMED_IN_MOTION = 150

export interface GraphPaneProps {
  readonly graph: DrawnGraph
  readonly emphasis: Emphasis
  readonly onPick?: (node: number, withShift: boolean) => void
}

function aroundNode(graph: DrawnGraph, node: number, emphasis: Emphasis): Emphasis {
  const pairs = edgePairs(graph).filter((pair) => pair.includes(node))
  return {
    ...emphasis,
    traces: { lit: pairs, ...emphasis.traces },
    ringed: [node],
    lit: new Set([node, ...pairs.flatMap(([from, to]) => [from, to])]),
  }
}

export function GraphPane({
  graph,
  emphasis,
  onPick,
  size,
  layout,
}: GraphPaneProps & { size: Size; layout: Layout }) {
  const [area, setArea] = useState<HTMLElement | null>(null)
  const [zoom, setZoom] = useState(NO_ZOOM)
  const [chosen, setChosen] = useState<number>()
  // While a node is held the view stays put, or it would run away from the pointer.
  const [heldBounds, setHeldBounds] = useState<Bounds>()
  const bounds = heldBounds ?? boundsOf(layout.places)
  const { toPixels, toLayout } = cameraOf(bounds, size, zoom, graph.layers !== undefined)
  const radii = radiiOf(graph, size, zoom)
  const dots = layout.places.map(toPixels).map(([x, y], node) => ({ x, y, radius: radii[node] }))
  const frame = { left: 0, top: 0, right: size.width, bottom: size.height }
  const zoomBy = (factor: number, at = middleOf(frame)) =>
    setZoom((before) => scaled(before, frame, factor, at))
  const pan = (by: Place) => setZoom((before) => panned(before, frame, by))

  useGestures(area, {
    press() {},
    tap(at, { shiftKey }) {
      const node = dotAt(dots, at)
      setChosen(node)
      if (node !== undefined) onPick?.(node, shiftKey)
      return true
    },
    drag(from) {
      const node = dotAt(dots, from)
      if (node === undefined) return { move: (_, by) => pan(by) }
      setChosen(undefined)
      setHeldBounds(bounds)
      function end(): void {
        layout.hold(node!)
        setHeldBounds(undefined)
      }
      return { move: (to) => layout.hold(node, toLayout(to)), end }
    },
    pinch(factor, at, by) {
      zoomBy(factor, at)
      pan(by)
    },
    wheel(pixels, at, { ctrlKey, metaKey }) {
      if (ctrlKey || metaKey) zoomBy(2 ** (-pixels / WHEEL_PIXELS_TO_DOUBLE), at)
      return ctrlKey || metaKey
    },
  })
  function point({ currentTarget, clientX, clientY, buttons }: PointerEvent): void {
    const { left, top } = currentTarget.getBoundingClientRect()
    if (buttons === 0) setChosen(dotAt(dots, [clientX - left, clientY - top]))
  }
  const current = chosen ?? 0
  function press(event: KeyboardEvent): void {
    const step = Number(/^Arrow(Right|Down)$/.test(event.key)) - Number(/^Arrow(Left|Up)$/.test(event.key))
    if (event.key === 'Escape') setChosen(undefined)
    if (event.key === 'Enter') onPick?.(current, event.shiftKey)
    if (step === 0) return
    event.preventDefault()
    setChosen((current + step + dots.length) % dots.length)
  }

  const dot = dots[chosen ?? -1]
  const isZoomed = zoom.scale > 1
  return (
    <>
      <GraphDiagram
        {...{ size, graph, dots }}
        {...(dot ? aroundNode(graph, current, emphasis) : emphasis)}
        hasLabels={!layout.isMoving || dots.length <= MOST_NAMED_IN_MOTION}
      />
      <div
        ref={setArea}
        className="graph-area"
        data-moving={layout.isMoving}
        data-zoomed={isZoomed}
        style={{ cursor: dot && (onPick ? 'pointer' : 'grab') }}
        role="slider"
        tabIndex={0}
        aria-label="Nodes of the graph"
        aria-valuemin={0}
        aria-valuemax={dots.length - 1}
        aria-valuenow={current}
        aria-valuetext={`${graph.names[current]}\n${graph.facts[current]}`}
        onPointerMove={point}
        onPointerLeave={({ pointerType }) => pointerType === 'mouse' && setChosen(undefined)}
        onFocus={() => setChosen(current)}
        onBlur={() => setChosen(undefined)}
        onKeyDown={press}
      />
      {dot && (
        <div
          className="tooltip probe-words"
          aria-hidden="true"
          style={{ [dot.x > size.width / 2 ? 'left' : 'right']: 0, bottom: 0 }}
        >
          <strong>{graph.names[current]}</strong>
          {`\n${graph.facts[current]}`}
        </div>
      )}
      <Toolbar
        tools={[
          { icon: 'in', label: 'Zoom in', run: () => zoomBy(2) },
          { icon: 'out', label: 'Zoom out', run: () => zoomBy(0.5), isDisabled: !isZoomed },
          { icon: 'reset', label: 'Reset the view', run: () => setZoom(NO_ZOOM), isDisabled: !isZoomed },
        ]}
      />
    </>
  )
}
