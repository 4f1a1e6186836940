import type { JsonObject } from '../../../core/json.ts'
import { formatNumber, formatPercent, plural } from '../../../core/words.ts'
import { chooseModel, lookAhead, toolsFor } from '../../../ml/forecast/analyse.ts'
import type { Analysis, Choice } from '../../../ml/forecast/analyse.ts'
import type { forecastSchema } from '../../../ml/forecast/options.ts'
import type { Table } from '../../../table/table.ts'
import type { StepContext, StepResult } from '../../step.ts'

const INTERIM_MS = 1500
const MOST_DIGITS = 12

/** The last model chosen for each table, so that moving the horizon or the band does not search again. */
const choices = new WeakMap<Table, { key: string; choice: Choice }>()

/** Enough digits to tell the ends of a band apart. */
function digitsFor(lower: number, upper: number): number {
  const needed = Math.ceil(Math.log10(Math.abs(upper) / (upper - lower))) + 2
  return needed <= MOST_DIGITS ? Math.max(needed, 4) : 4
}

function resultOf(analysis: Analysis): StepResult<Analysis & { digits: number }> {
  const { series, ahead, level } = analysis
  const { table, warnings, correlations: _, ...figures } = analysis.result
  const digits = digitsFor(ahead.lower[0], ahead.upper[0])
  const [middle, lower, upper] = [ahead.forecast, ahead.lower, ahead.upper].map((values) =>
    formatNumber(values.at(-1)!, digits),
  )
  const { calendar } = series
  const end = calendar.labelAt(ahead.origin + table.rowCount - 1)
  const when = calendar.isDate ? `by ${end}` : `at ${series.timeName} ${end}`
  return {
    outputs: { table },
    summary: { column: series.name, horizon: table.rowCount, ...(figures as unknown as JsonObject) },
    headline: `${series.name} is forecast to be ${middle} ${when}, with a ${formatPercent(level).replace('.0', '')} band from ${lower} to ${upper}`,
    warnings,
    detail: { ...analysis, digits },
  }
}

export async function runForecast({ params, inputs, signal, report }: StepContext<typeof forecastSchema>) {
  const table = inputs.table()
  const tools = await toolsFor(signal)
  let shown = { aic: Infinity, at: -Infinity }
  async function showProgress(choice: Choice): Promise<void> {
    const { tried, progress } = choice.search
    const isNews = tried[0].aic < shown.aic && performance.now() - shown.at > INTERIM_MS
    const interim = isNews ? resultOf(await lookAhead(choice, { ...params, backTests: 0 }, tools)) : undefined
    if (isNews) shown = { aic: tried[0].aic, at: performance.now() }
    // The final fit and the back-test are the last third or so.
    await report({ progress: 0.7 * progress, label: `${plural(tried.length, 'order')} tried`, interim })
  }
  const key = JSON.stringify({ ...params, horizon: null, level: null, backTests: null })
  const kept = choices.get(table)
  const choice = kept?.key === key ? kept.choice : await chooseModel(table, params, tools, showProgress)
  choices.set(table, { key, choice })
  return resultOf(await lookAhead(choice, params, tools))
}
