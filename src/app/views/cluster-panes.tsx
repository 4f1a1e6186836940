// The layout for any clusterer, from `clusterParts`: its rows, beside a chart of its own or what sets the clusters apart.
import { useMemo } from 'react'
import type { ReactNode } from 'react'
import type { JsonObject } from '../../core/json.ts'
import type { ClusterParts } from '../../notebook/pictures/cluster-parts.ts'
import { useNotebook } from '../editor/context.ts'
import { setValues } from '../editor/edits.ts'
import { addStyles } from '../lazy-styles.ts'
import css from '../styles/clusters.css?inline'
import { ContrastCards } from './contrast-cards.tsx'
import { RowScatter, TwoPanes, ViewChoices } from './parts.tsx'
import type { RowScatterProps } from './parts.tsx'
import { SilhouettePane } from './silhouette-pane.tsx'
import type { ViewProps } from './view-props.ts'

addStyles(css)

interface ClusterPanesProps extends Omit<RowScatterProps, 'of'> {
  readonly of: ViewProps<ClusterParts>
  /** The chart that `picture.pane.value` names. */
  readonly children: ReactNode
}

export function ClusterPanes({ children, ...scatter }: ClusterPanesProps) {
  const { picture } = scatter.of
  const { caption, pane, contrasts, silhouettes, cloud: clustered, columnColouring: colouring } = picture
  const cloud = useMemo(() => (colouring ? { ...clustered, colouring } : clustered), [clustered, colouring])
  const of = { ...scatter.of, picture: { ...picture, cloud } }
  const chart = silhouettes ? <SilhouettePane plot={silhouettes} /> : children
  return (
    <TwoPanes of={of} caption={caption}>
      <RowScatter {...scatter} of={of} />
      <div className="pane cluster-pane">
        <ViewChoices {...of} picture={{ finding: '', choices: [pane] }} />
        {contrasts ? <ContrastCards name="cluster" contrasts={contrasts} /> : chart}
      </div>
    </TwoPanes>
  )
}

/** The cell's settings as they are now, however long the refit takes, for a picture with a handle that changes them. */
export function useParams(cellId: string): [JsonObject, (values: JsonObject) => void] {
  const edit = useNotebook((state) => state.edit)
  const params = useNotebook(({ notebook }) => notebook.cells.find(({ id }) => id === cellId)?.params)
  return [
    params ?? {},
    (values) => edit((context) => setValues(context, cellId, 'params', values), `${cellId} handle`),
  ]
}
