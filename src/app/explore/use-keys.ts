// A scatter plot by keyboard: the arrows move a cursor, which does what the pointer would.
import { useState } from 'react'
import type { KeyboardEvent } from 'react'
import type { Place } from '../../charts/lasso.ts'
import { middleOf } from '../../charts/move-zoom.ts'
import { inView, nearestRow } from '../../charts/paint-points.ts'
import { ownValue } from '../../core/json.ts'
import type { Commands, ToolsProps } from './use-commands.ts'

const CURSOR_STEP = 12
const PICTURE_STEP = 24
export const ZOOM_STEP = 1.6
const ARROWS: Record<string, Place> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
}

export const KEYS_HELP =
  'Arrows move the cursor, or with Shift the picture. Page Down and Page Up visit each point. Plus, minus and 0 zoom. ' +
  'Space sets a corner of a lasso, and Enter closes it. N selects a point’s neighbours, C its class, and A all in view.'

export function useKeys(
  { scene, given, selecting, onPick }: ToolsProps,
  commands: Commands,
  [lasso, setLasso]: readonly [readonly Place[], (path: readonly Place[]) => void],
) {
  const { frame, cloud, hover } = scene
  // The row is kept too, as many may lie in one place.
  const [cursor, setCursor] = useState<{ place: Place; row?: number }>()
  const { place = middleOf(frame), row } = cursor ?? {}

  function put(at: Place, chosen = nearestRow(scene, ...at)): void {
    setCursor({ place: at, row: chosen })
    hover(chosen)
  }
  function moveCursor([across, down]: Place): void {
    const [x, y] = [place[0] + CURSOR_STEP * across, place[1] + CURSOR_STEP * down]
    const within: Place = [
      Math.min(Math.max(x, frame.left), frame.right),
      Math.min(Math.max(y, frame.top), frame.bottom),
    ]
    const isAtEdge = within[0] === place[0] && within[1] === place[1]
    if (isAtEdge && lasso.length === 0)
      shift(() => commands.pan([-PICTURE_STEP * across, -PICTURE_STEP * down]))
    else put(within)
  }
  /** Once the picture has moved, the cursor is on no row, and a lasso around nothing. */
  function shift(move: () => void): void {
    move()
    setCursor({ place })
    setLasso([])
  }
  function visit(step: number): void {
    const isShown = inView(scene)
    let next = (row ?? (step > 0 ? -1 : cloud.x.length)) + step
    while (next >= 0 && next < cloud.x.length && !isShown(next)) next += step
    if (isShown(next)) put([frame.x(cloud.x[next]), frame.y(cloud.y[next])], next)
  }
  function finish(adds: boolean): void {
    if (lasso.length === 0) return onPick(row)
    commands.selectLasso([...lasso, place], adds)
    setLasso([])
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return
    const { key, shiftKey } = event
    const arrow = ownValue(ARROWS, key)
    const zoomIn = () => shift(() => commands.zoomBy(ZOOM_STEP, place))
    const actions: Record<string, () => unknown> = {
      '+': zoomIn,
      '=': zoomIn,
      '-': () => shift(() => commands.zoomBy(1 / ZOOM_STEP, place)),
      '0': () => shift(commands.reset),
      ' ': () => {
        setCursor({ place, row })
        setLasso([...lasso, place])
      },
      enter: () => finish(shiftKey),
      escape: () => (lasso.length > 0 ? setLasso([]) : selecting.clear()),
      pagedown: () => visit(1),
      pageup: () => visit(-1),
      a: commands.selectShown,
      n: () => row !== undefined && commands.selectNeighbours(row),
      c: () =>
        row !== undefined &&
        cloud.colouring?.kind === 'classes' &&
        commands.selectClass(cloud.colouring.codes[row], shiftKey),
    }
    const action = ownValue(actions, key.toLowerCase())
    if (!arrow && !action) return
    event.preventDefault()
    if (!arrow) action?.()
    else if (!shiftKey) moveCursor(arrow)
    else {
      const [x, y] = arrow.map((sign) => sign * PICTURE_STEP)
      shift(() => (given.z ? commands.turnBy([x, y]) : commands.pan([-x, -y])))
    }
  }

  return { cursor: cursor?.place, onKeyDown, hideCursor: () => setCursor(undefined) }
}
