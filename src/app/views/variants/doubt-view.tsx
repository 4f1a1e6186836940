import { useMemo } from 'react'
import { gridShading } from '../../../charts/paint-shading.ts'
import type { Shading } from '../../../charts/paint-shading.ts'
import { ThinLines } from '../../../charts/thin-lines.tsx'
import type { Surface } from '../../../notebook/pictures/surface.ts'
import type { DoubtPicture } from '../../../notebook/pictures/variants/doubt.ts'
import { RowScatter } from '../parts.tsx'
import { SurfacePanes } from '../surface-view.tsx'
import type { ViewProps } from '../view-props.ts'
import { SecondPane } from './second-pane.tsx'

const VIOLET = [140, 98, 214]

function doubtShading({ side, scores = new Float32Array() }: Surface, fullDoubt: number): Shading {
  return gridShading(side, (pixels, cell) =>
    pixels.set([...VIOLET, 215 * Math.min(scores[cell] / fullDoubt, 1)], 4 * cell),
  )
}

export default function DoubtView(props: ViewProps<DoubtPicture>) {
  const { cloud, curve, surface, draws, fullDoubt } = props.picture
  const shading = useMemo(() => surface && doubtShading(surface, fullDoubt), [surface, fullDoubt])
  const lines = draws.map((y) => ({ y, className: 'drawn-network' }))
  const finding = 'The rows, over a shade that is stronger where the network has more doubt.'
  return (
    <SurfacePanes
      of={props}
      overlay={(frame) => curve && <ThinLines frame={frame} x={curve.x} lines={lines} />}
    >
      <SecondPane of={props}>
        {shading && <RowScatter of={{ ...props, picture: { cloud, finding } }} shading={shading} />}
      </SecondPane>
    </SurfacePanes>
  )
}
