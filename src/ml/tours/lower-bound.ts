// A length that no tour can beat (M. Held and R. Karp, 1971). Every tour is a "1-tree": a tree over all places but the
// first, with two legs to that. Tolls on the places change all tours alike, and push the shortest 1-tree towards one.
import type { Pacer } from '../../core/pacer.ts'
import { sequence } from '../../core/random.ts'
import { dot, sumOf } from '../../core/vectors.ts'
import type { Atlas } from './atlas.ts'

const MOST_TREES = 600
/** Each tree looks at every pair of places, so a large atlas gets fewer. */
const MOST_PAIRS = 1.5e8
const FIRST_PACE = 2
/** The pace shrinks by a factor of about e this many times over the ascent. */
const SLOWINGS = 7

/** By Prim's method. `excess` is how many more legs than two meet at each place. */
function shortestOneTree({ size, distances }: Atlas, tolls: Float64Array) {
  const excess = new Float64Array(size).fill(-2)
  const costOf = (from: number, to: number) => distances[from][to] + tolls[from] + tolls[to]
  let length = -2 * sumOf(tolls)
  function link(from: number, to: number): void {
    length += costOf(from, to)
    excess[from]++
    excess[to]++
  }
  const outside = sequence(size).subarray(1)
  for (const place of outside.toSorted((a, b) => costOf(0, a) - costOf(0, b)).subarray(0, 2)) link(0, place)
  const cheapest = new Float64Array(size).fill(Infinity)
  const via = new Int32Array(size)
  for (let left = size - 2, latest = outside[left]; left > 0; left--) {
    let chosen = 0
    for (let at = 0; at < left; at++) {
      const place = outside[at]
      const cost = costOf(latest, place)
      if (cost < cheapest[place]) {
        cheapest[place] = cost
        via[place] = latest
      }
      if (cheapest[place] < cheapest[outside[chosen]]) chosen = at
    }
    latest = outside[chosen]
    outside[chosen] = outside[left - 1]
    link(via[latest], latest)
  }
  return { length, excess }
}

/** `known` is the length of any tour, and sets the size of the steps. */
export async function lowerBound(atlas: Atlas, known: number, pacer: Pacer): Promise<number> {
  const trees = Math.min(MOST_TREES, Math.ceil(MOST_PAIRS / (atlas.size * atlas.size)))
  const tolls = new Float64Array(atlas.size)
  let bound = 0
  for (let tree = 0, pace = FIRST_PACE; tree < trees; tree++, pace *= 1 - SLOWINGS / trees) {
    const { length, excess } = shortestOneTree(atlas, tolls)
    bound = Math.max(bound, length)
    const unevenness = dot(excess, excess)
    if (unevenness === 0) break
    const step = (pace * (known - length)) / unevenness
    excess.forEach((legs, place) => (tolls[place] += step * legs))
    await pacer.checkpoint()
  }
  return Math.min(bound, known)
}
