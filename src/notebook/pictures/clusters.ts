import { listWords, plural } from '../../core/words.ts'
import { clusterCenters } from '../../ml/cluster/kmeans.ts'
import type { KMeansState } from '../../ml/cluster/kmeans.ts'
import { countLabels } from '../../table/labels.ts'
import { chosenPlane } from './plane.ts'
import type { Cloud, Curves, PictureBase } from './shapes.ts'
import type { ModelSource } from './source.ts'

export interface ClustersPicture extends PictureBase {
  readonly kind: 'clusters'
  readonly cloud: Cloud
  readonly caption?: string
  /** For each centre, where it has been in this start. The last place is where it is. */
  readonly trails: readonly (readonly (readonly [x: number, y: number])[])[]
  readonly curves: Curves
  readonly description: string
  readonly sizes: readonly number[]
}

export async function clustersPicture(source: ModelSource<KMeansState>): Promise<ClustersPicture> {
  const { model, history, latest } = source
  const { state, output } = model.data
  const { plane, choices } = await chosenPlane(source)
  const codes = output && 'clusters' in output ? output.clusters : new Int32Array()
  const labels = state.centres.map((_, index) => String(index))
  const sizes = [...countLabels({ labels, codes })]

  const ofThisStart = history.filter(({ data }) => data.attempt === model.data.attempt)
  const places = ofThisStart.map(({ data }) =>
    clusterCenters(data.state).map((centre) => plane.project(centre)),
  )
  const seriesOf = ({ inertiaCurve }: KMeansState) => ({
    label: 'inertia',
    x: [...inertiaCurve.keys()],
    y: inertiaCurve,
  })
  return {
    kind: 'clusters',
    finding: `${model.description}. The clusters hold ${listWords(sizes.map((size) => plural(size, 'row')))}.`,
    choices,
    cloud: { ...plane.cloud, colouring: { kind: 'classes', name: 'cluster', labels, codes } },
    caption:
      plane.featureCount > 2
        ? `A flat view of ${plane.featureCount} features, so clusters may seem to overlap.`
        : undefined,
    trails: labels.map((_, centre) => places.map((frame) => frame[centre])),
    curves: {
      xLabel: 'round',
      yLabel: 'inertia',
      series: [seriesOf(state)],
      extent: [seriesOf(state), seriesOf(latest.data.state)],
    },
    description: model.description,
    sizes,
  }
}
