// A closed tour that is changed in place by 2-opt moves (G. Croes, 1958).
import type { Random } from '../../core/random.ts'
import type { Atlas } from './atlas.ts'

export type Direction = 1 | -1
export const DIRECTIONS: readonly Direction[] = [1, -1]

export class Loop {
  readonly order: Int32Array
  readonly #stopOf: Int32Array

  constructor(order: Int32Array) {
    this.order = order
    this.#stopOf = new Int32Array(order.length)
    order.forEach((place, stop) => (this.#stopOf[place] = stop))
  }

  beside(place: number, direction: Direction): number {
    const { order } = this
    const stop = this.#stopOf[place] + direction
    return order[stop < 0 ? order.length - 1 : stop % order.length]
  }

  /** Cuts the legs that leave two places in one direction, then joins the two, and the places that they led to. */
  join(one: number, other: number, direction: Direction): void {
    const { order } = this
    const size = order.length
    const shift = direction === 1 ? 1 : size
    let [from, to] = [this.#stopOf[one] + shift, this.#stopOf[other] + shift].map((stop) => stop % size)
    // Turning either side round gives the same loop, so the shorter is turned.
    if (2 * ((to - from + size) % size) > size) [from, to] = [to, from]
    if (to < from) to += size
    for (to--; from < to; from++, to--) {
      const first = order[from % size]
      const last = order[to % size]
      order[(this.#stopOf[first] = to % size)] = first
      order[(this.#stopOf[last] = from % size)] = last
    }
  }
}

/** Makes 2-opt moves until none shortens the tour. */
export function untangle({ size, distances, nearest, tolerance }: Atlas, order: Int32Array): void {
  const loop = new Loop(order)
  // A move that gains has a new leg shorter than a cut one beside it, so only nearer places need be tried.
  function improveAt(place: number, direction: Direction): boolean {
    const next = loop.beside(place, direction)
    const away = distances[place]
    for (let rank = 0; away[nearest[place][rank]] < away[next]; rank++) {
      const other = nearest[place][rank]
      const beyond = loop.beside(other, direction)
      if (away[next] + distances[other][beyond] - away[other] - distances[next][beyond] <= tolerance) continue
      loop.join(place, other, direction)
      return true
    }
    return false
  }
  for (let place = 0, unchanged = 0; unchanged < size; place = (place + 1) % size) {
    unchanged++
    while (improveAt(place, 1) || improveAt(place, -1)) unchanged = 0
  }
}

/** Swaps two stretches that lie side by side, which no single 2-opt move undoes. */
export function swapStretches(order: Int32Array, random: Random, longest = order.length): void {
  const draw = () => 1 + random.below(Math.min(longest, (order.length - 1) >> 1))
  const [first, second] = [draw(), draw()]
  const start = random.below(order.length - first - second + 1)
  const both = order.subarray(start, start + first + second).reverse()
  both.subarray(0, second).reverse()
  both.subarray(second).reverse()
}
