import { useMemo } from 'react'
import type { ComponentProps, ReactNode } from 'react'
import { FittedLine } from '../../charts/fitted-line.tsx'
import { surfaceShading } from '../../charts/paint-shading.ts'
import type { SurfaceParts, SurfacePicture } from '../../notebook/pictures/surface.ts'
import { RowScatter, TwoPanes } from './parts.tsx'
import type { ViewProps } from './view-props.ts'

type PlotProps = Omit<ComponentProps<typeof RowScatter>, 'of'> & {
  readonly of: ViewProps<SurfaceParts>
}

/** The rows over the model's surface, or under its curve. */
export function SurfacePlot({ overlay, ...scatter }: PlotProps) {
  const { surface, curve } = scatter.of.picture
  const shading = useMemo(() => surface && surfaceShading(surface), [surface])
  return (
    <RowScatter
      {...scatter}
      shading={scatter.shading ?? shading}
      overlay={(frame, cloud) => (
        <>
          {curve && <FittedLine curve={curve} frame={frame} />}
          {overlay?.(frame, cloud)}
        </>
      )}
    />
  )
}

/** The plot with its choices, legend and caption. Children make a second pane. */
export function SurfacePanes({ children, ...plot }: PlotProps & { readonly children?: ReactNode }) {
  return (
    <TwoPanes of={plot.of} caption={plot.of.picture.caption}>
      <SurfacePlot {...plot} />
      {children}
    </TwoPanes>
  )
}

export default function SurfaceView(props: ViewProps<SurfacePicture>) {
  return <SurfacePanes of={props} />
}
