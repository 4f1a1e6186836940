import { forecastSchema } from '../../../ml/forecast/options.ts'
import { defineStep, tablePort } from '../../step.ts'
import type { Step } from '../../step.ts'

// The search has a budget of its own, so only a long series or a long season makes for heavy work.
const SECONDS_PER_ROW = 1e-4
const SECONDS_PER_CUBED_PERIOD = 1e-6

export const forecastStep: Step = {
  ...defineStep(
    {
      op: 'Forecast',
      title: 'Forecast',
      summary: 'Carries a time series forward with seasonal ARIMA, and tests that against a naive forecast.',
      group: 'Predict',
      inputs: [tablePort],
      outputs: [tablePort],
      reports: true,
      picture: 'forecast',
      params: forecastSchema,
    },
    async (context) => (await import('./run.ts')).runForecast(context),
  ),
  seconds: (inputs, { period }) =>
    inputs.table().rowCount * SECONDS_PER_ROW + (Number(period) || 1) ** 3 * SECONDS_PER_CUBED_PERIOD,
}
