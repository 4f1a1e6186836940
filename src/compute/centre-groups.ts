import { sequence } from '../core/random.ts'
import { squaredGap } from '../core/vectors.ts'

/** The centres' numbers, in an order in which each run of `groupSize` lies close together. */
export function groupedOrder(centres: readonly ArrayLike<number>[], groupSize: number): Int32Array {
  const order = sequence(centres.length)
  const gaps = new Float64Array(centres.length)
  for (let first = 0; first + groupSize < order.length; first += groupSize) {
    const rest = order.subarray(first)
    // The one farthest from the last group starts the next, so that no stragglers are left to share a group.
    const seed = centres[rest[rest.length - 1]]
    for (const centre of rest) gaps[centre] = squaredGap(centres[centre], seed)
    rest.sort((a, b) => gaps[a] - gaps[b] || a - b)
  }
  return order
}
