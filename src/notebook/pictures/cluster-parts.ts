// What the picture of any clusterer starts from: the rows coloured by cluster, with noise in grey.
import { listWords, plural } from '../../core/words.ts'
import { tally } from '../../ml/density/noise.ts'
import { countLabels } from '../../table/labels.ts'
import { chosenColouring } from './colouring.ts'
import { contrastsOf } from './contrasts.ts'
import type { Contrast } from './contrasts.ts'
import { chosenPlane } from './plane.ts'
import type { Plane } from './plane.ts'
import type { ClassColouring, Cloud, Colouring, PictureBase, ViewChoice } from './shapes.ts'
import { silhouettePlotOf } from './silhouette.ts'
import type { SilhouettePlot } from './silhouette.ts'
import { viewChoice } from './source.ts'
import type { ModelSource } from './source.ts'

const CLUSTERS = 'Clusters'
const SILHOUETTES = 'Silhouettes'
const CONTRASTS = 'What sets them apart'

export interface ClusterParts extends PictureBase {
  readonly cloud: Cloud & { readonly colouring: ClassColouring }
  /** While the rows are coloured by a column. What is drawn of the clusters keeps their colours. */
  readonly columnColouring?: Colouring
  readonly description: string
  readonly caption?: string
  readonly sizes: readonly number[]
  /** What the second pane shows. */
  readonly pane: ViewChoice
  /** Only while the second pane shows them. */
  readonly contrasts?: readonly Contrast[]
  readonly silhouettes?: SilhouettePlot
}

/** `charts` names the family's own choices for the second pane. `count` is needed only if the last clusters can be empty. */
export async function clusterParts(
  source: ModelSource,
  charts: readonly string[],
  count?: number,
): Promise<{ parts: ClusterParts; plane: Plane }> {
  const { model, table, view, pacer } = source
  const { output } = model.data
  const { plane, choices } = await chosenPlane(source)
  const { colouring: columnColouring, choice } = await chosenColouring(source, CLUSTERS)
  const codes = output && 'clusters' in output ? output.clusters : new Int32Array()
  const labels = Array.from({ length: count ?? tally(codes).nClusters }, (_, index) => String(index))
  const sizes = [...countLabels({ labels, codes })]
  const pane = viewChoice(view, 'pane', 'Show', [...charts, SILHOUETTES, CONTRASTS])
  const holding = `The clusters hold ${listWords(sizes.map((size) => plural(size, 'row')))}.`
  const parts: ClusterParts = {
    finding: sizes.length > 0 ? `${model.description}. ${holding}` : `${model.description}.`,
    choices: [...choices, choice],
    columnColouring,
    cloud: { ...plane.cloud, colouring: { kind: 'classes', name: 'cluster', labels, codes } },
    description: model.description,
    caption:
      plane.featureCount > 2
        ? `A flat view of ${plane.featureCount} features, so clusters may seem to overlap.`
        : undefined,
    sizes,
    pane,
    silhouettes: pane.value === SILHOUETTES ? await silhouettePlotOf(source, codes) : undefined,
    contrasts: pane.value === CONTRASTS ? await contrastsOf(table, { labels, codes }, pacer) : undefined,
  }
  return { parts, plane }
}
