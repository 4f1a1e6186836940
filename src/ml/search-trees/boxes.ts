// The engine's two spatial trees, built by its own kernels and read out as plain boxes.
import { buildKdTree } from '../../compute/kd-tree.ts'
import { writeLayout } from '../../compute/map-points.ts'
import { centredFrame, uploadMatrix } from '../../compute/matrix.ts'
import { RepulsionTree } from '../../compute/repulsion-tree.ts'
import { Workspace } from '../../compute/workspace.ts'
import type { WorkspaceOptions } from '../../compute/workspace.ts'
import type { PlanePoints } from '../plane/points.ts'
import type { PointSearchSettings } from './options.ts'

export interface Box {
  /** It holds the places `start` up to `end` of the tree's order. */
  readonly start: number
  readonly end: number
  readonly depth: number
  /** Indices of other boxes. A leaf has none. */
  readonly children: readonly number[]
  readonly earliestPoint: number
  readonly left: number
  readonly right: number
  readonly bottom: number
  readonly top: number
}

export interface BoxTree {
  /** Each comes before its children, so the root is first. */
  readonly boxes: readonly Box[]
  /** The points, leaf by leaf. */
  readonly order: Int32Array
}

interface Branch {
  readonly start: number
  readonly end: number
  readonly children: readonly Branch[]
}

type Builder = (
  space: Workspace,
  layout: readonly Float64Array[],
  leafSize: number,
) => Promise<{ root: Branch; order: Int32Array }>

const kd: Builder = async (space, layout, leafSize) => {
  const matrix = await uploadMatrix(space, {
    rowCount: layout[0].length,
    count: layout.length,
    read: (column, into) => into.set(layout[column]),
  })
  const { nodes, order, firstLeaf } = await buildKdTree(space, matrix, leafSize)
  const branchAt = (node: number): Branch => ({
    start: nodes.items[4 * node],
    end: nodes.items[4 * node + 1],
    children: node < firstLeaf ? [branchAt(2 * node + 1), branchAt(2 * node + 2)] : [],
  })
  return { root: branchAt(0), order: order.items.slice() }
}

const quad: Builder = async (space, layout, leafSize) => {
  const count = layout[0].length
  const positions = space.allocate(Float32Array, 2 * count)
  writeLayout(layout, positions.items, 2)
  const tree = new RepulsionTree(space, count, 2)
  await tree.sort(positions)
  function branchAt(start: number, slots: number): Branch {
    const end = Math.min(start + slots, count)
    const starts = end - start > leafSize ? [0, 1, 2, 3].map((quarter) => start + (quarter * slots) / 4) : []
    return { start, end, children: starts.filter((at) => at < end).map((at) => branchAt(at, slots / 4)) }
  }
  return { root: branchAt(0, tree.slotCount), order: tree.order.items.slice(0, count) }
}

/** The kernels' boxes are float32. These are fitted to the table's own values, so that a search is exact. */
function fitBoxes({ x, y }: PlanePoints, root: Branch, order: Int32Array): Box[] {
  const boxes: Box[] = []
  let count = 0
  function fit({ start, end, children: branches }: Branch, depth: number): number {
    const index = count++
    const children = branches.map((branch) => fit(branch, depth + 1))
    const empty = {
      earliestPoint: Infinity,
      left: Infinity,
      right: -Infinity,
      bottom: Infinity,
      top: -Infinity,
    }
    const box = { start, end, depth, children, ...empty }
    function widen(point: number, left: number, right: number, bottom: number, top: number): void {
      box.earliestPoint = Math.min(box.earliestPoint, point)
      box.left = Math.min(box.left, left)
      box.right = Math.max(box.right, right)
      box.bottom = Math.min(box.bottom, bottom)
      box.top = Math.max(box.top, top)
    }
    for (const child of children) {
      const { earliestPoint, left, right, bottom, top } = boxes[child]
      widen(earliestPoint, left, right, bottom, top)
    }
    for (const point of children.length > 0 ? [] : order.subarray(start, end))
      widen(point, x.values[point], x.values[point], y.values[point], y.values[point])
    boxes[index] = box
    return index
  }
  fit(root, 0)
  return boxes
}

export function buildBoxTree(
  points: PlanePoints,
  { tree, leafSize }: Pick<PointSearchSettings, 'tree' | 'leafSize'>,
  options: WorkspaceOptions,
): Promise<BoxTree> {
  const columns = [points.x, points.y]
  const { offsets, scale } = centredFrame(
    columns.map(({ min, max }) => ({ min, max, mean: min + (max - min) / 2 })),
  )
  const layout = columns.map(({ values }, axis) => values.map((value) => (value - offsets[axis]) * scale))
  return Workspace.within(options, async (space) => {
    const { root, order } = await { kd, quad }[tree](space, layout, leafSize)
    return { boxes: fitBoxes(points, root, order), order }
  })
}
