import { stratify, tree } from 'd3-hierarchy'
import type { TreeNode } from '../notebook/pictures/tree.ts'
import type { Size } from './sized.tsx'

const GAP = 6
const SPLIT_WIDTH = 176
const LEAF_WIDTH = 124
// A split's card is this much wider than a leaf's when room is short.
const SPLIT_TO_LEAF = 1.75
const NARROWEST_LEAF = 66

/** A node's card: `x` is its middle and `y` its top. */
export interface PlacedNode {
  readonly node: TreeNode
  readonly x: number
  readonly y: number
  readonly width: number
  readonly height: number
}

/** How many levels a full tree can show at this width. */
export function levelsFitting(width: number): number {
  return width >= 8 * NARROWEST_LEAF ? 4 : 3
}

export function layOutTree(nodes: readonly TreeNode[], { width, height }: Size): PlacedNode[] {
  const root = stratify<TreeNode>()
    .id(({ id }) => String(id))
    .parentId(({ parent }) => parent?.toString())([...nodes])
  const units = ({ data }: { data: TreeNode }) => (data.split ? SPLIT_TO_LEAF : 1)
  const spots = tree<TreeNode>()
    .nodeSize([1, 1])
    .separation((a, b) => (units(a) + units(b)) / 2)(root)
    .descendants()
  const left = Math.min(...spots.map((spot) => spot.x - units(spot) / 2))
  const right = Math.max(...spots.map((spot) => spot.x + units(spot) / 2))
  const unit = Math.min(width / (right - left), LEAF_WIDTH + 5 * GAP)

  const leafHeight = 62
  const splitHeight = root.height > 2 ? 72 : 88
  const pitch = Math.min((height - leafHeight - 4) / Math.max(root.height, 1), splitHeight + 62)
  return spots.map((spot) => ({
    node: spot.data,
    x: width / 2 + (spot.x - (left + right) / 2) * unit,
    y: 2 + spot.depth * pitch,
    width: Math.min(
      spot.parent ? units(spot) * unit - GAP : width,
      spot.data.split ? SPLIT_WIDTH : LEAF_WIDTH,
    ),
    height: spot.data.split ? splitHeight : leafHeight,
  }))
}
