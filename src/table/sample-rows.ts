import type { Pacer } from '../core/pacer.ts'
import type { Random } from '../core/random.ts'
import { inSlices } from '../core/slices.ts'
import { groupMembers, groupSizes } from './groups.ts'
import type { Groups } from './groups.ts'
import { apportion } from './split-rows.ts'
import type { RowSplit } from './split-rows.ts'
import { partitionRows } from './take.ts'

export interface Draw {
  readonly count: number
  readonly replace: boolean
  /** Each keeps its share of the rows. */
  readonly strata: Groups
}

/** The rows drawn, each as often as it was, and the rows never drawn. Both are in row order. */
export async function sampleRows(
  { count, replace, strata }: Draw,
  random: Random,
  pacer: Pacer,
): Promise<RowSplit> {
  const rowCount = strata.codes.length
  const shares = count > 0 ? apportion([...(await groupSizes(strata, pacer))], count, random) : []
  const { starts, rows } = await groupMembers(strata, pacer)
  const times = new Int32Array(rowCount)
  let stratum = 0
  let drawn = 0
  await inSlices(pacer, count, (from, to) => {
    for (let draw = from; draw < to; draw++, drawn++) {
      for (; drawn === shares[stratum]; stratum++) drawn = 0
      const first = starts[stratum] + (replace ? 0 : drawn)
      const place = first + random.below(starts[stratum + 1] - first)
      times[rows[place]]++
      // As in a Fisher-Yates shuffle, the first row still to be had fills the gap.
      if (!replace) rows[place] = rows[first]
    }
  })
  const kept = new Int32Array(count)
  let filled = 0
  await inSlices(pacer, rowCount, (from, to) => {
    for (let row = from; row < to; row++) for (let left = times[row]; left > 0; left--) kept[filled++] = row
  })
  return { kept, held: (await partitionRows(rowCount, (row) => times[row] > 0, pacer)).held }
}
