// What the slopes of a dual problem tell: how far it is from solved, and which coefficients to move next.
import type { DualProblem } from '../../compute/dual-problem.ts'
import { placesWhere } from '../../core/places.ts'
import { sequence } from '../../core/random.ts'

/** Whether the row lies exactly on the margin, or on the edge of the tube. */
export function isFree({ coefs, lows, highs }: DualProblem, place: number): boolean {
  return coefs[place] !== 0 && coefs[place] > lows[place] && coefs[place] < highs[place]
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

/**
 * A rise is how fast the objective improves as a coefficient rises, and a fall how fast it worsens as one falls. At the
 * solution, no rise is above any fall.
 */
export class Slopes {
  readonly #problem: DualProblem
  // What to add to a residual for each, infinite at a bound. Few change in a round, and they spare every scan its branches.
  readonly #rises: Float64Array
  readonly #falls: Float64Array
  #highestRise = -Infinity
  #lowestFall = Infinity

  constructor(problem: DualProblem) {
    const count = problem.rows.length
    this.#problem = problem
    this.#rises = new Float64Array(count)
    this.#falls = new Float64Array(count)
    this.update(sequence(count))
  }

  /** Catches up with the residuals, and with the coefficients at `moved`. */
  update(moved: Int32Array): void {
    const { coefs, lows, highs, residuals, epsilon } = this.#problem
    const [rises, falls] = [this.#rises, this.#falls]
    for (const place of moved) {
      const coef = coefs[place]
      const [rise, fall] = [coef < 0 ? epsilon : -epsilon, coef > 0 ? -epsilon : epsilon]
      rises[place] = coef < highs[place] ? rise : -Infinity
      falls[place] = coef > lows[place] ? fall : Infinity
    }
    let highest = -Infinity
    let lowest = Infinity
    for (let place = 0; place < rises.length; place++) {
      const rise = residuals[place] + rises[place]
      const fall = residuals[place] + falls[place]
      if (rise > highest) highest = rise
      if (fall < lowest) lowest = fall
    }
    this.#highestRise = highest
    this.#lowestFall = lowest
  }

  /** Zero or less at the solution. */
  get gap(): number {
    return this.#highestRise - this.#lowestFall
  }

  /** The mean slope of the free rows, or without any, the middle of what the others allow. */
  get intercept(): number {
    const problem = this.#problem
    const free = placesWhere(this.#rises.length, (place) => isFree(problem, place))
    const total = free.reduce((sum, place) => sum + (problem.residuals[place] + this.#rises[place]), 0)
    if (free.length > 0) return total / free.length
    const [first = 0, second = first] = [this.#highestRise, this.#lowestFall].filter(Number.isFinite)
    return (first + second) / 2
  }

  /** The places that could be half of a pair that improves the objective. */
  activePlaces(): Int32Array {
    const { residuals } = this.#problem
    const [rises, falls, highest, lowest] = [this.#rises, this.#falls, this.#highestRise, this.#lowestFall]
    return placesWhere(
      rises.length,
      (place) => residuals[place] + rises[place] >= lowest || residuals[place] + falls[place] <= highest,
    )
  }

  /** Up to `size` places: the `kept` ones, then those that most want to rise and to fall. */
  workingSet(kept: readonly number[], size: number): Int32Array {
    const { residuals } = this.#problem
    const [rises, falls] = [this.#rises, this.#falls]
    const isKept = new Uint8Array(rises.length)
    for (const place of kept) isKept[place] = 1
    const half = (size - kept.length) >> 1
    const [rising, falling] = [new Leaders(half), new Leaders(half)]
    for (let place = 0; place < isKept.length; place++) {
      if (isKept[place]) continue
      rising.offer(place, residuals[place] + rises[place])
      falling.offer(place, -(residuals[place] + falls[place]))
    }
    return Int32Array.from(new Set([...kept, ...rising.places, ...falling.places]))
  }
}
