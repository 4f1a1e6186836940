import type { Pacer } from '../core/pacer.ts'
import { numberColumn } from './column.ts'
import { sortedRows } from './sort-rows.ts'
import { sortedPresent } from './summary.ts'
import { takeNumbers } from './take.ts'

// So few are sorted within a slice, and sooner than a radix sort can set up.
const FEW_VALUES = 2 ** 14

/** The rows in order of their values, with NaN last. */
export function orderOfNumbers(values: Float64Array, pacer: Pacer): Promise<Int32Array> {
  return sortedRows([{ column: numberColumn('', values) }], values.length, pacer)
}

/** `sortedPresent`, in slices. */
export async function sortedInSlices(values: Float64Array, pacer: Pacer): Promise<Float64Array> {
  await pacer.checkpoint()
  if (values.length <= FEW_VALUES) return sortedPresent(values)
  const sorted = await takeNumbers(values, await orderOfNumbers(values, pacer), pacer)
  return sorted.subarray(0, firstWhere(sorted, Number.isNaN))
}

/** Where `holds` starts to be true of sorted values, or their count if it never does. */
export function firstWhere(sorted: Float64Array, holds: (value: number) => boolean): number {
  let [low, high] = [0, sorted.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if (holds(sorted[middle])) high = middle
    else low = middle + 1
  }
  return low
}
