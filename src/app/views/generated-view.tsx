import { Legend } from '../../charts/legend.tsx'
import type { GeneratedPicture } from '../../notebook/pictures/made-up.ts'
import { RowScatter, ViewChoices } from './parts.tsx'
import type { ViewProps } from './view-props.ts'

export default function GeneratedView(props: ViewProps<GeneratedPicture>) {
  const { cloud, keepsShape } = props.picture
  return (
    <div className="made-up">
      <div className="view-bar">
        <ViewChoices {...props} />
        <Legend colouring={cloud.colouring} />
      </div>
      <RowScatter of={props} keepsShape={keepsShape} />
    </div>
  )
}
