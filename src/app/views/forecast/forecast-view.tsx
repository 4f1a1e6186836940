import { Correlogram } from '../../../charts/correlogram.tsx'
import { SeriesChart } from '../../../charts/series-chart.tsx'
import { Sized } from '../../../charts/sized.tsx'
import type { ForecastPicture } from '../../../notebook/pictures/forecast.ts'
import { addStyles } from '../../lazy-styles.ts'
import css from '../../styles/forecast.css?inline'
import { TabbedView } from '../tabbed-view.tsx'
import type { ViewProps } from '../view-props.ts'
import { CoefficientTable, OrderTable } from './model-tables.tsx'

addStyles(css)

export default function ForecastView(props: ViewProps<ForecastPicture>) {
  const { finding, note, series, correlations, model } = props.picture
  return (
    <>
      <TabbedView of={props} label="Parts of the forecast">
        <div className="forecast-panel">
          {series && (
            <Sized>{(size) => <SeriesChart size={size} plot={series} description={finding} />}</Sized>
          )}
          {correlations &&
            (['acf', 'pacf'] as const).map((kind) => (
              <Sized key={kind}>
                {(size) => <Correlogram size={size} plots={correlations} kind={kind} />}
              </Sized>
            ))}
          {model && (
            <div className="forecast-tables">
              <OrderTable cellId={props.cellId} tried={model.tried} />
              <CoefficientTable model={model} />
            </div>
          )}
        </div>
      </TabbedView>
      <figcaption>
        <strong>{finding}</strong> <span className="muted">{note}</span>
      </figcaption>
    </>
  )
}
