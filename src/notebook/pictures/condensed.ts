// HDBSCAN's condensed tree: a band for each branch, which narrows as the radius shrinks and rows fall out of it.
import type { HdbscanState } from '../../ml/density/hdbscan.ts'
import { firstWhere } from '../../table/sorted-values.ts'
import { clusterParts } from './cluster-parts.ts'
import type { ClusterParts } from './cluster-parts.ts'
import type { ModelSource } from './source.ts'

const MOST_BANDS = 150
const STEPS = 24

export interface Band {
  /** Its place across, in rows, and its parent's. */
  readonly middle: number
  readonly from?: number
  /** From its birth down to its end. */
  readonly outline: readonly { readonly radius: number; readonly rows: number }[]
  /** −1 above the clusters. */
  readonly cluster: number
}

export interface CondensedPicture extends ClusterParts {
  readonly kind: 'condensed'
  readonly bands: readonly Band[]
}

function bandsOf({
  tree: { parents, births, deaths, sizes, homes, exits },
  branchClusters,
}: HdbscanState): Band[] {
  // A parent is larger than its children, so the largest branches make a tree.
  const shown = [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a]).slice(0, MOST_BANDS)
  const falls = new Map(shown.map((branch) => [branch, [] as number[]]))
  homes.forEach((home, row) => falls.get(home)?.push(exits[row]))
  const fallen = (branch: number) => falls.get(branch)!.length
  const middles = new Map([[0, sizes[0] / 2]])
  const top = parents.length > 1 ? 1.2 * deaths[0] : exits.reduce((most, exit) => Math.max(most, exit))
  return shown.map((branch) => {
    const parent = parents[branch]
    const from = middles.get(parent)
    if (from !== undefined) {
      // Each of the two children has a part of its parent's width in proportion to its rows.
      const share = sizes[branch] / (sizes[parent] - fallen(parent))
      middles.set(branch, from + ((branch % 2 === 1 ? -1 : 1) * sizes[parent] * (1 - share)) / 2)
    }
    const sorted = Float64Array.from(falls.get(branch)!).sort()
    const birth = Math.min(births[branch], top)
    const falling = Array.from(
      { length: STEPS },
      (_, step) => sorted[Math.floor((step * sorted.length) / STEPS)],
    )
    const radii = new Set(
      [birth, sorted.at(-1)!, ...falling.toReversed(), deaths[branch]].filter((radius) => radius <= birth),
    )
    const outline = [...radii].map((radius) => ({
      radius,
      rows: sizes[branch] - sorted.length + firstWhere(sorted, (exit) => exit > radius),
    }))
    return { middle: middles.get(branch)!, from, outline, cluster: branchClusters[branch] }
  })
}

export async function condensedPicture(source: ModelSource<HdbscanState>): Promise<CondensedPicture> {
  const { state } = source.model.data
  const { parts } = await clusterParts(source, ['Condensed tree'])
  const notes = [
    state.nNoise > 0 && 'Noise is grey.',
    parts.caption,
    state.tree.parents.length > MOST_BANDS && `The tree shows its ${MOST_BANDS} largest branches.`,
  ]
  const bands = await source.remember('bands', '', () => bandsOf(state))
  return { ...parts, kind: 'condensed', caption: notes.filter(Boolean).join(' '), bands }
}
