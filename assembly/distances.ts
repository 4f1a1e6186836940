import { F32s, getF32, getI32, I32s, rowOf, setF32 } from './lib/arrays'
import { PANEL_WIDTH, panelAt } from './lib/distance-tile'
import { squaredDistance, squaredNorm } from './lib/vectors'

/** Packs a range of panels for `scoreFourPoints`. Places past `targetCount` score infinity. */
export function packTargets(
  from: i32,
  to: i32,
  targets: F32s,
  targetCount: i32,
  columns: i32,
  stride: i32,
  panels: F32s,
): void {
  for (let index = from * PANEL_WIDTH; index < to * PANEL_WIDTH; index++) {
    const target = rowOf(targets, stride, index)
    const panel = panelAt(panels, columns, index / PANEL_WIDTH)
    const lane = index % PANEL_WIDTH
    setF32(panel, lane, index < targetCount ? squaredNorm(target, stride) / 2 : F32.POSITIVE_INFINITY)
    for (let column = 0; column < columns; column++) {
      setF32(panel, (column + 1) * PANEL_WIDTH + lane, -getF32(target, column))
    }
  }
}

/** The squared distance from each point to the target that `choices` names for it. */
export function distancesToChosen(
  from: i32,
  to: i32,
  points: F32s,
  targets: F32s,
  stride: i32,
  choices: I32s,
  distances: F32s,
): void {
  for (let row = from; row < to; row++) {
    const target = rowOf(targets, stride, getI32(choices, row))
    setF32(distances, row, squaredDistance(rowOf(points, stride, row), target, stride))
  }
}

export function findSquaredNorms(from: i32, to: i32, points: F32s, stride: i32, norms: F32s): void {
  for (let row = from; row < to; row++) setF32(norms, row, squaredNorm(rowOf(points, stride, row), stride))
}
