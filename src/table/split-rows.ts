import { sequence } from '../core/random.ts'
import type { Random } from '../core/random.ts'

/** Shares `total` out in proportion to `sizes`, giving what rounding leaves over to the largest remainders. */
function apportion(sizes: readonly number[], total: number, random: Random): number[] {
  const all = sizes.reduce((sum, size) => sum + size, 0)
  const shares = sizes.map((size) => Math.floor((size * total) / all))
  const remainder = (group: number) => (sizes[group] * total) % all
  const queue = [...random.permutation(sizes.length)].toSorted((a, b) => remainder(b) - remainder(a))
  const spare = total - shares.reduce((sum, share) => sum + share, 0)
  for (const group of queue.slice(0, spare)) shares[group]++
  return shares
}

/**
 * Holds out `heldCount` rows at random. With `strata`, a code for each row (−1 counts as one more), each
 * stratum keeps its share in both parts. Both parts are in row order.
 */
export function splitRows(
  rowCount: number,
  heldCount: number,
  random: Random,
  strata?: Int32Array,
): { kept: Int32Array; held: Int32Array } {
  const groupOf = (row: number) => (strata ? strata[row] + 1 : 0)
  const sizes: number[] = []
  for (let row = 0; row < rowCount; row++) sizes[groupOf(row)] = (sizes[groupOf(row)] ?? 0) + 1
  const wanted = apportion(
    Array.from(sizes, (size) => size ?? 0),
    heldCount,
    random,
  )
  const isHeld = new Uint8Array(rowCount)
  for (const row of random.permutation(rowCount)) isHeld[row] = Number(wanted[groupOf(row)]-- > 0)
  const rows = sequence(rowCount)
  return { kept: rows.filter((row) => !isHeld[row]), held: rows.filter((row) => isHeld[row]) }
}
