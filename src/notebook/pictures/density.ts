// DBSCAN: core, border and noise rows, beside the curve by which the radius is chosen.
import { formatCount } from '../../core/words.ts'
import { Workspace } from '../../compute/workspace.ts'
import type { DbscanState } from '../../ml/density/dbscan.ts'
import { bendOf, kDistances } from '../../ml/density/k-distances.ts'
import { featuresOf } from '../../ml/prepare/preparation.ts'
import { clusterParts } from './cluster-parts.ts'
import type { ClusterParts } from './cluster-parts.ts'
import { preparedFeatures } from './plane.ts'
import type { ModelSource } from './source.ts'

export interface DensityPicture extends ClusterParts {
  readonly kind: 'density'
  readonly eps: number
  readonly minSamples: number
  /** 1 for each core row. Any other row in a cluster is on its border. */
  readonly isCore: Uint8Array
  readonly counts: { readonly core: number; readonly border: number; readonly noise: number }
  /** In ascending order, the least radius at which a row is a core row. */
  readonly distances: Float64Array
  readonly bend: number
  /** The radius along each axis, where the plot shows all that a straight-line distance counts. */
  readonly reach?: readonly number[]
}

function reachOf({ model }: ModelSource<DbscanState>): DensityPicture['reach'] {
  const { state, preparation } = model.data
  const { eps, metric, p } = state.params
  const reach = featuresOf(preparation).map(({ recipe, codeNames }) =>
    recipe.kind === 'number' && !codeNames ? eps * recipe.divisor : NaN,
  )
  const isStraight = metric === 'euclidean' || (metric === 'minkowski' && p === 2)
  return isStraight && reach.length === 2 && reach.every(Number.isFinite) ? reach : undefined
}

export async function densityPicture(source: ModelSource<DbscanState>): Promise<DensityPicture> {
  const { params, coreRows, nNoise } = source.model.data.state
  const { rowCount } = source.table
  const { parts } = await clusterParts(source, ['k-distance plot'])
  const distances = await source.remember('k-distances', '', () =>
    Workspace.within({}, async (space) => kDistances(space, await preparedFeatures(source), params)),
  )
  const isCore = new Uint8Array(rowCount)
  for (const row of coreRows) isCore[row] = 1
  const sampled =
    distances.length < rowCount && `The curve is of ${formatCount(distances.length)} evenly spaced rows.`
  return {
    ...parts,
    kind: 'density',
    caption: [parts.caption, sampled].filter(Boolean).join(' '),
    eps: params.eps,
    minSamples: params.minSamples,
    isCore,
    counts: { core: coreRows.length, border: rowCount - coreRows.length - nNoise, noise: nNoise },
    distances,
    bend: bendOf(distances),
    reach: reachOf(source),
  }
}
