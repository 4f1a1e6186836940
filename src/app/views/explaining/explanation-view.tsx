import type { CSSProperties } from 'react'
import { Beeswarm } from '../../../charts/beeswarm.tsx'
import { DependenceChart } from '../../../charts/dependence-chart.tsx'
import { ImportanceBars } from '../../../charts/importance-bars.tsx'
import { Swatch } from '../../../charts/legend.tsx'
import type { RowTest } from '../../../charts/paint-points.ts'
import { MISSING_COLOUR, rampColour } from '../../../charts/palette.ts'
import { Sized } from '../../../charts/sized.tsx'
import { WaterfallChart } from '../../../charts/waterfall.tsx'
import type { ContributionsPanel } from '../../../notebook/pictures/explaining/contributions.ts'
import type { ExplanationPicture } from '../../../notebook/pictures/explaining/picture.ts'
import { useSelection } from '../../explore/use-selection.ts'
import { addStyles } from '../../lazy-styles.ts'
import css from '../../styles/explaining.css?inline'
import { TabbedView } from '../tabbed-view.tsx'
import type { ViewProps } from '../view-props.ts'
import { GroupTable, WorstTable } from './tables.tsx'

addStyles(css)

type Props = ViewProps<ExplanationPicture>

const withLanes = (count: number) => ({ '--lanes': count }) as CSSProperties

function Contributions({
  panel: { swarm, waterfall },
  picture,
  isLit,
  setView,
}: Props & { panel: ContributionsPanel; isLit?: RowTest }) {
  const hasGrey = swarm.lanes.some(({ shades }) => shades.includes(NaN))
  return (
    <div className="contributions" style={withLanes(swarm.lanes.length + 2)}>
      <div className="legend">
        <span className="legend-name">Value</span>
        <span className="legend-item">
          <span>low</span>
          {[0, 0.25, 0.5, 0.75, 1].map((stop) => (
            <Swatch key={stop} colour={rampColour(stop)} />
          ))}
          <span>high</span>
        </span>
        {hasGrey && (
          <span className="legend-item">
            <Swatch colour={MISSING_COLOUR} />
            <span>category or missing</span>
          </span>
        )}
      </div>
      <Sized className="lanes">
        {(size) => (
          <Beeswarm
            {...{ size, swarm }}
            description={picture.finding}
            chosen={waterfall.row}
            isLit={isLit}
            onPick={(row) => setView({ row })}
          />
        )}
      </Sized>
      <p className="waterfall-title">{waterfall.title}</p>
      <Sized className="lanes">{(size) => <WaterfallChart {...{ size, waterfall }} />}</Sized>
    </div>
  )
}

function PanelView(props: Props) {
  const { panel, finding, rowCount } = props.picture
  const { isSelected } = useSelection(props.cellId, rowCount)
  switch (panel?.kind) {
    case 'importance':
      return (
        <div className="importances" style={withLanes(panel.bars.length)}>
          <Sized className="lanes">{(size) => <ImportanceBars {...{ size, panel }} />}</Sized>
        </div>
      )
    case 'dependence':
      return (
        <Sized className="dependence">
          {(size) => <DependenceChart {...{ size, panel }} description={finding} isLit={isSelected} />}
        </Sized>
      )
    case 'contributions':
      return <Contributions {...props} panel={panel} isLit={isSelected} />
    case 'worst':
      return <WorstTable panel={panel} isLit={isSelected} setView={props.setView} />
    case 'groups':
      return <GroupTable panel={panel} cellId={props.cellId} />
    case undefined:
      return null
  }
}

export default function ExplanationView(props: Props) {
  const { finding, caption } = props.picture
  return (
    <>
      <TabbedView of={props} label="Views of the explanation">
        <PanelView {...props} />
      </TabbedView>
      <figcaption>
        <strong>{finding}</strong> <span className="muted">{caption}</span>
      </figcaption>
    </>
  )
}
