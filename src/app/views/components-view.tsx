import { ScreeChart } from '../../charts/scree-chart.tsx'
import { Sized } from '../../charts/sized.tsx'
import type { ComponentsPicture } from '../../notebook/pictures/components.ts'
import { RowScatter, TwoPanes } from './parts.tsx'
import type { ViewProps } from './view-props.ts'

export default function ComponentsView(props: ViewProps<ComponentsPicture>) {
  return (
    <TwoPanes of={props}>
      <RowScatter of={props} />
      <Sized>{(size) => <ScreeChart size={size} shares={props.picture.shares} />}</Sized>
    </TwoPanes>
  )
}
