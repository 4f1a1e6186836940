import { summarise, summaryFrom } from '../../table/summary.ts'
import type { Summary } from '../../table/summary.ts'
import { roundUp } from '../../compute/block.ts'
import { loadAllKernels } from '../../compute/engine.ts'
import { Workspace } from '../../compute/workspace.ts'
import type { WorkspaceOptions } from '../../compute/workspace.ts'

// These stay in the second-level cache between the copy and the kernel.
const VALUES_PER_PASS = 2 ** 17
const FEWEST_COLUMNS_PER_PASS = 4

/** What `summarise` gives for each of some columns of one length, to the bit, with the sums shared between threads. */
export async function summariseColumns(
  columns: readonly Float64Array[],
  options: WorkspaceOptions,
): Promise<Summary[]> {
  await loadAllKernels()
  return Workspace.within(options, async (space) => {
    const rows = columns[0].length
    const stride = roundUp(rows, 16) + 8
    const width = Math.max(roundUp(VALUES_PER_PASS / stride, 2), FEWEST_COLUMNS_PER_PASS)
    const staged = await space.allocateLarge(Float64Array, width * stride)
    const results = space.allocate(Float64Array, 4 * width)
    const summaries: Summary[] = []
    for (let first = 0; first < columns.length; first += width) {
      const some = columns.slice(first, first + width)
      some.forEach((values, index) => staged.items.set(values, index * stride))
      const pairs = { count: Math.ceil(some.length / 2), grain: Math.ceil(width / 8) }
      await space.spread('summariseColumns', pairs, { staged, stride, rows, results })
      for (const [index, values] of some.entries()) {
        const [sum, squares, min, max] = [0, 2, 4, 6].map(
          (at) => results.items[8 * (index >> 1) + (index & 1) + at],
        )
        // A missing value spoils the sum.
        summaries.push(
          Number.isNaN(sum)
            ? summarise(values)
            : summaryFrom(values[0], { count: rows, sum, squares, min, max }),
        )
      }
    }
    return summaries
  })
}
