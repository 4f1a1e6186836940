import { Swatch } from '../../../charts/legend.tsx'
import { classColour } from '../../../charts/palette.ts'
import { Sized } from '../../../charts/sized.tsx'
import { UnitChart } from '../../../charts/unit-chart.tsx'
import type { UnitPlot } from '../../../notebook/pictures/class-panels.ts'
import type { EvaluationPicture, Panel } from '../../../notebook/pictures/evaluation.ts'
import { addStyles } from '../../lazy-styles.ts'
import css from '../../styles/evaluation.css?inline'
import { RowScatter } from '../parts.tsx'
import { SilhouettePane } from '../silhouette-pane.tsx'
import type { ViewProps } from '../view-props.ts'
import { ScoreTables } from './score-tables.tsx'
import { ThresholdPanel } from './threshold-panel.tsx'

addStyles(css)

function Plots({ plots }: { plots: readonly UnitPlot[] }) {
  const { lines } = plots[0]
  return (
    <div className="closer-look">
      {lines.length > 1 && (
        <div className="legend">
          {lines.map(({ label, paint }) => (
            <span key={label} className="legend-item" title={label}>
              <Swatch colour={classColour(paint)} />
              <span>{label}</span>
            </span>
          ))}
          <span className="muted">each against the rest</span>
        </div>
      )}
      {plots.map((plot) => (
        <div key={plot.xLabel} className="closer-plot">
          <Sized>{(size) => <UnitChart size={size} plot={plot} />}</Sized>
          <p>
            {plot.finding} <span className="muted">{plot.advice}</span>
          </p>
        </div>
      ))}
    </div>
  )
}

export default function CloserLook({ panel, ...props }: ViewProps<EvaluationPicture> & { panel: Panel }) {
  if (panel.kind === 'scores') return <ScoreTables {...panel} />
  if (panel.kind === 'plots') return <Plots plots={panel.plots} />
  if (panel.kind === 'silhouettes') {
    return (
      <div className="closer-look">
        <div className="closer-plot is-wide">
          <SilhouettePane plot={panel.plot} />
        </div>
      </div>
    )
  }
  if (panel.kind === 'threshold') return <ThresholdPanel {...props} panel={panel} />
  return (
    <div className="closer-look">
      <div className="closer-plot is-wide">
        <RowScatter
          of={{ ...props, picture: panel }}
          overlay={({ left, right, y }) => (
            <line className="guide" x1={left} x2={right} y1={y(0)} y2={y(0)} />
          )}
        />
        <p>
          {panel.finding}{' '}
          <span className="muted">
            An even band about the dashed line is good. A bend means that a pattern is left to learn.
          </span>
        </p>
      </div>
    </div>
  )
}
