import { BiplotArrows } from '../../charts/biplot-arrows.tsx'
import { ScreeChart } from '../../charts/scree-chart.tsx'
import { Sized } from '../../charts/sized.tsx'
import type { ComponentsPicture } from '../../notebook/pictures/components.ts'
import { RowScatter, TwoPanes } from './parts.tsx'
import type { ViewProps } from './view-props.ts'

export default function ComponentsView(props: ViewProps<ComponentsPicture>) {
  const { biplot, shares, shown } = props.picture
  return (
    <TwoPanes of={props} caption={biplot && 'An arrow is the way that a row moves as that column rises.'}>
      <RowScatter
        of={props}
        overlay={biplot && ((frame) => <BiplotArrows frame={frame} biplot={biplot} />)}
      />
      <Sized>{(size) => <ScreeChart size={size} shares={shares} shown={shown} />}</Sized>
    </TwoPanes>
  )
}
