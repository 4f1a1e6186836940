// What the slopes of a dual problem tell: how far it is from solved, and which coefficients to move next.
import type { DualProblem } from '../../compute/dual-problem.ts'

/** How fast the objective improves as a coefficient rises. */
function riseAt({ coefs, highs, residuals, epsilon }: DualProblem, place: number): number {
  if (coefs[place] >= highs[place]) return -Infinity
  return residuals[place] + (coefs[place] < 0 ? epsilon : -epsilon)
}

/** How fast it worsens as one falls. At the solution, no rise is above any fall. */
function fallAt({ coefs, lows, residuals, epsilon }: DualProblem, place: number): number {
  if (coefs[place] <= lows[place]) return Infinity
  return residuals[place] + (coefs[place] > 0 ? -epsilon : epsilon)
}

/** Whether the row lies exactly on the margin, or on the edge of the tube. */
export function isFree({ coefs, lows, highs }: DualProblem, place: number): boolean {
  return coefs[place] !== 0 && coefs[place] > lows[place] && coefs[place] < highs[place]
}

export interface Slopes {
  readonly highestRise: number
  readonly lowestFall: number
  /** Zero or less at the solution. */
  readonly gap: number
  readonly intercept: number
}

export function slopesOf(problem: DualProblem): Slopes {
  let highestRise = -Infinity
  let lowestFall = Infinity
  let freeSum = 0
  let freeCount = 0
  for (let place = 0; place < problem.rows.length; place++) {
    const rise = riseAt(problem, place)
    const fall = fallAt(problem, place)
    if (rise > highestRise) highestRise = rise
    if (fall < lowestFall) lowestFall = fall
    if (!isFree(problem, place)) continue
    freeSum += rise
    freeCount++
  }
  const [first = 0, second = first] = [highestRise, lowestFall].filter(Number.isFinite)
  const intercept = freeCount > 0 ? freeSum / freeCount : (first + second) / 2
  return { highestRise, lowestFall, gap: highestRise - lowestFall, intercept }
}

/** The places that could be half of a pair that improves the objective. */
export function activePlaces(problem: DualProblem, { highestRise, lowestFall }: Slopes): Int32Array {
  const places = new Int32Array(problem.rows.length)
  let count = 0
  for (let place = 0; place < places.length; place++) {
    if (riseAt(problem, place) >= lowestFall || fallAt(problem, place) <= highestRise) places[count++] = place
  }
  return places.subarray(0, count)
}

/** The places with the highest merits so far, from the best down. */
class Leaders {
  readonly #merits: Float64Array
  readonly #places: Int32Array

  constructor(size: number) {
    this.#merits = new Float64Array(size).fill(-Infinity)
    this.#places = new Int32Array(size).fill(-1)
  }

  get places(): Int32Array {
    return this.#places.filter((place) => place >= 0)
  }

  offer(place: number, merit: number): void {
    const merits = this.#merits
    let rank = merits.length - 1
    if (!(merit > merits[rank])) return
    for (; rank > 0 && merit > merits[rank - 1]; rank--) {
      merits[rank] = merits[rank - 1]
      this.#places[rank] = this.#places[rank - 1]
    }
    merits[rank] = merit
    this.#places[rank] = place
  }
}

/** Up to `size` places: the `kept` ones, then those that most want to rise and to fall. */
export function workingSet(problem: DualProblem, kept: readonly number[], size: number): Int32Array {
  const isKept = new Uint8Array(problem.rows.length)
  for (const place of kept) isKept[place] = 1
  const half = (size - kept.length) >> 1
  const [rising, falling] = [new Leaders(half), new Leaders(half)]
  for (let place = 0; place < isKept.length; place++) {
    if (isKept[place]) continue
    rising.offer(place, riseAt(problem, place))
    falling.offer(place, -fallAt(problem, place))
  }
  return Int32Array.from(new Set([...kept, ...rising.places, ...falling.places]))
}
