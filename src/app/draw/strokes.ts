// What each drawing tool does to the points. Places and distances are in the sheet's units.
import { SHEET } from '../../core/drawn-points.ts'
import type { DrawnPoint } from '../../core/drawn-points.ts'

export type Tool = 'point' | 'spray' | 'erase' | 'relabel'
export type Spot = Pick<DrawnPoint, 'x' | 'y'>

export const BRUSH_RADIUS = 7
const FIRST_PUFF = 5
/** The spray leaves a point for each stretch of this length, so its density does not depend on the device. */
const SPRAY_SPACING = 1.6

export interface Pen {
  readonly tool: Tool
  readonly label: number
  /** How near a point must be to be picked up. */
  readonly reach: number
  readonly random: () => number
}

export interface Stroke {
  readonly pen: Pen
  readonly points: readonly DrawnPoint[]
  /** Where the tool last acted. */
  readonly at: Spot
  /** The index of the point that is being dragged. */
  readonly held?: number
}

const distance = (a: Spot, b: Spot) => Math.hypot(a.x - b.x, a.y - b.y)

export function onSheet({ x, y }: Spot): Spot {
  return { x: Math.min(Math.max(x, 0), SHEET.width), y: Math.min(Math.max(y, 0), SHEET.height) }
}

function partWay(from: Spot, to: Spot, share: number): Spot {
  return { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) }
}

/** A quick pointer reports few places, so a brush covers the whole line between them. */
function isBrushed(point: Spot, from: Spot, to: Spot): boolean {
  const along = (point.x - from.x) * (to.x - from.x) + (point.y - from.y) * (to.y - from.y)
  const share = Math.min(Math.max(along / (distance(from, to) ** 2 || 1), 0), 1)
  return distance(point, partWay(from, to, share)) <= BRUSH_RADIUS
}

function sprayed({ points, pen }: Stroke, centres: readonly Spot[]): DrawnPoint[] {
  const drops = centres.map(({ x, y }) => {
    const [radius, angle] = [BRUSH_RADIUS * Math.sqrt(pen.random()), 2 * Math.PI * pen.random()]
    return {
      ...onSheet({ x: x + radius * Math.cos(angle), y: y + radius * Math.sin(angle) }),
      label: pen.label,
    }
  })
  return [...points, ...drops].slice(0, SHEET.mostPoints)
}

export function continueStroke(stroke: Stroke, at: Spot): Stroke {
  const { pen, points, held, at: from } = stroke
  switch (pen.tool) {
    case 'point':
      return {
        ...stroke,
        at,
        points: points.map((point, index) => (index === held ? { ...point, ...at } : point)),
      }
    case 'spray': {
      const length = Math.floor(distance(from, at) / SPRAY_SPACING)
      const centres = Array.from({ length }, (_, drop) => partWay(from, at, (drop + 1) / length))
      return length === 0 ? stroke : { ...stroke, at, points: sprayed(stroke, centres) }
    }
    case 'erase':
      return { ...stroke, at, points: points.filter((point) => !isBrushed(point, from, at)) }
    case 'relabel': {
      const relabel = (point: DrawnPoint) =>
        isBrushed(point, from, at) ? { ...point, label: pen.label } : point
      return { ...stroke, at, points: points.map(relabel) }
    }
  }
}

export function startStroke(points: readonly DrawnPoint[], pen: Pen, at: Spot): Stroke {
  const stroke = { pen, points, at }
  if (pen.tool === 'spray')
    return {
      ...stroke,
      points: sprayed(
        stroke,
        Array.from({ length: FIRST_PUFF }, () => at),
      ),
    }
  if (pen.tool !== 'point') return continueStroke(stroke, at)
  const distances = points.map((point) => distance(point, at))
  const least = Math.min(...distances)
  if (least <= pen.reach) return { ...stroke, held: distances.indexOf(least) }
  if (points.length >= SHEET.mostPoints) return stroke
  return { ...stroke, points: [...points, { ...at, label: pen.label }], held: points.length }
}
