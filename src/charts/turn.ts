// A cloud in three dimensions, seen from a direction as a flat one.
import { Pacer } from '../core/pacer.ts'
import { inSlices } from '../core/slices.ts'
import type { Axis, Cloud } from '../notebook/pictures/shapes.ts'
import { draftRows } from './paint-in-stages.ts'
import { ROWS_AT_ONCE } from './paint-points.ts'

const DEPTHS = 256
const ROWS_TO_CLAIM_AT_ONCE = 2 ** 18

/** In radians: about the upright axis, and then about the level one. */
export interface Turn {
  readonly yaw: number
  readonly pitch: number
  /** Until it is, only a sample of a great crowd is turned. */
  readonly isStill?: boolean
}

/** Askew, so that the depth shows from the start. */
export const FIRST_TURN: Turn = { yaw: -0.5, pitch: 0.3 }

/** How much each of x, y and z goes across, up and towards the reader. */
export function rotationOf({ yaw, pitch }: Turn): number[][] {
  const [cosYaw, sinYaw, cosPitch, sinPitch] = [
    Math.cos(yaw),
    Math.sin(yaw),
    Math.cos(pitch),
    Math.sin(pitch),
  ]
  return [
    [cosYaw, 0, sinYaw],
    [sinYaw * sinPitch, cosPitch, -cosYaw * sinPitch],
    [-sinYaw * cosPitch, sinPitch, cosYaw * cosPitch],
  ]
}

function farthestFirst(depths: Float64Array, reach: number): Int32Array {
  const bands = new Uint8Array(depths.map((depth) => ((depth / reach + 1) * DEPTHS) / 2))
  const starts = new Int32Array(DEPTHS + 1)
  for (const band of bands) starts[band + 1]++
  for (let band = 1; band < DEPTHS; band++) starts[band] += starts[band - 1]
  const order = new Int32Array(depths.length)
  for (let row = 0; row < order.length; row++) order[starts[bands[row]]++] = row
  return order
}

/** The middle of each axis, and what a step along it counts for. */
type Scales = readonly (readonly [middle: number, unit: number])[]

function farthestOf({ x, y, z = x }: Cloud, [[midX, unitX], [midY, unitY], [midZ, unitZ]]: Scales): number {
  let farthest = 0
  for (let row = 0; row < x.length; row++) {
    const across = (x[row] - midX) * unitX
    const up = (y[row] - midY) * unitY
    const deep = (z[row] - midZ) * unitZ
    const square = across * across + up * up + deep * deep
    if (square > farthest && square < Infinity) farthest = square
  }
  return Math.sqrt(farthest)
}

function project(
  { x, y, z = x }: Cloud,
  scales: Scales,
  weights: readonly number[],
  into: Float64Array,
  rows?: Int32Array,
) {
  const [[midX, byX], [midY, byY], [midZ, byZ]] = scales.map(([middle, unit], axis) => [
    middle,
    unit * weights[axis],
  ])
  const { length } = rows ?? into
  for (let index = 0; index < length; index++) {
    const row = rows ? rows[index] : index
    into[row] = (x[row] - midX) * byX + (y[row] - midY) * byY + (z[row] - midZ) * byZ
  }
  return into
}

/** Gives the cloud at any turn, each time in the same arrays. Its axes hold still, and no point ever leaves them. */
export function turning(cloud: Cloud, keepsShape = false): (turn?: Turn) => Cloud {
  const { xAxis, yAxis, zAxis = xAxis, colouring } = cloud
  const scales: Scales = [xAxis, yAxis, zAxis].map(({ domain: [low, high] }) => [
    (low + high) / 2,
    keepsShape ? 1 : 1 / (high - low),
  ])
  const reach = 1.02 * farthestOf(cloud, scales) || 1
  const axis: Axis = { label: '', domain: [-reach, reach], isBare: true }
  const { length } = cloud.x
  const [x, y] = [new Float64Array(length), new Float64Array(length)]
  const sample = length > ROWS_AT_ONCE ? draftRows(length) : undefined
  // The first write to fresh memory is slow. For very many rows it is done in slices, and the first picture has no points.
  let isFresh = length > ROWS_TO_CLAIM_AT_ONCE
  function claim(from: number, to: number): void {
    for (const places of [x, y]) places.set(places.slice(from, to), from)
  }
  if (isFresh) void inSlices(new Pacer(), length, claim)
  return (turn = FIRST_TURN) => {
    const flat = { x, y, xAxis: axis, yAxis: axis, colouring }
    if (isFresh) {
      isFresh = false
      return { ...flat, order: new Int32Array() }
    }
    const [across, up, near] = rotationOf(turn)
    const rows = turn.isStill ? undefined : sample
    project(cloud, scales, across, x, rows)
    project(cloud, scales, up, y, rows)
    // In a great crowd, no one point is seen to cover another.
    const order = sample ? rows : farthestFirst(project(cloud, scales, near, new Float64Array(length)), reach)
    return { ...flat, order }
  }
}
