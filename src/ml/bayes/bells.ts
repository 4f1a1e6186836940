// The normal distribution of one feature in each class.
import type { ByClass } from './classes.ts'

/** Keeps the score of a very distant row finite, however many features add to it. */
const FARTHEST = 1e290

export function halfSquaredGap(value: number, mean: number, variance: number): number {
  return Math.min(((value - mean) * (value - mean)) / variance, FARTHEST) / 2
}

/** Adds each class's log density of `values` to its scores. A missing value is no evidence. */
export function addLogDensities(
  scores: ByClass,
  values: Float64Array,
  means: ArrayLike<number>,
  variances: ArrayLike<number>,
  log: (value: number) => number,
): void {
  for (const [index, own] of scores.entries()) {
    const [mean, variance] = [means[index], variances[index]]
    const height = -log(2 * Math.PI * variance) / 2
    for (let row = 0; row < values.length; row++)
      if (!Number.isNaN(values[row])) own[row] += height - halfSquaredGap(values[row], mean, variance)
  }
}
