import { checkKeys, checkParams } from '../../core/check-params.ts'
import type { Table } from '../../table/table.ts'
import type { Forecast } from './analyse.ts'
import { forecastSchema } from './options.ts'
import type { ForecastSettings } from './options.ts'

export type { Forecast }

export interface ForecastOptions extends Partial<ForecastSettings> {
  readonly signal?: AbortSignal
}

/** Carries a column forward in time with a seasonal ARIMA model. Any order that is not given is chosen. */
export async function forecast(table: Table, options: ForecastOptions = {}): Promise<Forecast> {
  checkKeys('forecast', options, ['signal', ...Object.keys(forecastSchema)])
  const { signal, ...given } = options
  const settings = checkParams('forecast', forecastSchema, given)
  const { chooseModel, lookAhead, toolsFor } = await import('./analyse.ts')
  const tools = await toolsFor(signal)
  return (await lookAhead(await chooseModel(table, settings, tools), settings, tools)).result
}
