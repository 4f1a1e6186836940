import { CurveChart } from '../../charts/curve-chart.tsx'
import { Sized } from '../../charts/sized.tsx'
import type { NetworkPicture } from '../../notebook/pictures/network.ts'
import { SurfacePanes } from './surface-view.tsx'
import type { ViewProps } from './view-props.ts'

export default function NetworkView(props: ViewProps<NetworkPicture>) {
  return (
    <SurfacePanes of={props}>
      <Sized>{(size) => <CurveChart size={size} curves={props.picture.curves} />}</Sized>
    </SurfacePanes>
  )
}
