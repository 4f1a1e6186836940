import type { Pacer } from '../core/pacer.ts'
import { inSlices } from '../core/slices.ts'
import { groupSizes } from './groups.ts'
import type { Groups } from './groups.ts'
import type { RowSplit } from './split-rows.ts'
import { partitionRows } from './take.ts'

/** Keeps the first or last row of each group, or none of a group that has several. */
export async function withoutDuplicates(
  groups: Groups,
  keep: 'first' | 'last' | 'none',
  pacer: Pacer,
): Promise<RowSplit> {
  const { codes } = groups
  if (keep === 'none') {
    const sizes = await groupSizes(groups, pacer)
    return partitionRows(codes.length, (row) => sizes[codes[row]] === 1, pacer)
  }
  const chosen = groups.firstRows.slice()
  await inSlices(pacer, keep === 'last' ? codes.length : 0, (from, to) => {
    for (let row = from; row < to; row++) chosen[codes[row]] = row
  })
  return partitionRows(codes.length, (row) => chosen[codes[row]] === row, pacer)
}
