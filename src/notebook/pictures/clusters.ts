// k-means: the centres with their cells and trails, and what it takes to place them by hand.
import { clusterCenters } from '../../ml/cluster/centres.ts'
import type { KMeansState } from '../../ml/cluster/centres.ts'
import { featuresOf, unscale } from '../../ml/prepare/preparation.ts'
import { clusterParts } from './cluster-parts.ts'
import type { ClusterParts } from './cluster-parts.ts'
import { axesOf } from './plane-axes.ts'
import type { Place, PlaneAxes } from './plane-axes.ts'
import { roundsCurve } from './rounds-curve.ts'
import type { Curves } from './shapes.ts'
import type { ModelSource } from './source.ts'
import { voronoiCells } from './voronoi.ts'

const MOST_CENTRES = 200
// Placed centres are kept in the notebook, and so in its link.
const MOST_PLACED_VALUES = 20_000
const PLACED_DIGITS = 4

/** All in the table's own units. */
export interface Placing {
  /** `across` and `up` are the change for a unit along each axis. A placed value is rounded to a multiple of `step`. */
  readonly features: readonly { name: string; across: number; up: number; step: number }[]
  readonly first: readonly (readonly number[])[]
  readonly current: readonly (readonly number[])[]
}

export interface ClustersPicture extends ClusterParts {
  readonly kind: 'clusters'
  /** For each centre, where it has been in this start. The last place is where it is. */
  readonly trails: readonly (readonly Place[])[]
  /** Where each centre is the nearest, if the plane runs through the rows. */
  readonly cells: readonly (readonly Place[])[]
  readonly placing?: Placing
  readonly curves: Curves
}

const firstOf = ({ frame, firstCentres }: KMeansState) => clusterCenters({ frame, centres: firstCentres })

function placingOf({ model }: ModelSource<KMeansState>, { across, up }: PlaneAxes): Placing | undefined {
  const { state, preparation } = model.data
  const features = featuresOf(preparation)
  if (state.centres.length > Math.min(MOST_CENTRES, MOST_PLACED_VALUES / features.length)) return undefined
  const inOwnUnits = (centre: number[]) => centre.map((value, at) => unscale(features[at], value))
  return {
    features: features.map(({ name, recipe }, at) => {
      const unit = recipe.kind === 'number' ? recipe.divisor : 1
      const step = 10 ** (Math.round(Math.log10(unit / state.frame.scale)) - PLACED_DIGITS)
      return { name, across: across[at] * unit, up: up[at] * unit, step }
    }),
    first: firstOf(state).map(inOwnUnits),
    current: clusterCenters(state).map(inOwnUnits),
  }
}

export async function clustersPicture(source: ModelSource<KMeansState>): Promise<ClustersPicture> {
  const { model, history } = source
  const { state, attempt, preparation } = model.data
  const { parts, plane } = await clusterParts(source, ['Inertia'], state.centres.length)
  const axes = axesOf(plane, preparation)
  const ofThisStart = history.filter(({ data }) => data.attempt === attempt)
  const places = [firstOf(state), ...ofThisStart.map(({ data }) => clusterCenters(data.state))].map(
    (centres) => centres.slice(0, MOST_CENTRES).map((centre) => plane.project(centre)),
  )
  const hasCells = axes.isSlice && state.centres.length <= MOST_CENTRES
  const placing = placingOf(source, axes)
  return {
    ...parts,
    kind: 'clusters',
    caption: [parts.caption, placing && 'Drag a centre to start it from there.'].filter(Boolean).join(' '),
    trails: places[0].map((_, centre) => places.map((frame) => frame[centre])),
    cells: hasCells ? voronoiCells(clusterCenters(state), axes, plane.cloud) : [],
    placing,
    curves:
      state.nSteps === undefined
        ? roundsCurve(source, 'inertia', ({ inertiaCurve }) => inertiaCurve)
        : { ...roundsCurve(source, 'running inertia', ({ inertiaCurve }) => inertiaCurve), xLabel: 'batch' },
  }
}
