import { CurveChart } from '../../charts/curve-chart.tsx'
import { Sized } from '../../charts/sized.tsx'
import type { ClusterParts } from '../../notebook/pictures/cluster-parts.ts'
import type { Curves } from '../../notebook/pictures/shapes.ts'
import { addStyles } from '../lazy-styles.ts'
import css from '../styles/centres.css?inline'
import { ClusterPanes } from './cluster-panes.tsx'
import type { RowScatterProps } from './parts.tsx'
import type { ViewProps } from './view-props.ts'

addStyles(css)

/** A clusterer whose own chart is a curve. */
export default function CurvePanes({
  overlay,
  ...of
}: ViewProps<ClusterParts & { readonly curves: Curves }> & Pick<RowScatterProps, 'overlay'>) {
  return (
    <ClusterPanes {...{ of, overlay }}>
      <Sized>{(size) => <CurveChart size={size} curves={of.picture.curves} />}</Sized>
    </ClusterPanes>
  )
}
