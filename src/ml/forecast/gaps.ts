// A series is a Float64Array with NaN in its gaps.
import { sumOf } from '../../core/vectors.ts'

export const known = (values: Float64Array): Float64Array => values.filter((value) => !Number.isNaN(value))

export function gapsIn(values: Float64Array): number[] {
  const gaps: number[] = []
  for (let at = 0; at < values.length; at++) if (Number.isNaN(values[at])) gaps.push(at)
  return gaps
}

/** With straight lines across the gaps, and level ones beyond the ends. */
export function bridged(values: Float64Array): Float64Array {
  const filled = values.slice()
  for (let from = 0; from < filled.length; from++) {
    if (!Number.isNaN(filled[from])) continue
    let to = from
    while (Number.isNaN(filled[to])) to++
    const before = filled[from - 1] ?? filled[to]
    const slope = ((filled[to] ?? before) - before) / (to - from + 1)
    for (let at = from; at < to; at++) filled[at] = before + slope * (at - from + 1)
    from = to
  }
  return filled
}

/** Of the known values. */
export function momentsOf(values: Float64Array): { count: number; mean: number; spread: number } {
  const present = known(values)
  const count = present.length
  const mean = sumOf(present) / count
  return {
    count,
    mean,
    spread: Math.sqrt(sumOf(present.map((value) => (value - mean) * (value - mean))) / count),
  }
}

/** Whether a spread is no more than rounding leaves of values of this size. */
export const isRounding = (spread: number, size: number): boolean => !(spread > 1e-12 * size)

/** A place in the season that has no value in any year, or −1. Seasonal differencing can say nothing of it. */
export function unseenPlace(values: Float64Array, period: number): number {
  const seen = new Uint8Array(period)
  values.forEach((value, at) => (seen[at % period] |= Number(!Number.isNaN(value))))
  return seen.indexOf(0)
}
