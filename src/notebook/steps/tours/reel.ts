// The rounds of a tour's search that are kept for its replay.
import type { Atlas } from '../../../ml/tours/atlas.ts'
import type { TourRound } from '../../../ml/tours/find-tour.ts'

const MOST_FRAMES = 200
const LEGS_PER_PLACE = 3
/** A round that sets no record is kept only if it comes this many times as late as the last one kept. */
const QUIET_GROWTH = 1.1

export interface TourFrame {
  readonly round: number
  /** The best tour so far, as one row of the table for each place. */
  readonly rows: Int32Array
  readonly length: number
  readonly usual: number
  /** The strongest legs that the method has in mind: two rows for each. */
  readonly ends: Int32Array
  readonly strengths: Float32Array
}

function frameOf({ rowsAt, size }: Atlas, { number, best, usual, legs }: TourRound): TourFrame {
  const strongest = legs()
    .sort((a, b) => b[2] - a[2])
    .slice(0, LEGS_PER_PLACE * size)
  const rowOf = (place: number) => rowsAt[place][0]
  return {
    round: number,
    rows: best.order.map(rowOf),
    length: best.length,
    usual,
    ends: Int32Array.from(strongest.flatMap(([from, to]) => [rowOf(from), rowOf(to)])),
    strengths: Float32Array.from(strongest, ([, , strength]) => strength),
  }
}

export class Reel {
  readonly #atlas: Atlas
  #frames: TourFrame[] = []
  #latest = { number: 0, length: Infinity }
  #offered = 0
  #every = 1

  constructor(atlas: Atlas) {
    this.#atlas = atlas
  }

  offer(round: TourRound): void {
    const { number, best } = round
    if (best.length >= this.#latest.length && number < QUIET_GROWTH * this.#latest.number) return
    this.#latest = { number, length: best.length }
    if (this.#offered++ % this.#every === 0) this.#frames.push(frameOf(this.#atlas, round))
    if (this.#frames.length < MOST_FRAMES) return
    this.#frames = this.#frames.filter((_, index) => index % 2 === 0)
    this.#every *= 2
  }

  /** The frames so far, ending with the present round. */
  upTo(round: TourRound): TourFrame[] {
    return [...this.#frames.filter((frame) => frame.round < round.number), frameOf(this.#atlas, round)]
  }
}
