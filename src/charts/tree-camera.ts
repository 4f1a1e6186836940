// Which part of a laid-out tree is in view.
import type { Size } from './sized.tsx'
import type { PlacedNode, TreeLayout } from './tree-layout.ts'

/** Below this scale, cards cannot be read and give way to an outline. */
export const LEAST_CARD_SCALE = 0.6
const MOST_SCALE = 2.5
const MARGIN = 12

/** Pinned to a node, which so holds still when the tree folds or grows. (x, y) is that node's place on the screen. */
export interface Camera {
  readonly scale: number
  readonly way: string
  readonly x: number
  readonly y: number
}

/** On the screen, a place in the layout is at (left + x × scale, top + y × scaleY). */
export interface Lens {
  readonly scale: number
  /** A big tree is far wider than tall, so its levels close up only until all of them fit. */
  readonly scaleY: number
  readonly left: number
  readonly top: number
  readonly showsAll: boolean
}

const clamp = (value: number, low: number, high: number) => Math.min(Math.max(value, low), high)

function scalesOf(layout: TreeLayout, size: Size, wanted: number) {
  const fitY = size.height / layout.height
  const fitX = size.width / layout.width
  const least = fitY < LEAST_CARD_SCALE ? Math.min(fitX, LEAST_CARD_SCALE * 0.99) : Math.min(fitX, fitY)
  const scale = clamp(wanted, least, MOST_SCALE)
  const showsAll = scale <= least * 1.001
  // In an outline the levels part gently, to reach their full height just as cards appear.
  const opening = clamp(
    (scale - Math.max(least, LEAST_CARD_SCALE / 2)) /
      (LEAST_CARD_SCALE - Math.max(least, LEAST_CARD_SCALE / 2)),
    0,
    1,
  )
  const outlineY = fitY + Math.max(LEAST_CARD_SCALE - fitY, 0) * opening
  return { scale, scaleY: scale < LEAST_CARD_SCALE ? outlineY : Math.max(scale, fitY), showsAll }
}

/** With no camera, the whole tree. The tree can never be dragged out of sight. */
export function lensOf(layout: TreeLayout, size: Size, camera: Camera | undefined): Lens {
  const anchor = camera && layout.placed.get(camera.way)
  const scales = scalesOf(layout, size, anchor ? camera.scale : 0)
  const offset = (wanted: number, slack: number) => (slack >= 0 ? slack / 2 : clamp(wanted, slack, 0))
  return {
    ...scales,
    left: offset(anchor ? camera.x - anchor.x * scales.scale : 0, size.width - layout.width * scales.scale),
    top: offset(
      anchor ? camera.y - anchor.y * scales.scaleY : 0,
      size.height - layout.height * scales.scaleY,
    ),
  }
}

/** The middle of a node's top edge, on the screen. */
export function screenPlace({ scale, scaleY, left, top }: Lens, spot: PlacedNode): { x: number; y: number } {
  return { x: left + spot.x * scale, y: top + spot.y * scaleY }
}

export interface Move {
  /** How much bigger the tree gets, about `at`. */
  readonly zoom?: number
  readonly at?: readonly [x: number, y: number]
  readonly by?: readonly [x: number, y: number]
}

export function moved(layout: TreeLayout, size: Size, lens: Lens, move: Move): Camera | undefined {
  const { zoom = 1, at = [size.width / 2, size.height / 2], by = [0, 0] } = move
  const { scale, scaleY, showsAll } = scalesOf(layout, size, lens.scale * zoom)
  if (showsAll) return undefined
  const root = screenPlace(lens, layout.placed.get('')!)
  return {
    scale,
    way: '',
    x: at[0] + by[0] + ((root.x - at[0]) * scale) / lens.scale,
    y: at[1] + by[1] + ((root.y - at[1]) * scaleY) / lens.scaleY,
  }
}

/** Moves as little as will show a node's card at a readable size, with `levelsBelow` under it. */
export function revealing(
  layout: TreeLayout,
  size: Size,
  lens: Lens,
  spot: PlacedNode,
  levelsBelow = 0,
): Camera {
  const scale = lens.scale < LEAST_CARD_SCALE ? 1 : lens.scale
  const { x, y } = screenPlace(lens, spot)
  const half = Math.min(((spot.width / 2) * (1 + 2 * levelsBelow) + MARGIN) * scale, size.width / 2)
  const lowest = size.height - (spot.height + levelsBelow * layout.pitch + MARGIN) * scale
  return {
    scale,
    way: spot.node.way,
    x: clamp(x, half, size.width - half),
    y: Math.max(Math.min(y, lowest), 2 * MARGIN * scale),
  }
}
