// Turns what mice, pens and fingers do on an element into taps, drags and pinches.
import { useEffect, useEffectEvent } from 'react'
import type { Place } from '../../charts/lasso.ts'

const TAP_SLOP = { mouse: 4, finger: 9 }
const PIXELS_PER_LINE = 16
/** The marks of an overlay that handle the pointer themselves. */
const HANDLES = 'svg [tabindex], svg [role], [data-handle]'

export interface Drag {
  readonly move: (to: Place, by: Place) => void
  /** Without an event, it was broken off. */
  readonly end?: (event?: PointerEvent) => void
}

export interface Gestures {
  readonly press: () => void
  /** These two return whether they have used the event. */
  readonly tap: (at: Place, event: PointerEvent) => boolean
  readonly wheel: (pixels: number, at: Place, event: WheelEvent) => boolean
  readonly drag: (from: Place, event: PointerEvent) => Drag
  readonly pinch: (factor: number, at: Place, by: Place) => void
}

const between = (from: Place, to: Place): Place => [to[0] - from[0], to[1] - from[1]]
const distance = (from: Place, to: Place) => Math.hypot(...between(from, to))

function listen(area: HTMLElement, gestures: () => Gestures, signal: AbortSignal): void {
  const pointers = new Map<number, Place>()
  let drag: Drag | undefined
  let isTap = false
  const placeOf = ({ clientX, clientY }: MouseEvent): Place => {
    const { left, top } = area.getBoundingClientRect()
    return [clientX - left, clientY - top]
  }
  const isOn = ({ target }: Event, selector: string) => area.contains((target as Element).closest(selector))
  function endDrag(event?: PointerEvent): void {
    drag?.end?.(event)
    drag = undefined
  }
  function down(event: PointerEvent): void {
    if (event.button !== 0 || isOn(event, `${HANDLES}, [role=toolbar]`)) return
    if (event.isPrimary) pointers.clear()
    pointers.set(event.pointerId, placeOf(event))
    isTap = pointers.size === 1
    endDrag()
    gestures().press()
  }
  function move(event: PointerEvent): void {
    const from = pointers.get(event.pointerId)
    if (!from) return
    // It was let go outside, before it was captured.
    if (event.buttons === 0) return void pointers.delete(event.pointerId)
    const to = placeOf(event)
    if (isTap) {
      if (distance(from, to) < TAP_SLOP[event.pointerType === 'mouse' ? 'mouse' : 'finger']) return
      isTap = false
      area.setPointerCapture(event.pointerId)
      drag = gestures().drag(from, event)
    }
    pointers.set(event.pointerId, to)
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1]
    if (!other) return drag?.move(to, between(from, to))
    const middle = ([x, y]: Place): Place => [(x + other[0]) / 2, (y + other[1]) / 2]
    const factor = Math.max(distance(to, other), 1) / Math.max(distance(from, other), 1)
    gestures().pinch(factor, middle(from), between(middle(from), middle(to)))
  }
  function up(event: PointerEvent): void {
    if (!pointers.delete(event.pointerId)) return
    const isCancelled = event.type === 'pointercancel'
    endDrag(isCancelled ? undefined : event)
    // The plot beneath would take the end of any gesture for a click.
    if (!isTap || isCancelled || gestures().tap(placeOf(event), event)) event.stopPropagation()
  }
  function wheel(event: WheelEvent): void {
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_PER_LINE)
    if (gestures().wheel(pixels, placeOf(event), event)) event.preventDefault()
  }
  area.addEventListener('pointerdown', down, { signal })
  area.addEventListener('pointermove', move, { signal })
  area.addEventListener('pointerup', up, { signal })
  area.addEventListener('pointercancel', up, { signal })
  area.addEventListener('wheel', wheel, { signal, passive: false })
  // Otherwise the press would take the focus away again, and a drag would select text.
  area.addEventListener('mousedown', (event) => !isOn(event, HANDLES) && event.preventDefault(), {
    signal,
  })
}

export function useGestures(area: HTMLElement | null | undefined, gestures: Gestures): void {
  const latest = useEffectEvent(() => gestures)
  useEffect(() => {
    const listening = new AbortController()
    if (area) listen(area, () => latest(), listening.signal)
    return () => listening.abort()
  }, [area])
}
