// For shaders that give each item an invocation, and whose `Sizes` begin with a dispatch's `first` item and its `end`.
import type { Dispatch, Kernel } from './commands.ts'
import type { GpuJob } from './job.ts'
import { stretchesOf } from './shards.ts'
import type { Span } from './shards.ts'

interface ItemWork {
  readonly first?: number
  readonly count: number
  readonly operationsPerItem: number
  /** The rest of `Sizes`. */
  readonly sizes?: readonly number[]
  readonly reals?: readonly number[]
}

/** As many dispatches as the workgroup count and the watchdog call for. */
export function itemDispatches(job: GpuJob, kernel: Kernel, work: ItemWork): Dispatch[] {
  const { count, operationsPerItem, sizes = [], reals } = work
  return stretchesOf(job, count, { operations: operationsPerItem }).map((stretch) => {
    const first = (work.first ?? 0) + stretch.first
    return kernel({ ...stretch, sizes: [first, first + stretch.count, ...sizes], reals })
  })
}

/** Cuts rows into runs whose lists, which begin at `starts`, have at most `most` entries between them. */
export function spansOfLists(starts: Int32Array, most: number): { rows: Span; entries: Span }[] {
  const spans = []
  for (let first = 0, end = 1; end < starts.length; end++) {
    if (end + 1 < starts.length && starts[end + 1] - starts[first] <= most) continue
    const entries = { first: starts[first], count: starts[end] - starts[first] }
    spans.push({ rows: { first, count: end - first }, entries })
    first = end
  }
  return spans
}
