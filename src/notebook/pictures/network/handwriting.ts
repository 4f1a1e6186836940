// Turns pen strokes into pixels like those that a model learned from. A plain network knows a shape only at the size and
// place where it has seen it, so the strokes are scaled and centred as the training pictures are, and given their pen.
import { distanceToSegment } from '../../../core/segments.ts'
import type { Point } from '../../../core/segments.ts'

// A first dot is not blown up to fill the picture.
const MOST_ZOOM = 3
const MOST_POINTS = 2000
const CLEAR_INK = 0.3

/** Points from 0 to 1, from the top left. */
export type Strokes = readonly (readonly Point[])[]

/** How pictures are usually laid out, in pixels. */
export interface Hand {
  readonly centre: Point
  /** The longer side of the box around the ink. */
  readonly length: number
  readonly penWidth: number
}

const isShare = (value: unknown) => typeof value === 'number' && value >= 0 && value <= 1
const isPoint = (value: unknown): value is Point =>
  Array.isArray(value) && value.length === 2 && value.every(isShare)
const spanOf = (values: readonly number[]) => Math.max(...values) - Math.min(...values)
const medianOf = (values: readonly number[]) => values.toSorted((a, b) => a - b)[values.length >> 1]

/** A view may come from a link, and hold anything. */
export function readStrokes(value: unknown): Strokes | undefined {
  if (!Array.isArray(value)) return undefined
  let room = MOST_POINTS
  return value.filter(Array.isArray).map((stroke) => {
    const points = stroke.filter(isPoint).slice(0, room)
    room -= points.length
    return points
  })
}

function handIn(ink: ArrayLike<number>, side: number): Hand | undefined {
  const at = (x: number, y: number) => (Math.min(x, y) < 0 || Math.max(x, y) >= side ? 0 : ink[y * side + x])
  const [columns, rows] = [new Set<number>(), new Set<number>()]
  let [area, outline, sumX, sumY] = [0, 0, 0, 0]
  for (let y = -1; y < side; y++) {
    for (let x = -1; x < side; x++) {
      const amount = at(x, y)
      area += amount
      outline += Math.hypot(at(x + 1, y) - amount, at(x, y + 1) - amount)
      sumX += amount * (x + 0.5)
      sumY += amount * (y + 0.5)
      if (amount < CLEAR_INK) continue
      columns.add(x)
      rows.add(y)
    }
  }
  if (rows.size === 0) return undefined
  const length = Math.max(spanOf([...columns]), spanOf([...rows])) + 1
  // A long stroke's outline is twice its length.
  return { centre: [sumX / area, sumY / area], length, penWidth: (2 * area) / outline }
}

/** Each picture has ink from 0 to 1, row by row. */
export function usualHand(pictures: readonly ArrayLike<number>[], side: number): Hand {
  const hands = pictures.flatMap((ink) => handIn(ink, side) ?? [])
  if (hands.length === 0) return { centre: [side / 2, side / 2], length: side, penWidth: 1 }
  const usual = (read: (hand: Hand) => number) => medianOf(hands.map(read))
  return {
    centre: [usual(({ centre }) => centre[0]), usual(({ centre }) => centre[1])],
    length: usual(({ length }) => length),
    penWidth: usual(({ penWidth }) => penWidth),
  }
}

export function inkOf(strokes: Strokes, side: number, { centre, length, penWidth }: Hand): Float32Array {
  const ink = new Float32Array(side * side)
  const segments = strokes.flatMap((points) => points.map((to, index) => [points[index - 1] ?? to, to]))
  if (segments.length === 0) return ink
  // A dot weighs a little, so that a drawing of dots has a centre too.
  const weights = segments.map(([from, to]) => Math.hypot(to[0] - from[0], to[1] - from[1]) + 1e-6)
  const total = weights.reduce((sum, weight) => sum + weight)
  const places = [0, 1].map((axis) => strokes.flat().map((point) => point[axis]))
  const scale = Math.max(length - penWidth, 1) / Math.max(...places.map(spanOf), 1 / MOST_ZOOM)
  const [shiftX, shiftY] = places.map((along, axis) => {
    const middle =
      segments.reduce((sum, [from, to], index) => sum + weights[index] * (from[axis] + to[axis]), 0) /
      (2 * total)
    // Centred by its weight, as far as it stays within the picture.
    const least = penWidth / 2 - Math.min(...along) * scale
    const most = side - penWidth / 2 - Math.max(...along) * scale
    return Math.min(Math.max(centre[axis] - middle * scale, least), most)
  })
  const placed = ([x, y]: Point): Point => [shiftX + x * scale, shiftY + y * scale]
  const reach = penWidth / 2 + 0.5
  for (const segment of segments) {
    const [from, to] = segment.map(placed)
    const [[left, right], [top, bottom]] = [0, 1].map((axis) => [
      Math.max(Math.floor(Math.min(from[axis], to[axis]) - reach), 0),
      Math.min(Math.max(from[axis], to[axis]) + reach, side),
    ])
    for (let y = top; y < bottom; y++) {
      for (let x = left; x < right; x++) {
        const cover = Math.min(reach - distanceToSegment([x + 0.5, y + 0.5], from, to), 1)
        ink[y * side + x] = Math.max(ink[y * side + x], cover)
      }
    }
  }
  return ink
}
