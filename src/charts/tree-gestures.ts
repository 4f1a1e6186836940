// Dragging, pinching and the wheel. A plain turn of the wheel, or one finger moving up or down, still scrolls the page.
import { useEffect, useEffectEvent } from 'react'
import type { RefObject } from 'react'
import type { Move } from './tree-camera.ts'

const LEAST_DRAG = 4

function middleOf(points: Map<number, DOMPoint>) {
  const [first, second = first] = points.values()
  return {
    x: (first.x + second.x) / 2,
    y: (first.y + second.y) / 2,
    gap: Math.hypot(first.x - second.x, first.y - second.y),
  }
}

export function useGestures(
  ref: RefObject<SVGSVGElement | null>,
  canPan: boolean,
  onMove: (move: Move) => void,
): void {
  const move = useEffectEvent(onMove)
  const isPannable = useEffectEvent(() => canPan)
  useEffect(() => {
    const svg = ref.current!
    const points = new Map<number, DOMPoint>()
    const stop = new AbortController()
    const options = { signal: stop.signal, passive: false }
    function placeOf({ clientX, clientY }: MouseEvent) {
      const { left, top } = svg.getBoundingClientRect()
      return new DOMPoint(clientX - left, clientY - top)
    }
    function wheel(event: WheelEvent) {
      const { x, y } = placeOf(event)
      const { deltaX, deltaY, ctrlKey, metaKey } = event
      // A trackpad's pinch comes as a turn of the wheel with Ctrl.
      if (ctrlKey || metaKey)
        move({ zoom: Math.exp(-Math.sign(deltaY) * Math.min(Math.abs(deltaY), 40) * 0.01), at: [x, y] })
      else if (isPannable() && Math.abs(deltaX) > Math.abs(deltaY)) move({ by: [-deltaX, -deltaY] })
      else return
      event.preventDefault()
    }
    function drag(event: PointerEvent) {
      const { pointerId } = event
      if (event.buttons === 0) return release(event)
      if (!points.has(pointerId)) return
      const [start, place, before] = [points.get(pointerId)!, placeOf(event), middleOf(points)]
      const isHeld = svg.hasPointerCapture(pointerId)
      if (!isHeld && Math.hypot(place.x - start.x, place.y - start.y) < LEAST_DRAG) return
      // From here on the release is no click on a card.
      svg.setPointerCapture(pointerId)
      const after = middleOf(points.set(pointerId, place))
      move({
        zoom: before.gap && after.gap ? after.gap / before.gap : 1,
        at: [before.x, before.y],
        by: [after.x - before.x, after.y - before.y],
      })
    }
    function release({ pointerId }: PointerEvent) {
      points.delete(pointerId)
    }
    svg.addEventListener('wheel', wheel, options)
    svg.addEventListener(
      'pointerdown',
      (event) => event.button === 0 && points.set(event.pointerId, placeOf(event)),
      options,
    )
    svg.addEventListener('pointermove', drag, options)
    svg.addEventListener('pointerup', release, options)
    svg.addEventListener('pointercancel', release, options)
    // Two fingers belong to the tree in any direction.
    svg.addEventListener(
      'touchmove',
      (event) => event.touches.length > 1 && event.cancelable && event.preventDefault(),
      options,
    )
    return () => stop.abort()
  }, [ref])
}
