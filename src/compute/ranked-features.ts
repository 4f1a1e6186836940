import type { Block } from './block.ts'
import type { ColumnSource } from './matrix.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

const RADIX_COUNTERS = 3 * 2048
const OPERATIONS_PER_SORTED_ROW = 64

/** Each feature's values, and its rows in ascending order, as assembly/lib/ranked-rows.ts describes. */
export interface RankedFeatures {
  readonly rowCount: number
  readonly featureCount: number
  readonly columns: Block<Float64Array>
  readonly lists: Block<Int32Array>
  /** For each feature, the rank of a missing value, or −1 if it has none. */
  readonly missingRanks: readonly number[]
}

/** The columns end to end, in float64. */
export async function uploadColumns(space: Workspace, source: ColumnSource): Promise<Block<Float64Array>> {
  const { rowCount, count } = source
  const columns = await space.allocateLarge(Float64Array, count * rowCount)
  for (let column = 0; column < count; column++) {
    source.read(column, columns.items.subarray(column * rowCount, (column + 1) * rowCount))
    await space.pacer.checkpoint()
  }
  return columns
}

export async function rankFeatures(space: Workspace, source: ColumnSource): Promise<RankedFeatures> {
  const { rowCount, count: featureCount } = source
  const columns = await uploadColumns(space, source)
  const lists = await space.allocateLarge(Int32Array, 2 * featureCount * rowCount)
  const scratchCount = RADIX_COUNTERS + 2 * rowCount
  const scratch = space.scratch(scratchCount)
  const chunks = chunksOf(featureCount, OPERATIONS_PER_SORTED_ROW * rowCount)
  const args = { columns, rowCount, lists, scratch, scratchCount }
  await space.spread('sortColumnsRoughly', chunks, args)
  await space.spread('rankColumns', chunks, args)
  space.release(scratch)
  const missingRanks = Array.from({ length: featureCount }, (_, feature) => {
    const [row, rank] = lists.items.subarray(2 * ((feature + 1) * rowCount - 1))
    return Number.isNaN(columns.items[feature * rowCount + row]) ? rank : -1
  })
  return { rowCount, featureCount, columns, lists, missingRanks }
}
