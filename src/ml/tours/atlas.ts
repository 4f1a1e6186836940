// The places that a tour visits, and how far each is from every other.
import { CoppiceError } from '../../core/errors.ts'
import type { Pacer } from '../../core/pacer.ts'
import { sequence } from '../../core/random.ts'
import { formatCount, formatNumber, quote } from '../../core/words.ts'
import { loadMaths } from '../../compute/scalar-maths.ts'
import { lengthOf } from '../plane/points.ts'
import type { Coordinate, PlanePoints } from '../plane/points.ts'
import { MOST_STOPS } from './options.ts'
import type { TourSettings } from './options.ts'

const EARTH_RADIUS_KM = 6371.0088
const RADIANS = Math.PI / 180
const FEWEST_PLACES = 3
const ROUNDING = 1e-12

export interface Atlas {
  readonly size: number
  /** The table's rows at each place. Rows at one place are one stop, or a search would spend itself on swapping them. */
  readonly rowsAt: readonly (readonly number[])[]
  readonly distances: readonly Float64Array[]
  /** For each place all the others, the nearest first. */
  readonly nearest: readonly Int32Array[]
  /** A gain below this is a rounding error. */
  readonly tolerance: number
}

type Measure = (from: number, to: number) => number

function checkDegrees({ name, min, max }: Coordinate, meaning: string, most: number): void {
  if (min >= -most && max <= most) return
  throw new CoppiceError(
    'invalid-data',
    `A ${meaning} is from -${most} to ${most} degrees, but ${quote(name)} runs from ${formatNumber(min)} to ${formatNumber(max)}.`,
  )
}

async function greatCircles({ x, y }: PlanePoints): Promise<Measure> {
  checkDegrees(x, 'longitude', 360)
  checkDegrees(y, 'latitude', 90)
  const { sin, cos, atan2 } = await loadMaths()
  const cosines = y.values.map((latitude) => cos(latitude * RADIANS))
  const haversine = (degrees: number) => {
    const sine = sin((degrees * RADIANS) / 2)
    return sine * sine
  }
  return (from, to) => {
    const east = cosines[from] * cosines[to] * haversine(x.values[from] - x.values[to])
    const share = Math.min(haversine(y.values[from] - y.values[to]) + east, 1)
    return 2 * EARTH_RADIUS_KM * atan2(Math.sqrt(share), Math.sqrt(1 - share))
  }
}

function straightLines({ x, y }: PlanePoints): Measure {
  return (from, to) => lengthOf(x.values[from] - x.values[to], y.values[from] - y.values[to])
}

function pointsByPlace({ x, y, rows }: PlanePoints): number[][] {
  if (rows.length > MOST_STOPS)
    throw new CoppiceError(
      'limit-exceeded',
      `A tour visits at most ${formatCount(MOST_STOPS)} rows; the table has ${formatCount(rows.length)}. Filter or sample them first.`,
    )
  const places = new Map<string, number[]>()
  for (let point = 0; point < rows.length; point++) {
    const key = `${x.values[point]} ${y.values[point]}`
    places.set(key, [...(places.get(key) ?? []), point])
  }
  if (places.size >= FEWEST_PLACES) return [...places.values()]
  throw new CoppiceError(
    'invalid-data',
    `A tour needs at least ${FEWEST_PLACES} different places; ${quote(x.name)} and ${quote(y.name)} give ${places.size}.`,
  )
}

export async function atlasOf(
  points: PlanePoints,
  distance: TourSettings['distance'],
  pacer: Pacer,
): Promise<Atlas> {
  const places = pointsByPlace(points)
  const measure = distance === 'globe' ? await greatCircles(points) : straightLines(points)
  const distances: Float64Array[] = []
  const nearest: Int32Array[] = []
  for (const [place, [point]] of places.entries()) {
    const away = Float64Array.from(places, ([other]) => measure(point, other))
    const others = sequence(places.length).filter((other) => other !== place)
    distances.push(away)
    nearest.push(others.sort((a, b) => away[a] - away[b] || a - b))
    await pacer.checkpoint()
  }
  return {
    size: places.length,
    rowsAt: places.map((together) => together.map((point) => points.rows[point])),
    distances,
    nearest,
    tolerance: ROUNDING * places.length * Math.max(...distances[0]),
  }
}

export function tourLength({ size, distances }: Atlas, order: Int32Array): number {
  let length = distances[order[size - 1]][order[0]]
  for (let stop = 1; stop < size; stop++) length += distances[order[stop - 1]][order[stop]]
  return length
}

/** The tour of someone who always goes on to the nearest place not yet seen. */
export function nearestFirstTour({ size, nearest }: Atlas): Int32Array {
  const order = new Int32Array(size)
  const isSeen = new Uint8Array(size)
  for (let stop = 1; stop < size; stop++) {
    isSeen[order[stop - 1]] = 1
    order[stop] = nearest[order[stop - 1]].find((other) => !isSeen[other])!
  }
  return order
}
