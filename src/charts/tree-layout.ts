import { max, min } from 'd3-array'
import { stratify, tree } from 'd3-hierarchy'
import type { TreeNode } from '../notebook/pictures/tree-nodes.ts'
import type { Size } from './sized.tsx'

const GAP = 6
const SPLIT_WIDTH = 176
const LEAF_WIDTH = 124
// A split's card is this much wider than a leaf's when room is short.
const SPLIT_TO_LEAF = 1.75
const NARROWEST_LEAF = 66
const ROOMY_LEAF = 92
const LEAF_HEIGHT = 62
const LEAST_BRANCH = 30

/** A node's card: `x` is its middle and `y` its top. */
export interface PlacedNode extends Size {
  readonly node: TreeNode
  readonly x: number
  readonly y: number
  readonly parent?: PlacedNode
}

/** It is at least as big as the room that it was given. */
export interface TreeLayout extends Size {
  readonly placed: ReadonlyMap<string, PlacedNode>
  /** From the top of one level to that of the next. */
  readonly pitch: number
}

/** How many levels a full tree can show at this width. */
export function levelsFitting(width: number): number {
  return width >= 8 * NARROWEST_LEAF ? 4 : 3
}

export function layOutTree(nodes: readonly TreeNode[], room: Size): TreeLayout {
  const root = stratify<TreeNode>()
    .id(({ way }) => `.${way}`)
    .parentId(({ way }) => way && `.${way.slice(0, -1)}`)([...nodes])
  const units = ({ data }: { data: TreeNode }) => (data.split ? SPLIT_TO_LEAF : 1)
  const spots = tree<TreeNode>()
    .nodeSize([1, 1])
    .separation((a, b) => (units(a) + units(b)) / 2)(root)
    .descendants()
  const left = min(spots, (spot) => spot.x - units(spot) / 2)!
  const span = max(spots, (spot) => spot.x + units(spot) / 2)! - left
  const fitting = Math.min(room.width / span, LEAF_WIDTH + 5 * GAP)
  // Cards squeeze to fit while that can work. Past that the reader zooms anyway, so they might as well be roomy.
  const unit = fitting < NARROWEST_LEAF * 0.7 ? ROOMY_LEAF : Math.max(fitting, NARROWEST_LEAF - GAP)
  const width = Math.max(unit * span, room.width)

  const splitHeight = root.height > 2 ? 80 : 96
  const sharedOut = (room.height - LEAF_HEIGHT - 16) / Math.max(root.height, 1)
  const pitch = Math.min(Math.max(sharedOut, splitHeight + LEAST_BRANCH), splitHeight + 62)
  const placed = new Map<string, PlacedNode>()
  for (const spot of spots) {
    placed.set(spot.data.way, {
      node: spot.data,
      parent: spot.parent ? placed.get(spot.parent.data.way) : undefined,
      x: width / 2 + (spot.x - left - span / 2) * unit,
      y: 2 + spot.depth * pitch,
      width: Math.min(
        spot.parent ? units(spot) * unit - GAP : width,
        spot.data.split ? SPLIT_WIDTH : LEAF_WIDTH,
      ),
      height: spot.data.split ? splitHeight : LEAF_HEIGHT,
    })
  }
  return { placed, pitch, width, height: Math.max(root.height * pitch + LEAF_HEIGHT + 16, room.height) }
}
