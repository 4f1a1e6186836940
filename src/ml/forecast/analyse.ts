// A forecast in two stages: choosing a model, which is most of the work, and looking ahead with it.
import { CoppiceError } from '../../core/errors.ts'
import { Pacer } from '../../core/pacer.ts'
import type { Warning } from '../../core/warnings.ts'
import { plural, quote } from '../../core/words.ts'
import { loadDistributions } from '../../compute/distributions.ts'
import { FURTHEST_MS } from '../../table/calendar.ts'
import { numberColumn } from '../../table/column.ts'
import { freeName, Table } from '../../table/table.ts'
import { backTest } from './back-test.ts'
import type { BackTest, Round } from './back-test.ts'
import { candidatesFor } from './candidates.ts'
import { correlationsOf, ljungBox } from './correlations.ts'
import type { Correlations, LjungBox } from './correlations.ts'
import type { Tools } from './likelihood.ts'
import type { ForecastSettings } from './options.ts'
import { nameOf, processOf, weightCount } from './order.ts'
import type { ArimaOrder } from './order.ts'
import { differenced } from './polynomials.ts'
import { project } from './project.ts'
import type { Projection } from './project.ts'
import { reviewBackTest, reviewForecast } from './review.ts'
import { searchOrders } from './search.ts'
import type { Search } from './search.ts'
import { seriesOf } from './series.ts'
import type { Series } from './series.ts'
import { coefficientsOf } from './standard-errors.ts'
import type { Coefficient } from './standard-errors.ts'

const USUAL_HORIZON = 24
const USUAL_LAGS = 30

export interface Forecast {
  /** A row for each step ahead: the time, `forecast`, `lower` and `upper`. */
  readonly table: Table
  /** Such as "ARIMA(0,1,1)(0,1,1)[12]". */
  readonly model: string
  readonly order: ArimaOrder
  readonly coefficients: readonly Coefficient[]
  /** Of the shocks. */
  readonly variance: number
  readonly logLikelihood: number
  readonly aic: number
  /** The orders that were fitted, the lowest AIC first. */
  readonly tried: readonly { readonly model: string; readonly order: ArimaOrder; readonly aic: number }[]
  /** Of the series, of it after the model's differencing, and of the errors one step ahead. */
  readonly correlations: Readonly<Record<'series' | 'differenced' | 'residuals', Correlations>>
  readonly ljungBox: LjungBox | null
  readonly backTest: BackTest | null
  readonly warnings: readonly Warning[]
}

export interface Choice {
  readonly series: Series
  readonly search: Search
  /** Empty until the search is over. */
  readonly coefficients: readonly Coefficient[]
}

export interface Analysis extends Choice {
  readonly result: Forecast
  readonly level: number
  readonly ahead: Projection
  readonly rounds: readonly Round[]
}

export async function toolsFor(signal?: AbortSignal): Promise<Tools> {
  return { distributions: await loadDistributions(), pacer: new Pacer(signal) }
}

export async function chooseModel(
  table: Table,
  settings: ForecastSettings,
  tools: Tools,
  onProgress?: (choice: Choice) => Promise<void>,
): Promise<Choice> {
  const series = await seriesOf(table, settings, tools)
  const candidates = await candidatesFor(series, settings, tools)
  const search = await searchOrders(series.values, candidates, tools, async (sofar) => {
    if (sofar.tried[0].aic < Infinity) await onProgress?.({ series, search: sofar, coefficients: [] })
  })
  const [best] = search.tried
  if (best.aic === Infinity)
    throw new CoppiceError(
      'invalid-data',
      `${nameOf(best.order)} has no finite likelihood on ${quote(series.name)}. Try other orders.`,
    )
  return { series, search, coefficients: await coefficientsOf(series.values, best, tools) }
}

function horizonFor(
  { values: { length }, calendar }: Series,
  period: number,
  asked: number | 'auto',
): number {
  const usual = Math.max(
    Math.min(Math.ceil(length / 10), USUAL_HORIZON),
    3,
    Math.min(2 * period, length >> 1),
  )
  const horizon = asked === 'auto' ? usual : asked
  if (!calendar.isDate || Math.abs(calendar.timeAt(length + horizon)) <= FURTHEST_MS) return horizon
  throw new CoppiceError(
    'invalid-parameter',
    `${plural(horizon, calendar.unit)} ahead is beyond the calendar.`,
  )
}

function tableOf({ timeName, calendar }: Series, { origin, ...bands }: Projection): Table {
  const name = freeName(timeName, (taken) => Object.hasOwn(bands, taken))
  const times = bands.forecast.map((_, step) => calendar.timeAt(origin + step))
  return new Table([
    { name, type: calendar.isDate ? 'date' : 'number', role: 'feature', values: times },
    ...Object.entries(bands).map(([band, values]) => numberColumn(band, values)),
  ])
}

export async function lookAhead(choice: Choice, settings: ForecastSettings, tools: Tools): Promise<Analysis> {
  const { series, search, coefficients } = choice
  const { values } = series
  const [found] = search.tried
  const { order, variance, logLikelihood, aic } = found
  const { level, backTests } = settings
  const outlook = { horizon: horizonFor(series, order.period, settings.horizon), level }
  const { projections, errors } = await project(series, found, [values.length], outlook, tools)
  const [ahead] = projections
  if (!ahead.upper.every(Number.isFinite))
    throw new CoppiceError('invalid-data', 'The forecast grows beyond any number. Look fewer steps ahead.')
  const tested = backTests > 0 ? await backTest(series, found, outlook, backTests, tools) : undefined
  const lags = Math.max(USUAL_LAGS, 2 * order.period + 2)
  const correlations = {
    series: correlationsOf(values, lags),
    differenced: correlationsOf(differenced(values, processOf(order, found.weights).differencing), lags),
    residuals: correlationsOf(errors, lags),
  }
  const result = {
    table: tableOf(series, ahead),
    model: nameOf(order),
    order,
    coefficients,
    variance,
    logLikelihood,
    aic,
    tried: search.tried
      .filter((one) => one.aic < Infinity)
      .map((one) => ({ model: nameOf(one.order), order: one.order, aic: one.aic })),
    correlations,
    ljungBox: ljungBox(correlations.residuals, order.period, weightCount(order), tools.distributions),
    backTest: tested?.scores ?? null,
    warnings: [
      ...series.warnings,
      ...reviewForecast(series, found, ahead),
      ...(backTests > 0 ? reviewBackTest(tested?.scores, level) : []),
    ],
  }
  return { ...choice, result, level, ahead, rounds: tested?.rounds ?? [] }
}
