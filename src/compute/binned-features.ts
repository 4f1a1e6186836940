import { roundUp } from './block.ts'
import type { Block } from './block.ts'
import type { ColumnSource } from './matrix.ts'
import { rankFeatures } from './ranked-features.ts'
import { chunksOf } from './workspace.ts'
import type { Workspace } from './workspace.ts'

/** Places among a feature's `traits`; see assembly/lib/histograms.ts. */
export const TRAITS = { binCount: 0, isCategory: 1, hasMissing: 2, barred: 3, length: 4 }
export const EDGES_PER_FEATURE = 256
// Ranking takes 16 bytes a value, so a long table is ranked a few columns at a time.
const VALUES_PER_PASS = 2 ** 20

/** A byte for each value. The bin after a feature's last is for missing values. */
export interface BinnedFeatures {
  readonly rowCount: number
  readonly featureCount: number
  readonly traits: Block<Int32Array>
  /** Each bin's upper edge. The last is infinite. */
  readonly edges: Block<Float64Array>
  readonly byColumn: Block<Uint8Array>
  /** The same in rows of `stride` bytes, a multiple of 4. */
  readonly byRow: Block<Uint8Array>
  readonly stride: number
}

export interface Binning {
  readonly mostBins: number
  /** For each feature, up to 255, or 0 for an amount. */
  readonly categoryCounts: readonly number[]
  /** All above zero. */
  readonly weights?: Block<Float64Array>
}

function withMissingLast(source: ColumnSource, first: number, count: number): ColumnSource {
  function read(column: number, into: Float64Array): void {
    source.read(first + column, into)
    for (let row = 0; row < into.length; row++) if (Number.isNaN(into[row])) into[row] = Infinity
  }
  return { rowCount: source.rowCount, count, read }
}

export async function binFeatures(
  space: Workspace,
  source: ColumnSource,
  { mostBins, categoryCounts, weights }: Binning,
): Promise<BinnedFeatures> {
  const { rowCount, count: featureCount } = source
  const stride = roundUp(featureCount, 4)
  const traits = space.copyIn(
    Int32Array,
    categoryCounts.flatMap((count) => [count, Number(count > 0), 0, 0]),
  )
  const edges = space.allocate(Float64Array, featureCount * EDGES_PER_FEATURE)
  const byColumn = await space.allocateLarge(Uint8Array, featureCount * rowCount)
  const step = roundUp(VALUES_PER_PASS / rowCount, space.threads)
  for (let first = 0; first < featureCount; first += step) {
    const count = Math.min(step, featureCount - first)
    const { columns, lists } = await rankFeatures(space, withMissingLast(source, first, count))
    await space.spread('binColumns', chunksOf(count, 16 * rowCount), {
      columns,
      lists,
      rowCount,
      isWeighted: Number(weights !== undefined),
      weights: weights ?? columns,
      mostBins,
      traits: traits.part(first * TRAITS.length),
      edges: edges.part(first * EDGES_PER_FEATURE),
      bins: byColumn.part(first * rowCount),
    })
    space.release(columns, lists)
  }
  // Rows are read 32 bytes at a time.
  const byRow = await space.allocateLarge(Uint8Array, stride * rowCount + 32)
  const bins = { rowCount, featureCount, byColumn, byRow, stride }
  await space.spread('binsToRows', chunksOf(rowCount, 8 * featureCount, 64), bins)
  return { ...bins, traits, edges }
}
