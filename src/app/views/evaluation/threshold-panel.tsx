import { useState } from 'react'
import { Sized } from '../../../charts/sized.tsx'
import { UnitChart } from '../../../charts/unit-chart.tsx'
import { formatNumber, formatPercent, formatScore } from '../../../core/words.ts'
import type { Thresholds } from '../../../notebook/pictures/class-panels.ts'
import { Slider } from '../../controls/slider.tsx'
import type { ViewProps } from '../view-props.ts'
import { Matrix } from './matrix.tsx'

function placeOfLeast(values: readonly number[]): number {
  return values.indexOf(Math.min(...values))
}

export function ThresholdPanel({
  panel,
  view,
  setView,
}: { panel: Thresholds } & Pick<ViewProps, 'view' | 'setView'>) {
  const { names, measure, stops, usual, baseline, roc } = panel
  // A drag is kept when it ends, so that it is one edit to undo.
  const [dragged, setDragged] = useState<number>()
  const wanted = dragged ?? (typeof view?.threshold === 'number' ? view.threshold : usual)
  const place = placeOfLeast(stops.map(({ threshold }) => Math.abs(threshold - wanted)))
  const { threshold, counts, accuracy, precision, recall, f1, falseAlarms } = stops[place]
  function keep() {
    if (dragged !== undefined) setView({ threshold: dragged })
    setDragged(undefined)
  }
  const isNeverGiven = counts[0][1] + counts[1][1] === 0
  const figures = {
    Accuracy: formatPercent(accuracy),
    Precision: isNeverGiven ? '–' : formatPercent(precision),
    Recall: formatPercent(recall),
    F1: formatScore(f1),
  }
  return (
    <div className="closer-look">
      <div className="threshold">
        <p>
          Answer <strong>{names[1]}</strong> when its {measure} is above{' '}
          <strong>{formatNumber(threshold)}</strong>
        </p>
        <Slider
          aria-label="Threshold"
          aria-valuetext={formatNumber(threshold)}
          value={place}
          max={stops.length - 1}
          onChange={(to) => setDragged(stops[to].threshold)}
          onPointerUp={keep}
          onKeyUp={keep}
          onBlur={keep}
        />
        <dl>
          {Object.entries(figures).map(([name, value]) => (
            <div key={name}>
              <dt className="muted">{name}</dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
        <Matrix confusion={{ actual: names, predicted: names, counts }} />
        <p className="muted">
          Always giving the commoner answer would score {formatPercent(baseline)}. The model itself stays as
          it is.
        </p>
      </div>
      <div className="closer-plot">
        <Sized>{(size) => <UnitChart size={size} plot={roc} mark={[falseAlarms, recall]} />}</Sized>
      </div>
    </div>
  )
}
