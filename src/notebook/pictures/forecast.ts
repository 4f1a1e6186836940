import { formatCount, formatNumber, formatPercent, listWords, plural } from '../../core/words.ts'
import type { Analysis, Forecast } from '../../ml/forecast/analyse.ts'
import { rivalIn } from '../../ml/forecast/back-test.ts'
import type { Correlations } from '../../ml/forecast/correlations.ts'
import { isDifferenced } from '../../ml/forecast/order.ts'
import type { Projection } from '../../ml/forecast/project.ts'
import type { PictureBase } from './shapes.ts'
import { viewChoice } from './source.ts'
import type { ResultSource } from './source.ts'

const TABS = ['Forecast', 'Back-test', 'Correlations', 'Model']
const HISTORY_PER_STEP = 4
const LEAST_HISTORY = 60
const NORMAL_AT_95 = 1.96
const SIGNIFICANCE = 0.05

/** A stretch of a series, with forecasts whose origins count from its start. */
export interface SeriesPlot {
  readonly name: string
  readonly timeName: string
  readonly isDate: boolean
  readonly times: Float64Array
  /** Shorter than `times` if those run into the future. */
  readonly actual: Float64Array
  readonly projections: readonly (Projection & { readonly naive?: Float64Array })[]
  readonly bandName: string
  readonly digits: number
}

export interface CorrelationPlots extends Correlations {
  /** Noise stays within this, 95% of the time. */
  readonly bound: number
  readonly period: number
  readonly lagName: string
}

export type ModelTables = Pick<Forecast, 'coefficients' | 'variance' | 'logLikelihood' | 'tried'>

interface Panel extends PictureBase {
  readonly note: string
  readonly series?: SeriesPlot
  readonly correlations?: CorrelationPlots
  readonly model?: ModelTables
}

export interface ForecastPicture extends Panel {
  readonly kind: 'forecast'
  readonly tabs: readonly string[]
}

type Source = ResultSource<Analysis & { digits: number }>

function plotOf({ result }: Source, from: number, projections: SeriesPlot['projections']): SeriesPlot {
  const { series, level, digits } = result.detail!
  const { name, timeName, calendar } = series
  const { origin, forecast } = projections.at(-1)!
  return {
    name,
    timeName,
    digits,
    isDate: calendar.isDate,
    times: Float64Array.from({ length: origin + forecast.length - from }, (_, at) =>
      calendar.timeAt(from + at),
    ),
    actual: series.actual.slice(from),
    projections: projections.map((projection) => ({ ...projection, origin: projection.origin - from })),
    bandName: `${formatNumber(100 * level)}% band`,
  }
}

function backTestWords({ backTest }: Forecast): string {
  if (!backTest) return ''
  const rival = rivalIn(backTest)
  return `On ${plural(backTest.count, 'value')} held back, the model was off by ${formatNumber(backTest.arima.mae, 3)} on average; ${rival.words} was off by ${formatNumber(rival.mae, 3)}.`
}

function forecastPanel(source: Source): Panel {
  const { headline, detail } = source.result
  const { ahead, result, search } = detail!
  const recent = ahead.origin - Math.max(HISTORY_PER_STEP * ahead.forecast.length, LEAST_HISTORY)
  const history = viewChoice(source.view, 'history', 'History', ['recent', 'all'])
  return {
    finding: `${headline}.`,
    note: `${result.model}${search.isOver ? '' : ', the best order so far'}. ${backTestWords(result)}`,
    choices: recent > 0 ? [history] : [],
    series: plotOf(source, history.value === 'all' ? 0 : Math.max(recent, 0), [ahead]),
  }
}

function backTestPanel(source: Source): Panel {
  const { result, rounds, series } = source.result.detail!
  const { backTest } = result
  if (!backTest)
    return {
      finding: 'There is no back-test to show.',
      note: 'It runs once the order is chosen, if the series is long enough and Back-tests is above 0.',
    }
  const { key } = rivalIn(backTest)
  const projections = rounds.map((round) => ({ ...round, naive: round[key] }))
  const from = rounds[0].origin - Math.max(backTest.horizon, Math.ceil(backTest.count / 4), 12)
  return {
    finding: backTestWords(result),
    note: `${plural(backTest.rounds, 'forecast')} of ${plural(backTest.horizon, series.calendar.unit)}, with coefficients from the values before the first; the order was chosen on all. The band held ${formatPercent(backTest.coverage)}.`,
    series: plotOf(source, Math.max(from, 0), projections),
  }
}

function residualWords({ ljungBox }: Forecast): string {
  if (!ljungBox) return ''
  const { pValue, lags } = ljungBox
  const verdict = pValue < SIGNIFICANCE ? 'The model has left some pattern behind' : 'They look like noise'
  return `${verdict}: Ljung–Box p ${pValue < 0.001 ? '< 0.001' : `= ${formatNumber(pValue, 2)}`} over ${plural(lags, 'lag')}.`
}

function correlationsPanel({ result: { detail }, view }: Source): Panel {
  const { result, series } = detail!
  const kinds = ['series', ...(isDifferenced(result.order) ? ['differenced'] : []), 'residuals']
  const choice = viewChoice(view, 'of', 'Of', kinds, kinds.at(-2))
  const kind = choice.value as keyof Forecast['correlations']
  const { acf, pacf, count } = result.correlations[kind]
  const subject = { series: 'the series', differenced: 'the differenced series', residuals: 'the residuals' }[
    kind
  ]
  if (acf.length === 0) return { finding: `Nothing varies in ${subject}.`, note: '', choices: [choice] }
  const bound = NORMAL_AT_95 / Math.sqrt(count)
  const beyond = [...acf.keys()].filter((at) => Math.abs(acf[at]) > bound)
  const strongest = beyond.toSorted((one, other) => Math.abs(acf[other]) - Math.abs(acf[one])).slice(0, 3)
  const most = beyond.length > 0 ? `, most of all ${listWords(strongest.map((at) => String(at + 1)))}` : ''
  return {
    finding: `In ${subject}, ${formatCount(beyond.length)} of ${plural(acf.length, 'lag')} ${beyond.length === 1 ? 'stands' : 'stand'} out${most}.`,
    note:
      kind === 'residuals'
        ? residualWords(result)
        : 'Noise stays in the grey strip 19 times in 20. An ACF that stops short suggests past errors (q), and a PACF that does, past values (p).',
    choices: [choice],
    correlations: {
      acf,
      pacf,
      count,
      bound,
      period: result.order.period,
      lagName: `lag in ${series.calendar.unit}s`,
    },
  }
}

function modelPanel({ result: { detail } }: Source): Panel {
  const { model, aic, coefficients, variance, logLikelihood, tried } = detail!.result
  const { candidateCount } = detail!.search
  const share = tried.length < candidateCount ? `${formatCount(tried.length)} of ` : 'all '
  return {
    finding: `${model} has ${tried.length > 1 ? 'the lowest' : 'an'} AIC${tried.length > 1 ? ',' : ' of'} ${aic.toFixed(1)}.`,
    note:
      candidateCount > 1
        ? `It tried ${share}${plural(candidateCount, 'order')}. AIC weighs fit against size, and a difference under 2 means little.`
        : '',
    model: { coefficients, variance, logLikelihood, tried },
  }
}

export function forecastPicture(source: Source): ForecastPicture {
  const panels = [forecastPanel, backTestPanel, correlationsPanel, modelPanel]
  const panel = panels[TABS.indexOf(viewChoice(source.view, 'tab', '', TABS).value)]
  return { ...panel(source), kind: 'forecast', tabs: TABS }
}
