// Figures of sorted values, as pandas and NumPy give them.
import { firstWhere } from './sorted-values.ts'
import { quantile, summarise } from './summary.ts'

const FENCE_REACH = 1.5

export interface Spread {
  readonly mean: number
  /** Divides by one less than the count. */
  readonly deviation: number
  readonly min: number
  readonly q1: number
  readonly median: number
  readonly q3: number
  readonly max: number
  /** Tukey's fences, 1.5 interquartile ranges beyond the quartiles. */
  readonly lowerFence: number
  readonly upperFence: number
  readonly outliers: number
}

export function finitePart(sorted: Float64Array): Float64Array {
  return within(sorted, -Number.MAX_VALUE, Number.MAX_VALUE)
}

export function within(sorted: Float64Array, low: number, high: number): Float64Array {
  return sorted.subarray(
    firstWhere(sorted, (value) => !(value < low)),
    firstWhere(sorted, (value) => value > high),
  )
}

export function spreadOf(sorted: Float64Array): Spread {
  const { count, mean, variance, min, max } = summarise(sorted)
  const [q1, median, q3] = [0.25, 0.5, 0.75].map((share) => quantile(sorted, share))
  const [lowerFence, upperFence] = [q1 - FENCE_REACH * (q3 - q1), q3 + FENCE_REACH * (q3 - q1)]
  return {
    mean: min === -Infinity || max === Infinity ? min + max : mean,
    deviation: Math.sqrt((variance * count) / (count - 1)),
    min,
    q1,
    median,
    q3,
    max,
    lowerFence,
    upperFence,
    outliers: count - within(sorted, lowerFence, upperFence).length,
  }
}

export type BinRule = 'auto' | 'fd' | 'sturges' | 'scott' | 'sqrt'

/** How many bins `numpy.histogram_bin_edges` makes of finite values. Whole numbers count as an integer array. */
export function binCountBy(rule: BinRule, sorted: Float64Array): number {
  const { count, variance, min, max } = summarise(sorted)
  const range = max - min
  const fd = 2 * (quantile(sorted, 0.75) - quantile(sorted, 0.25)) * count ** (-1 / 3)
  const sturges = range / (Math.log2(count) + 1)
  const sqrt = range / Math.sqrt(count)
  const scott = ((24 * Math.sqrt(Math.PI)) / count) ** (1 / 3) * Math.sqrt(variance)
  const width = { fd, sturges, sqrt, scott, auto: Math.min(Math.max(fd, sqrt / 2), sturges) }[rule]
  if (!(width > 0)) return 1
  return Math.ceil(range / (width < 1 && sorted.every(Number.isInteger) ? 1 : width)) || 1
}

/** Equal bins from `min` to `max`, or around a constant. Fewer, if doubles cannot tell so many edges apart. */
export function binEdges(min: number, max: number, count: number): number[] {
  const room = min === max ? Math.max(0.5, Math.abs(min) * Number.EPSILON) : 0
  const [low, high] = [min - room, max + room]
  const step = (high - low) / count
  const edges = [low, ...Array.from({ length: count - 1 }, (_, bin) => low + (bin + 1) * step), high]
  const rises = edges.every((edge, index) => index === 0 || edge > edges[index - 1])
  return rises || count === 1 ? edges : binEdges(min, max, count >> 1)
}

/** A bin holds its lower edge, and the last one its upper edge too. Outside them all, −1. */
export function binOf(edges: readonly number[], value: number): number {
  const count = edges.length - 1
  if (!(value >= edges[0] && value <= edges[count])) return -1
  const bin = Math.min((((value - edges[0]) / (edges[count] - edges[0])) * count) | 0, count - 1)
  if (value < edges[bin]) return bin - 1
  return bin < count - 1 && value >= edges[bin + 1] ? bin + 1 : bin
}

/** The least and greatest finite value, and how many there are. */
export function finiteRange(values: Float64Array): { min: number; max: number; count: number } {
  let min = Infinity
  let max = -Infinity
  let count = 0
  for (let row = 0; row < values.length; row++) {
    const value = values[row]
    if (!Number.isFinite(value)) continue
    count++
    if (value < min) min = value
    if (value > max) max = value
  }
  return { min, max, count }
}
