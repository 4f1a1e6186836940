import { useState } from 'react'
import type { KeyboardEvent, MouseEvent } from 'react'
import { formatCount } from '../core/words.ts'
import type { Size } from './sized.tsx'

interface Area extends Size {
  readonly left: number
  readonly top: number
}

/** How a chart's marks take part in the selection. */
export interface Marking {
  /** How many of each mark's rows are selected. Absent while none is. */
  readonly selected?: ArrayLike<number>
  readonly onPick: (index: number, adds: boolean) => void
}

interface ProbeProps {
  readonly label: string
  /** Of the whole picture. */
  readonly size: Size
  /** The part of the picture that is divided into equal spots, and how many there are each way. */
  readonly area: Area
  readonly across?: number
  readonly down?: number
  readonly describe: (index: number) => string
  readonly marking?: Marking
}

/** Reads out a chart's marks, one at a time, to the pointer, the arrow keys and screen readers. */
export function Probe({ label, size, area, across = 1, down = 1, describe, marking }: ProbeProps) {
  const [chosen, setChosen] = useState<number>()
  const last = across * down - 1
  const index = Math.min(chosen ?? 0, last)
  const [width, height] = [area.width / across, area.height / down]
  const [left, top] = [area.left + (index % across) * width, area.top + Math.floor(index / across) * height]

  const selected = marking?.selected?.[index]
  const words = describe(index) + (selected ? `\n${formatCount(selected)} selected` : '')
  const pick = (at: number, { ctrlKey, metaKey, shiftKey }: MouseEvent | KeyboardEvent) =>
    marking?.onPick(at, ctrlKey || metaKey || shiftKey)

  function spotUnder({ currentTarget, clientX, clientY }: MouseEvent): number {
    const box = currentTarget.getBoundingClientRect()
    const spot = (offset: number, count: number) => Math.min(Math.max(Math.floor(offset), 0), count - 1)
    return spot((clientY - box.top) / height, down) * across + spot((clientX - box.left) / width, across)
  }
  const point = (event: MouseEvent) => setChosen(spotUnder(event))
  function press(event: KeyboardEvent): void {
    const line = down > 1 ? across : -1
    const moves = {
      ArrowLeft: -1,
      ArrowRight: 1,
      ArrowUp: -line,
      ArrowDown: line,
      Home: -index,
      End: last - index,
    }
    if (event.key === 'Escape') setChosen(undefined)
    if (marking && (event.key === 'Enter' || event.key === ' ')) {
      event.preventDefault()
      pick(index, event)
    }
    if (!Object.hasOwn(moves, event.key)) return
    event.preventDefault()
    const next = index + moves[event.key as keyof typeof moves]
    if (next >= 0 && next <= last) setChosen(next)
  }

  const middle = left + width / 2
  const beside = middle > size.width / 2 ? { right: size.width - middle + 8 } : { left: middle + 8 }
  const clear =
    top > size.height / 2 ? { bottom: size.height - top + 4 } : { top: top + (down > 1 ? height : 0) + 4 }
  return (
    <>
      <div
        className="probe"
        style={{ ...area, cursor: marking && 'pointer' }}
        role="slider"
        tabIndex={0}
        aria-label={label}
        aria-valuemin={0}
        aria-valuemax={last}
        aria-valuenow={index}
        aria-valuetext={words}
        onPointerMove={point}
        onPointerDown={point}
        onPointerLeave={({ pointerType }) => pointerType === 'mouse' && setChosen(undefined)}
        onClick={(event) => pick(spotUnder(event), event)}
        onFocus={() => setChosen(index)}
        onBlur={() => setChosen(undefined)}
        onKeyDown={press}
      />
      {chosen !== undefined && (
        <>
          <div className="probe-spot" style={{ left, top, width, height }} />
          <div className="tooltip probe-words" aria-hidden="true" style={{ ...beside, ...clear }}>
            {words}
          </div>
        </>
      )}
    </>
  )
}
