import { Contours, Rings } from '../../charts/overlays.tsx'
import type { SupportPicture } from '../../notebook/pictures/support.ts'
import { SurfacePanes } from './surface-view.tsx'
import type { ViewProps } from './view-props.ts'

export default function SupportView(props: ViewProps<SupportPicture>) {
  const { cloud, surface, rings, boundaries, margins } = props.picture
  return (
    <SurfacePanes
      of={props}
      overlay={(frame) => (
        <>
          {surface && <Contours frame={frame} surface={surface} levels={boundaries} />}
          {surface && <Contours frame={frame} surface={surface} levels={margins} isDashed />}
          <Rings frame={frame} cloud={cloud} rows={rings} />
        </>
      )}
    />
  )
}
