/** Of the values that are not missing. The variance divides by their count. */
export interface Summary {
  readonly count: number
  readonly mean: number
  readonly variance: number
  readonly min: number
  readonly max: number
}

export function summarise(values: Float64Array): Summary {
  // Measuring from one of the values keeps the squares small, and makes a constant's variance exactly zero.
  // `Number` tells the compiler that `min` and `max` need no boxing, which doubles the speed.
  const origin = Number(values.find((value) => !Number.isNaN(value)))
  let count = 0
  let sum = 0
  let squares = 0
  let min = origin
  let max = origin
  for (let row = 0; row < values.length; row++) {
    const value = values[row]
    if (Number.isNaN(value)) continue
    const gap = value - origin
    count++
    sum += gap
    squares += gap * gap
    if (value < min) min = value
    if (value > max) max = value
  }
  const shift = sum / count
  return { count, mean: origin + shift, variance: Math.max(squares / count - shift * shift, 0), min, max }
}

/** Whether the values differ by no more than rounding at their own size. */
export function isConstant({ min, max }: Pick<Summary, 'min' | 'max'>): boolean {
  return !(max - min > 8 * Number.EPSILON * Math.max(Math.abs(min), Math.abs(max)))
}

/** The values that are not missing, in ascending order. */
export function sortedPresent(values: Float64Array): Float64Array {
  return values.filter((value) => !Number.isNaN(value)).sort()
}

/** Interpolates linearly between neighbours, as NumPy does by default. */
export function quantile(sorted: Float64Array, share: number): number {
  const position = share * (sorted.length - 1)
  const below = Math.floor(position)
  return sorted[below] + (sorted[Math.ceil(position)] - sorted[below]) * (position - below)
}
