import { useMemo, useState } from 'react'
import { Legend, Swatch } from '../../charts/legend.tsx'
import { layOutNetwork } from '../../charts/network/layout.ts'
import type { UnitPlace } from '../../charts/network/layout.ts'
import { NetworkDiagram } from '../../charts/network/network-diagram.tsx'
import { mapTint, paintMap, signColour } from '../../charts/network/paint-units.ts'
import { RunCurves } from '../../charts/network/run-curves.tsx'
import type { Shading } from '../../charts/paint-shading.ts'
import { Paints } from '../../charts/palette.ts'
import { Sized, useSize } from '../../charts/sized.tsx'
import type { Diagram } from '../../notebook/pictures/network/diagram.ts'
import type { NetworkPicture } from '../../notebook/pictures/network/picture.ts'
import { addStyles } from '../lazy-styles.ts'
import css from '../styles/network.css?inline'
import { NetworkCaption } from './network/captions.tsx'
import { EarlierRuns, useEarlierRuns } from './network/earlier-runs.tsx'
import { LayerCount, LayerSizes } from './network/layer-controls.tsx'
import { SketchPad } from './network/sketch-pad.tsx'
import { ViewChoices } from './parts.tsx'
import SurfaceView, { SurfacePlot } from './surface-view.tsx'
import type { ViewProps } from './view-props.ts'

addStyles(css)

type Props = ViewProps<NetworkPicture>

interface DiagramPaneProps extends Props {
  readonly diagram: Diagram
  readonly lit: UnitPlace | undefined
  readonly onLight: (place: UnitPlace | undefined) => void
}

function DiagramPane({ picture, cellId, hint, diagram, lit, onLight }: DiagramPaneProps) {
  const [ref, size] = useSize()
  const layout = useMemo(() => size && layOutNetwork(diagram, size), [diagram, size])
  const paints = useMemo(() => new Paints(picture.cloud.colouring), [picture])
  return (
    <div ref={ref} className="sized network-diagram">
      {layout && (
        <>
          <NetworkDiagram {...{ diagram, layout, paints, lit, onLight }} />
          {diagram.image && <SketchPad image={diagram.image} side={layout.pad} hint={hint} />}
          <LayerSizes cellId={cellId} layout={layout} />
        </>
      )}
    </div>
  )
}

function Progress({ picture, cellId }: Props) {
  const [runs, forget] = useEarlierRuns(cellId, picture)
  const [litRun, setLitRun] = useState<number>()
  return (
    <div className="network-progress">
      {(['curves', 'scores'] as const).map((chart) => {
        const earlier = runs.map((run) => ({ id: run.id, series: run[chart], isLit: run.id === litRun }))
        return (
          <Sized key={chart}>
            {(size) => <RunCurves size={size} curves={picture[chart]} earlier={earlier} />}
          </Sized>
        )
      })}
      <EarlierRuns {...{ cellId, picture, runs }} onLight={setLitRun} onForget={forget} />
    </div>
  )
}

function unitShading(diagram: Diagram, { column, unit: place }: UnitPlace): Shading {
  const unit = diagram.columns[column].units[place]
  return (context, { left, right, top, bottom }, paints) => {
    context.globalAlpha = 0.5
    paintMap(
      context,
      [unit.map, diagram.mapSide],
      [left, top, right - left, bottom - top],
      mapTint(diagram, column, unit, paints),
    )
  }
}

export default function NetworkView(props: Props) {
  const { picture, cellId } = props
  const { diagram } = picture
  const [wanted, setLit] = useState<UnitPlace>()
  const lit = wanted && diagram?.columns[wanted.column]?.units[wanted.unit] && wanted
  const shading = useMemo(() => diagram && lit && unitShading(diagram, lit), [diagram, lit])
  if (!diagram) return <SurfaceView {...props} picture={{ ...picture, kind: 'surface' }} />
  return (
    <>
      <div className="view-bar">
        <div className="network-bar">
          <LayerCount cellId={cellId} />
          {[-1, 1].map((sign) => (
            <span key={sign} className="legend-item muted">
              <Swatch colour={signColour(sign)} /> {sign > 0 ? 'positive' : 'negative'}
            </span>
          ))}
        </div>
        <ViewChoices {...props} />
      </div>
      <div className="panes">
        <DiagramPane {...props} {...{ diagram, lit }} onLight={setLit} />
        <div className="pane">
          <Legend colouring={picture.cloud.colouring} />
          <SurfacePlot of={props} shading={shading} />
        </div>
      </div>
      <Progress {...props} />
      <NetworkCaption {...{ picture, diagram, lit }} />
    </>
  )
}
