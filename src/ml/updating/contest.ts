// How independent unknowns compare, by adaptive quadrature: nothing is sampled.
import type { Distribution } from '../../compute/distributions.ts'
import { gaussLegendre } from '../explain/quadrature.ts'

const { points, weights } = gaussLegendre(8)
/** Panels start at these quantiles of the distributions, so that a narrow one cannot slip between the points. */
const LANDMARKS = [1e-13, 1e-3, 0.5, 1 - 1e-3, 1 - 1e-13]
const TOLERANCE = 1e-11
const MOST_HALVINGS = 300
const MOST_STEPS = 50

const landmarks = new WeakMap<Distribution, number[]>()

function landmarksOf(distribution: Distribution): number[] {
  const places = landmarks.get(distribution) ?? LANDMARKS.map((chance) => distribution.placeAt(chance))
  landmarks.set(distribution, places)
  return places
}

function integrate(height: (place: number) => number, edges: readonly number[]): number {
  const panel = (from: number, to: number) =>
    (to - from) * points.reduce((sum, point, at) => sum + weights[at] * height(from + point * (to - from)), 0)
  const panels = edges.slice(1).map((to, at) => ({ from: edges[at], to, area: panel(edges[at], to) }))
  let [total, halvings] = [0, 0]
  // The list grows as it is read, so that coarse panels are halved before fine ones.
  for (const { from, to, area } of panels) {
    const middle = (from + to) / 2
    const [left, right] = [panel(from, middle), panel(middle, to)]
    if (Math.abs(left + right - area) > TOLERANCE && halvings++ < MOST_HALVINGS)
      panels.push({ from, to: middle, area: left }, { from: middle, to, area: right })
    else total += left + right
  }
  return total
}

/** From one distribution's scale to another's. Where they are one, values too near 0 or 1 to tell apart stay apart. */
function carried(place: number, from: Distribution, to: Distribution, shift: number): number {
  return from.scale === to.scale && shift === 0 ? place : to.scale.toPlace(from.scale.toValue(place) + shift)
}

/** The probability that `subject` exceeds each of its rivals by more than `margin`. */
export function chanceAhead(subject: Distribution, rivals: readonly Distribution[], margin = 0): number {
  const own = landmarksOf(subject)
  const [first, last] = [own[0], own.at(-1)!]
  const theirs = rivals
    .map((rival) => landmarksOf(rival).map((place) => carried(place, rival, subject, margin)))
    // A rival as wide as the subject needs no panels of its own, unless a margin brings the end of its range among them.
    .filter((places) => margin !== 0 || places[3] - places[1] < (own[3] - own[1]) / 2)
    .flatMap((places) => places.filter((place) => place > first && place < last))
  function height(place: number): number {
    let product = subject.hump.density(place)
    for (const rival of rivals) {
      const there = carried(place, subject, rival, -margin)
      product *= Number.isFinite(there) ? rival.hump.tails(there)[0] : Number(there > 0)
      if (product === 0) break
    }
    return product
  }
  const edges = [...own, ...theirs].sort((a, b) => a - b)
  return Math.min(integrate(height, edges), 1)
}

/** A quantile of `a` − `b`, by false position with the Illinois rule. */
export function differenceAt(a: Distribution, b: Distribution, chance: number): number {
  const miss = (margin: number) => 1 - chanceAhead(a, [b], margin) - chance
  // By the union bound, the answer lies between these.
  let older = a.quantile(chance / 2) - b.quantile(1 - chance / 2)
  let newer = a.quantile((1 + chance) / 2) - b.quantile((1 - chance) / 2)
  let [olderMiss, newerMiss] = [miss(older), miss(newer)]
  for (let step = 0; step < MOST_STEPS && Math.abs(newerMiss) > 10 * TOLERANCE; step++) {
    const next = newer - (newerMiss * (newer - older)) / (newerMiss - olderMiss)
    if (next === newer || !Number.isFinite(next)) break
    const nextMiss = miss(next)
    if (nextMiss * newerMiss < 0) [older, olderMiss] = [newer, newerMiss]
    else olderMiss /= 2
    ;[newer, newerMiss] = [next, nextMiss]
  }
  return newer
}
