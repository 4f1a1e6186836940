// The silhouette plot: every cluster's rows, from the best placed down.
import { formatCount, formatPercent, formatScore } from '../../core/words.ts'
import { Workspace } from '../../compute/workspace.ts'
import { affordableRows, canBeScored, measureSilhouettes, partitionOf } from '../../ml/metrics/separation.ts'
import type { Partition, Silhouettes } from '../../ml/metrics/separation.ts'
import { preparedFeatures } from './plane.ts'
import type { ModelSource } from './source.ts'

const MOST_BARS = 600
const OPERATIONS_PER_FRAME = 1e9

export interface SilhouettePlot {
  readonly mean: number
  /** `profile` is a cluster's silhouettes in falling order, thinned evenly if they are many. */
  readonly blades: readonly { code: number; rows: number; mean: number; profile: readonly number[] }[]
  readonly finding: string
}

export function silhouettePlot(
  { rows, values, mean }: Silhouettes,
  { codes, sizes, members }: Partition,
): SilhouettePlot {
  const byCluster = Array.from(sizes, (): number[] => [])
  rows.forEach((row, at) => byCluster[codes[row]].push(values[at]))
  const blades = byCluster.flatMap((own, code) => {
    if (own.length === 0) return []
    const sorted = Float64Array.from(own).toSorted().toReversed()
    const length = Math.min(own.length, Math.ceil((MOST_BARS * own.length) / rows.length) + 1)
    const profile = Array.from(
      { length },
      (_, at) => sorted[Math.round((at * (own.length - 1)) / (length - 1 || 1))],
    )
    return [{ code, rows: sizes[code], mean: own.reduce((sum, value) => sum + value) / own.length, profile }]
  })
  const misplaced = values.filter((value) => value < 0).length / values.length
  const sampled = rows.length < members.length ? ` over ${formatCount(rows.length)} evenly spaced rows` : ''
  const nearer = misplaced > 0 ? `${formatPercent(misplaced)} of the rows are` : 'No row is'
  return {
    mean,
    blades,
    finding: `The mean is ${formatScore(mean)}${sampled}. ${nearer} nearer to another cluster.`,
  }
}

/** For one frame of a clusterer. */
export async function silhouettePlotOf(source: ModelSource, codes: Int32Array): Promise<SilhouettePlot> {
  const partition = partitionOf(codes)
  if (!canBeScored(partition))
    return {
      mean: 0,
      blades: [],
      finding: 'Silhouettes need at least 2 clusters, and more rows than clusters.',
    }
  const features = await preparedFeatures(source)
  const mostRows = affordableRows(features, OPERATIONS_PER_FRAME)
  const silhouettes = await Workspace.within({}, (space) =>
    measureSilhouettes(space, features, partition, mostRows),
  )
  return silhouettePlot(silhouettes, partition)
}
