// Rows are all one height, so those in sight follow from the scroll position, with nothing kept for each row.
import { useEffect, useState } from 'react'

export const ROW_HEIGHT = 28
// Browsers cap an element's height: Firefox near 17 million pixels, Chromium at 33 million device pixels.
const TALLEST = 8_000_000
const WHEEL_LINE = 16

export interface RowScroll {
  /** The height to give the rows' container. Past the cap, a pixel of it stands for several. */
  readonly height: number
  /** The rows in sight, from `first` up to `end`. */
  readonly first: number
  readonly end: number
  /** Where a row lies within the container. */
  readonly topOf: (row: number) => number
  readonly reveal: (row: number) => void
}

export function useRowScroll(
  scroller: HTMLElement | null,
  rowCount: number,
  headerHeight: number,
): RowScroll {
  const [{ scrollTop, clientHeight }, setPlace] = useState({ scrollTop: 0, clientHeight: 0 })
  const room = Math.max(clientHeight - headerHeight, ROW_HEIGHT)
  const fullHeight = rowCount * ROW_HEIGHT
  const height = Math.min(fullHeight, TALLEST)
  const stretch = fullHeight > height ? (fullHeight - room) / (height - room) : 1
  // A zoomed page may stop a fraction of a pixel short of the end.
  const offset =
    scrollTop > height - room - 1 ? Math.max(fullHeight - room, 0) : Math.max(scrollTop, 0) * stretch

  useEffect(() => {
    if (!scroller) return undefined
    const measure = () => setPlace({ scrollTop: scroller.scrollTop, clientHeight: scroller.clientHeight })
    const observer = new ResizeObserver(measure)
    observer.observe(scroller)
    scroller.addEventListener('scroll', measure, { passive: true })
    return () => {
      observer.disconnect()
      scroller.removeEventListener('scroll', measure)
    }
  }, [scroller])

  // Left to the browser, each notch of the wheel would be stretched too, and skip rows.
  useEffect(() => {
    if (!scroller || stretch === 1) return undefined
    let owed = 0
    const slow = (event: WheelEvent) => {
      const { deltaX, deltaY, deltaMode, ctrlKey, shiftKey } = event
      const left =
        deltaY < 0 ? scroller.scrollTop : scroller.scrollHeight - scroller.clientHeight - scroller.scrollTop
      if (ctrlKey || shiftKey || left < 1) return
      event.preventDefault()
      const unit = deltaMode === event.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE
      owed += (deltaY * unit) / stretch
      scroller.scrollBy(deltaX * unit, Math.trunc(owed))
      owed %= 1
    }
    scroller.addEventListener('wheel', slow, { passive: false })
    return () => scroller.removeEventListener('wheel', slow)
  }, [scroller, stretch])

  return {
    height,
    first: Math.floor(offset / ROW_HEIGHT),
    end: Math.min(Math.ceil((offset + room) / ROW_HEIGHT), rowCount),
    topOf: (row) => row * ROW_HEIGHT - (stretch === 1 ? 0 : Math.round(offset - scrollTop)),
    reveal(row) {
      const top = row * ROW_HEIGHT
      if (top < offset) scroller?.scrollTo({ top: Math.floor(top / stretch) })
      else if (top + ROW_HEIGHT > offset + room)
        scroller?.scrollTo({ top: Math.ceil((top + ROW_HEIGHT - room) / stretch) })
    },
  }
}
