import type { Pacer } from './pacer.ts'

/** Light work on this many rows takes a millisecond or two. */
const ROWS_PER_SLICE = 2 ** 15
/** The same for work that makes or compares strings. */
export const STRINGS_PER_SLICE = 2 ** 11

/** Covers 0 to `count` in ranges, with a checkpoint after each. */
export async function inSlices(
  pacer: Pacer,
  count: number,
  work: (from: number, to: number) => void,
  step = ROWS_PER_SLICE,
): Promise<void> {
  for (let from = 0; from < count; from += step) {
    work(from, Math.min(from + step, count))
    await pacer.checkpoint()
  }
}
