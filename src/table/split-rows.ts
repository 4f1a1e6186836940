import type { Pacer } from '../core/pacer.ts'
import { sequence } from '../core/random.ts'
import type { Random } from '../core/random.ts'

const ROWS_PER_PAUSE = 2 ** 15

export interface RowSplit {
  readonly kept: Int32Array
  readonly held: Int32Array
}

/** Shares `total` out in proportion to `sizes`, giving what rounding leaves over to the largest remainders. */
export function apportion(sizes: readonly number[], total: number, random: Random): number[] {
  const all = sizes.reduce((sum, size) => sum + size, 0)
  const shares = sizes.map((size) => Math.floor((size * total) / all))
  const remainder = (group: number) => (sizes[group] * total) % all
  const queue = [...random.permutation(sizes.length)].toSorted((a, b) => remainder(b) - remainder(a))
  const spare = total - shares.reduce((sum, share) => sum + share, 0)
  for (const group of queue.slice(0, spare)) shares[group]++
  return shares
}

type SplitArguments = [rowCount: number, heldCount: number, random: Random, strata?: Int32Array]

function* splitting(...[rowCount, heldCount, random, strata]: SplitArguments): Generator<void, RowSplit> {
  function* sweep(work: (from: number, to: number) => void) {
    for (let from = 0; from < rowCount; from += ROWS_PER_PAUSE) {
      yield work(from, Math.min(from + ROWS_PER_PAUSE, rowCount))
    }
  }
  const groupOf = (row: number) => (strata ? strata[row] + 1 : 0)
  const sizes: number[] = []
  yield* sweep((from, to) => {
    for (let row = from; row < to; row++) {
      while (sizes.length <= groupOf(row)) sizes.push(0)
      sizes[groupOf(row)]++
    }
  })
  const wanted = apportion(sizes, heldCount, random)
  const order = sequence(rowCount)
  yield* sweep((from, to) => random.shufflePart(order, rowCount - to, rowCount - from))
  const isHeld = new Uint8Array(rowCount)
  yield* sweep((from, to) => {
    for (let at = from; at < to; at++) if (wanted[groupOf(order[at])]-- > 0) isHeld[order[at]] = 1
  })
  const kept = new Int32Array(rowCount - heldCount)
  const held = new Int32Array(heldCount)
  let heldSoFar = 0
  yield* sweep((from, to) => {
    for (let row = from; row < to; row++) {
      if (isHeld[row]) held[heldSoFar++] = row
      else kept[row - heldSoFar] = row
    }
  })
  return { kept, held }
}

/**
 * Holds out `heldCount` rows at random. With `strata`, a code for each row (−1 counts as one more), each
 * stratum keeps its share in both parts. Both parts are in row order.
 */
export function splitRows(...given: SplitArguments): RowSplit {
  const steps = splitting(...given)
  let step = steps.next()
  while (!step.done) step = steps.next()
  return step.value
}

/** The same split, for a table of any size. */
export async function splitRowsInSlices(pacer: Pacer, ...given: SplitArguments): Promise<RowSplit> {
  const steps = splitting(...given)
  let step = steps.next()
  for (; !step.done; step = steps.next()) await pacer.checkpoint()
  return step.value
}
