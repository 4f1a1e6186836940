import { range, ticks } from 'd3-array'
import type { NumberParam } from '../../core/params.ts'

const MOST_STOPS = 100
const STEPS_IN_A_DECADE = [1, 1.5, 2, 3, 5, 7]

function numbersBetween(
  { kind, logarithmic, min, exclusive }: NumberParam,
  low: number,
  high: number,
): number[] {
  if (logarithmic) {
    const decades = range(Math.floor(Math.log10(low)), Math.ceil(Math.log10(high)) + 1)
    const round = decades.flatMap((decade) => STEPS_IN_A_DECADE.map((step) => Number(`${step}e${decade}`)))
    const allowsZero = min === 0 && exclusive !== 'min' && exclusive !== 'both'
    return [...(allowsZero ? [0] : []), ...round.filter((value) => value >= low && value <= high)]
  }
  if (kind === 'integer' && high - low <= MOST_STOPS) return range(low, high + 1)
  return [...new Set([low, ...ticks(low, high, MOST_STOPS * 0.7), high])]
}

/** The round values that a slider rests on. "No limit" comes last, and other keywords first. */
export function sliderStops(spec: NumberParam, ceiling = Infinity): (number | string | null)[] {
  const [low, high] = spec.slider ?? [spec.min, spec.max]
  const numbers = numbersBetween(spec, low, Math.max(Math.min(high, ceiling), low))
  const words = (spec.keywords ?? []).map(({ value }) => value)
  return [
    ...words.filter((word) => word !== null),
    ...numbers.filter((value) => spec.kind === 'real' || Number.isInteger(value)),
    ...words.filter((word) => word === null),
  ]
}

export function nearestStop(stops: readonly unknown[], value: unknown): number {
  if (typeof value !== 'number') return Math.max(stops.indexOf(value), 0)
  const gaps = stops.map((stop) => (typeof stop === 'number' ? Math.abs(stop - value) : Infinity))
  return gaps.indexOf(Math.min(...gaps))
}
