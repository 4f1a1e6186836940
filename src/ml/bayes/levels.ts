// How often each class has each code of one feature.
import { zerosByClass } from './classes.ts'
import type { ByClass, Rows } from './classes.ts'

export function countLevels(levels: Float64Array, levelCount: number, rows: Rows): Float64Array[] {
  const counts = zerosByClass(rows.classCount, levelCount)
  for (let row = 0; row < levels.length; row++)
    if (!Number.isNaN(levels[row])) counts[rows.codes[row]][levels[row]] += rows.weights[row]
  return counts
}

/** A level that is missing, or that training did not have, is no evidence. */
export function addLevels(scores: ByClass, levels: Float64Array, logProbabilities: ByClass): void {
  for (const [index, own] of scores.entries()) {
    const chances = logProbabilities[index]
    for (let row = 0; row < levels.length; row++) own[row] += chances[levels[row]] ?? 0
  }
}
