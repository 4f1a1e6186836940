import { CondensedTree } from '../../charts/condensed-tree.tsx'
import { Sized } from '../../charts/sized.tsx'
import type { CondensedPicture } from '../../notebook/pictures/condensed.ts'
import { ClusterPanes } from './cluster-panes.tsx'
import type { ViewProps } from './view-props.ts'

export default function CondensedView(props: ViewProps<CondensedPicture>) {
  return (
    <ClusterPanes of={props}>
      <Sized>{(size) => <CondensedTree size={size} bands={props.picture.bands} />}</Sized>
    </ClusterPanes>
  )
}
