// From a layout's places to pixels, and to the outlines of edges.
import { extent } from 'd3-array'
import type { DrawnGraph } from '../../notebook/pictures/graphs/shapes.ts'
import type { Place } from '../lasso.ts'
import type { Size } from '../sized.tsx'
import type { Zoom } from '../zoom.ts'

const MARGIN = 26
/** A layout is stretched this far to suit the pane, and magnified no further than that. */
const [MOST_STRETCH, MOST_SCALE] = [1.7, 3.4]
const ARROW = { length: 7, halfWidth: 2.8 }
const REACH = 8
/** A line that is likely to pass through other dots is bent, by this share of its length. */
const BEND = 0.12

export type Pair = readonly [from: number, to: number, isBent?: boolean]

export function edgePairs({ from, to, layers }: DrawnGraph): Pair[] {
  return Array.from(from, (tail, edge) => [tail, to[edge], layers && layers[to[edge]] - layers[tail] > 1])
}

export interface Dot {
  readonly x: number
  readonly y: number
  readonly radius: number
}

export type Bounds = readonly (readonly [low: number, high: number])[]

export function boundsOf(places: readonly Place[]): Bounds {
  return [0, 1].map((axis) => extent(places, (place) => place[axis]) as [number, number])
}

export function cameraOf(bounds: Bounds, { width, height }: Size, zoom: Zoom, stretches: boolean) {
  const room = [width, height]
  const fits = bounds.map(([low, high], axis) =>
    Math.min((room[axis] - 2 * MARGIN) / (high - low), MOST_SCALE),
  )
  const scales = fits.map(
    (fit) => (stretches ? fit : Math.min(fit, MOST_STRETCH * Math.min(...fits))) * zoom.scale,
  )
  const shifts = [zoom.x - 0.5, 0.5 - zoom.y].map(
    (share, axis) =>
      room[axis] * (0.5 - share * zoom.scale) - (scales[axis] * (bounds[axis][0] + bounds[axis][1])) / 2,
  )
  return {
    toPixels: ([x, y]: Place): Place => [x * scales[0] + shifts[0], y * scales[1] + shifts[1]],
    toLayout: ([x, y]: Place): Place => [(x - shifts[0]) / scales[0], (y - shifts[1]) / scales[1]],
  }
}

/** The more nodes share the pane, the smaller they are. */
export function radiiOf({ sizes }: DrawnGraph, { width, height }: Size, zoom: Zoom): Float64Array {
  const least = Math.min(Math.max(Math.sqrt((width * height * zoom.scale) / sizes.length) / 16, 1.6), 5)
  return sizes.map((size) => least * Math.sqrt(1 + 9 * size))
}

export function dotAt(dots: readonly Dot[], [x, y]: Place): number | undefined {
  const gaps = dots.map((dot) => Math.hypot(dot.x - x, dot.y - y) - dot.radius)
  const least = Math.min(...gaps)
  return least <= REACH ? gaps.indexOf(least) : undefined
}

const point = (x: number, y: number) => `${x.toFixed(1)} ${y.toFixed(1)}`

/** The middle of a straight line, or the control point of a bent one. */
function waypointOf(dots: readonly Dot[], [from, to, isBent]: Pair): Place {
  const [a, b, bend] = [dots[from], dots[to], isBent ? BEND : 0]
  return [(a.x + b.x) / 2 + bend * (b.y - a.y), (a.y + b.y) / 2 - bend * (b.x - a.x)]
}

export function linesPath(dots: readonly Dot[], pairs: readonly Pair[]): string {
  const lines = pairs.map((pair) => {
    const [a, b] = [dots[pair[0]], dots[pair[1]]]
    return `M${point(a.x, a.y)}${pair[2] ? `Q${point(...waypointOf(dots, pair))} ` : 'L'}${point(b.x, b.y)}`
  })
  return lines.join('')
}

export function arrowsPath(dots: readonly Dot[], pairs: readonly Pair[]): string {
  const heads = pairs.map((pair) => {
    const { x, y, radius } = dots[pair[1]]
    const [fromX, fromY] = waypointOf(dots, pair)
    const length = Math.hypot(fromX - x, fromY - y) || 1
    const [backX, backY] = [(fromX - x) / length, (fromY - y) / length]
    const scale = Math.min(length / (2 * ARROW.length), 1)
    const at = (back: number, side: number) =>
      point(x + backX * (radius + back) - backY * side, y + backY * (radius + back) + backX * side)
    const [back, side] = [ARROW.length * scale, ARROW.halfWidth * scale]
    return `M${at(0, 0)}L${at(back, side)}L${at(back, -side)}Z`
  })
  return heads.join('')
}
