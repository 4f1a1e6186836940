import { dot } from '../../core/vectors.ts'
import { along, areLevel, clamp, placeAt } from './problem.ts'
import type { Place, Problem } from './problem.ts'

const SUFFICIENT_FALL = 1e-4
const MOST_TRIALS = 60

/**
 * A place along the direction whose slope is at most `flatness` of the first, either way (the strong Wolfe
 * conditions), or else the lowest that was found. Nothing if none is lower than the start.
 */
export function flatPlaceAlong(
  problem: Problem,
  from: Place,
  direction: Float64Array,
  flatness: number,
): Place | undefined {
  const firstSlope = dot(from.gradient, direction)
  if (!(firstSlope < 0)) return undefined
  let [short, long] = [
    { length: 0, slope: firstSlope },
    { length: Infinity, slope: NaN },
  ]
  let best = from
  for (let trial = 0, length = 1; trial < MOST_TRIALS; trial++) {
    const next = placeAt(problem, along(from.point, length, direction))
    const slope = dot(next.gradient, direction)
    const fell = next.value <= from.value + SUFFICIENT_FALL * length * firstSlope
    const isLow = fell || areLevel(next.value, from.value)
    if (isLow && Math.abs(slope) <= -flatness * firstSlope) return next
    if (fell && next.value < best.value) best = next
    if (isLow && slope < 0) short = { length, slope }
    else long = { length, slope }
    // Where the slope would be zero if it changed evenly, as a quadratic's does.
    const share = long.slope > 0 ? clamp(short.slope / (short.slope - long.slope), 0.1, 0.9) : 0.5
    length = long.length === Infinity ? 4 * length : short.length + share * (long.length - short.length)
  }
  return best === from ? undefined : best
}
