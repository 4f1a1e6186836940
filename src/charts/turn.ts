// A cloud in three dimensions, seen from a direction as a flat one.
import type { Axis, Cloud } from '../notebook/pictures/shapes.ts'
import { ROWS_AT_ONCE } from './paint-points.ts'

const DEPTHS = 256

/** In radians: about the upright axis, and then about the level one. */
export interface Turn {
  readonly yaw: number
  readonly pitch: number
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

/** Gives the cloud at any turn. Its axes hold still, and no point ever leaves them. */
export function turning(cloud: Cloud, keepsShape = false): (turn?: Turn) => Cloud {
  const { x, y, z = x, xAxis, yAxis, zAxis = xAxis, colouring } = cloud
  const domains = [xAxis, yAxis, zAxis].map(({ domain }) => domain)
  const [midX, midY, midZ] = domains.map(([low, high]) => (low + high) / 2)
  const units = domains.map(([low, high]) => (keepsShape ? 1 : 1 / (high - low)))
  const [unitX, unitY, unitZ] = units
  let farthest = 0
  for (let row = 0; row < x.length; row++) {
    const square =
      ((x[row] - midX) * unitX) ** 2 + ((y[row] - midY) * unitY) ** 2 + ((z[row] - midZ) * unitZ) ** 2
    if (square > farthest && square < Infinity) farthest = square
  }
  const reach = 1.02 * Math.sqrt(farthest) || 1
  const axis: Axis = { label: '', domain: [-reach, reach], isBare: true }

  function along(weights: readonly number[]): Float64Array {
    const [byX, byY, byZ] = weights.map((weight, index) => weight * units[index])
    const places = new Float64Array(x.length)
    for (let row = 0; row < places.length; row++)
      places[row] = (x[row] - midX) * byX + (y[row] - midY) * byY + (z[row] - midZ) * byZ
    return places
  }

  return (turn = FIRST_TURN) => {
    const [across, up, near] = rotationOf(turn)
    const flat = { x: along(across), y: along(up), xAxis: axis, yAxis: axis, colouring }
    // In a greater crowd, no one point is seen to cover another.
    return flat.x.length > ROWS_AT_ONCE ? flat : { ...flat, order: farthestFirst(along(near), reach) }
  }
}
