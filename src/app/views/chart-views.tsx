// The views of the looking steps: a chart, under its key and over its finding.
import type { ReactNode } from 'react'
import { bandsHeight, BarChart, BoxPlot } from '../../charts/bands.tsx'
import { correlationColour, formatCorrelation, HeatMap } from '../../charts/heat-map.tsx'
import { Histogram } from '../../charts/histogram.tsx'
import { Legend, Swatch } from '../../charts/legend.tsx'
import { classColour } from '../../charts/palette.ts'
import { ScatterMatrix } from '../../charts/scatter-matrix.tsx'
import { Sized } from '../../charts/sized.tsx'
import type { Size } from '../../charts/sized.tsx'
import type { BarPicture } from '../../notebook/looking/bar-chart.ts'
import type { BoxPicture } from '../../notebook/looking/box-plot.ts'
import type { CorrelationPicture } from '../../notebook/looking/correlation.ts'
import type { Chart } from '../../notebook/looking/findings.ts'
import type { HistogramPicture } from '../../notebook/looking/histogram.ts'
import type { ScatterMatrixPicture, ScatterPicture } from '../../notebook/looking/scatter.ts'
import { useMarks } from '../explore/use-marks.ts'
import { useSelection } from '../explore/use-selection.ts'
import { addStyles } from '../lazy-styles.ts'
import css from '../styles/looking.css?inline'
import { RowScatter } from './parts.tsx'
import type { ViewProps } from './view-props.ts'

addStyles(css)

const SCALE_STOPS = [-1, -0.6, -0.25, 0.25, 0.6, 1]

function Captioned({ chart, legend, children }: { chart: Chart; legend?: ReactNode; children: ReactNode }) {
  return (
    <>
      {legend}
      {children}
      <figcaption>
        <strong>{chart.finding}</strong> <span className="muted">{chart.caption}</span>
      </figcaption>
    </>
  )
}

function BandsFrame({
  chart,
  count,
  children,
}: {
  chart: Chart
  count: number
  children: (size: Size) => ReactNode
}) {
  return (
    <Captioned chart={chart}>
      <div className="pane" style={{ height: bandsHeight(count) }}>
        <Sized>{children}</Sized>
      </div>
    </Captioned>
  )
}

export function HistogramView({ picture, cellId }: ViewProps<HistogramPicture>) {
  const marking = useMarks(cellId, picture.markOfRow, picture.markWords)
  const legend = picture.by !== null && (
    <div className="legend">
      <span className="legend-name">{picture.by}</span>
      {picture.groups.map(({ label, colour }, index) => (
        <span key={index} className="legend-item" title={label}>
          <Swatch colour={classColour(colour)} />
          <span>{label}</span>
        </span>
      ))}
    </div>
  )
  return (
    <Captioned chart={picture} legend={legend}>
      <Sized>{(size) => <Histogram size={size} picture={picture} marking={marking} />}</Sized>
    </Captioned>
  )
}

export function BoxView({ picture, cellId }: ViewProps<BoxPicture>) {
  const marking = useMarks(cellId, picture.markOfRow, picture.markWords)
  return (
    <BandsFrame chart={picture} count={picture.boxes.length}>
      {(size) => <BoxPlot size={size} picture={picture} marking={marking} />}
    </BandsFrame>
  )
}

export function BarView({ picture, cellId }: ViewProps<BarPicture>) {
  const marking = useMarks(cellId, picture.markOfRow, picture.markWords)
  return (
    <BandsFrame chart={picture} count={picture.bars.length}>
      {(size) => <BarChart size={size} picture={picture} marking={marking} />}
    </BandsFrame>
  )
}

export function ScatterView(props: ViewProps<ScatterPicture>) {
  return (
    <Captioned chart={props.picture} legend={<Legend colouring={props.picture.cloud.colouring} />}>
      <RowScatter of={props} />
    </Captioned>
  )
}

export function ScatterMatrixView({ picture, cellId }: ViewProps<ScatterMatrixPicture>) {
  const { isSelected } = useSelection(cellId, picture.columns[0].places.length)
  return (
    <Captioned chart={picture} legend={<Legend colouring={picture.colouring} />}>
      <Sized>{(size) => <ScatterMatrix size={size} picture={picture} isLit={isSelected} />}</Sized>
    </Captioned>
  )
}

export function CorrelationView({ picture }: ViewProps<CorrelationPicture>) {
  const legend = (
    <div className="legend">
      <span className="legend-name">correlation</span>
      <span className="legend-item">
        <span>−1</span>
        {SCALE_STOPS.map((r) => (
          <Swatch key={r} colour={correlationColour(r)} />
        ))}
        <span>1</span>
      </span>
    </div>
  )
  return (
    <Captioned chart={picture} legend={legend}>
      <div className="heat-panes">
        <Sized>{(size) => <HeatMap size={size} picture={picture} />}</Sized>
        <ol className="strongest" aria-label="The strongest pairs" data-no-export>
          {picture.strongest.map(({ first, second, r }, index) => (
            <li key={index} title={`${first} and ${second}`}>
              <span className="ellipsis">{first}</span>
              <span className="ellipsis">{second}</span>
              <strong className="number">
                {formatCorrelation(r)} <Swatch colour={correlationColour(r)} />
              </strong>
            </li>
          ))}
        </ol>
      </div>
    </Captioned>
  )
}
