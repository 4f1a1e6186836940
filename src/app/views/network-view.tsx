import { useMemo } from 'react'
import { CurveChart } from '../../charts/curve-chart.tsx'
import { surfaceShading } from '../../charts/paint-shading.ts'
import { Sized } from '../../charts/sized.tsx'
import type { NetworkPicture } from '../../notebook/pictures/network.ts'
import { RowScatter, TwoPanes } from './parts.tsx'
import type { ViewProps } from './view-props.ts'

export default function NetworkView(props: ViewProps<NetworkPicture>) {
  const { surface, curves, caption } = props.picture
  const shading = useMemo(() => surfaceShading(surface), [surface])
  return (
    <TwoPanes of={props} caption={caption}>
      <RowScatter of={props} shading={shading} />
      <Sized>{(size) => <CurveChart size={size} curves={curves} />}</Sized>
    </TwoPanes>
  )
}
