import type { Pacer } from '../core/pacer.ts'
import { inSlices } from '../core/slices.ts'
import type { Column } from './column.ts'
import { encode, encodeNumbers } from './encode.ts'
import type { Encoded } from './encode.ts'

/** Rows with equal keys, numbered in order of first appearance. A missing value equals another. */
export interface Groups extends Encoded {
  readonly firstRows: Int32Array
}

// Up to this many possible pairs of codes, a plain array of them beats hashing.
const MOST_DIRECT_PAIRS = 2 ** 22

export function oneGroup(rowCount: number): Groups {
  return { codes: new Int32Array(rowCount), count: 1, firstRows: Int32Array.of(rowCount > 0 ? 0 : -1) }
}

/** Parts each group by the values of one more column. */
export async function refineGroups(groups: Groups, column: Column, pacer: Pacer): Promise<Groups> {
  const outer = groups.codes
  const rowCount = outer.length
  const { codes: inner, count: innerCount } = await encode(column, pacer)
  const width = innerCount + 1
  const isDirect = groups.count * width <= Math.max(MOST_DIRECT_PAIRS, rowCount + 1)
  const pairs = new Float64Array(isDirect ? 0 : rowCount)
  await inSlices(pacer, pairs.length, (from, to) => {
    for (let row = from; row < to; row++) pairs[row] = outer[row] * width + inner[row] + 1
  })
  const hashed = (await encodeNumbers(pairs, pacer)).codes
  // One more than each pair's group, or 0 until it appears.
  const numbers = new Int32Array(isDirect ? groups.count * width : rowCount)
  const codes = new Int32Array(rowCount)
  const firstRows = new Int32Array(Math.min(rowCount, numbers.length))
  let count = 0
  await inSlices(pacer, rowCount, (from, to) => {
    for (let row = from; row < to; row++) {
      const pair = isDirect ? outer[row] * width + inner[row] + 1 : hashed[row]
      if (numbers[pair] === 0) {
        firstRows[count] = row
        numbers[pair] = ++count
      }
      codes[row] = numbers[pair] - 1
    }
  })
  return { codes, count, firstRows: firstRows.slice(0, count) }
}

export async function groupRows(keys: readonly Column[], rowCount: number, pacer: Pacer): Promise<Groups> {
  let groups = oneGroup(rowCount)
  for (const key of keys) {
    groups = await refineGroups(groups, key, pacer)
    if (groups.count === rowCount) break
  }
  return groups
}

/** How many rows each code has. Missing is left out. */
export async function groupSizes({ codes, count }: Encoded, pacer: Pacer): Promise<Int32Array> {
  const sizes = new Int32Array(count)
  await inSlices(pacer, codes.length, (from, to) => {
    for (let row = from; row < to; row++) if (codes[row] >= 0) sizes[codes[row]]++
  })
  return sizes
}

/** The rows of code `c`, in order, are `rows[starts[c]]` up to but not including `rows[starts[c + 1]]`. */
export async function groupMembers(
  groups: Encoded,
  pacer: Pacer,
): Promise<{ starts: Int32Array; rows: Int32Array }> {
  const { codes, count } = groups
  const sizes = await groupSizes(groups, pacer)
  const starts = new Int32Array(count + 1)
  for (let code = 0; code < count; code++) starts[code + 1] = starts[code] + sizes[code]
  const next = starts.slice()
  const rows = new Int32Array(starts[count])
  await inSlices(pacer, codes.length, (from, to) => {
    for (let row = from; row < to; row++) if (codes[row] >= 0) rows[next[codes[row]]++] = row
  })
  return { starts, rows }
}
