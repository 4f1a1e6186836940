import type { Block } from './block.ts'
import type { Matrix } from './matrix.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

export const PANEL_WIDTH = 8

/** Room for `targets` in the layout of assembly/lib/distance-tile.ts. */
export function allocatePanels(space: Workspace, targets: Matrix): Block<Float32Array> {
  return space.allocate(
    Float32Array,
    Math.ceil(targets.rows / PANEL_WIDTH) * PANEL_WIDTH * (targets.columns + 1),
  )
}

export function packPanels(space: Workspace, targets: Matrix, panels: Block<Float32Array>): Promise<void> {
  const { values, rows, columns, stride } = targets
  const chunks = chunksOf(Math.ceil(rows / PANEL_WIDTH), 8 * PANEL_WIDTH * columns)
  return space.spread('packTargets', chunks, { targets: values, targetCount: rows, columns, stride, panels })
}

/** The squared distance from each point to the target that `choices` names for it. */
export async function distancesToChosen(
  space: Workspace,
  points: Matrix,
  targets: Matrix,
  choices: Block<Int32Array>,
): Promise<Float32Array> {
  const distances = space.allocate(Float32Array, points.rows)
  await space.spread('distancesToChosen', chunksOf(points.rows, 4 * points.stride), {
    points: points.values,
    targets: targets.values,
    stride: points.stride,
    choices,
    distances,
  })
  const result = distances.items.slice()
  space.release(distances)
  return result
}

export function findSquaredNorms(
  space: Workspace,
  { values, rows, stride }: Matrix,
  norms: Block<Float32Array>,
): Promise<void> {
  return space.spread('findSquaredNorms', chunksOf(rows, stride), { points: values, stride, norms })
}
