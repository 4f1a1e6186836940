// From a table's rows to one value for each even step of time, with a warning for everything done on the way.
import { CoppiceError } from '../../core/errors.ts'
import type { Warning } from '../../core/warnings.ts'
import { formatCount, formatNumber, plural, quote } from '../../core/words.ts'
import { numberColumn } from '../../table/column.ts'
import type { NumericColumn } from '../../table/column.ts'
import { checkIsTable } from '../../table/table.ts'
import type { Table } from '../../table/table.ts'
import { calendarFor } from './calendar.ts'
import type { Calendar } from './calendar.ts'
import { timeColumn, valueColumn } from './columns.ts'
import { gapsIn, isRounding, momentsOf } from './gaps.ts'
import type { Tools } from './likelihood.ts'
import type { ForecastSettings } from './options.ts'

const FEWEST_VALUES = 8
const MOST_STEPS = 100_000
const MOST_STEPS_PER_VALUE = 5
// Squares of anything larger overflow once they are summed.
const LARGEST_VALUE = 1e100

export interface Series {
  readonly name: string
  readonly timeName: string
  readonly calendar: Calendar
  /** One for each step, with NaN in the gaps. */
  readonly actual: Float64Array
  /** What the model sees: `actual`, or its logarithm. */
  readonly values: Float64Array
  /** From the model's scale back to the column's. */
  readonly restore: (value: number) => number
  readonly warnings: readonly Warning[]
}

function checkLength(name: string, count: number, what: string): void {
  if (count >= FEWEST_VALUES) return
  throw new CoppiceError(
    'invalid-data',
    `${quote(name)} is too short a series: a forecast needs at least ${FEWEST_VALUES} values, and it has ${what}.`,
  )
}

function usableRows(column: NumericColumn, time: NumericColumn, warnings: Warning[]): number[] {
  const rows: number[] = []
  let undated = 0
  column.values.forEach((value, row) => {
    if (Number.isNaN(value)) return
    if (Math.abs(value) > LARGEST_VALUE)
      throw new CoppiceError(
        'invalid-data',
        `Row ${formatCount(row + 1)} of ${quote(column.name)} holds ${formatNumber(value)}, which is too large to forecast.`,
      )
    if (Number.isFinite(time.values[row])) rows.push(row)
    else undated++
  })
  if (undated > 0)
    warnings.push({
      code: 'missing-times',
      message: `Left out ${plural(undated, 'row')} with no ${quote(time.name)}.`,
    })
  checkLength(column.name, rows.length, formatCount(rows.length))
  return rows
}

function checkSteps(name: string, length: number, { unit, isDate }: Calendar, count = length): void {
  const advice = isDate ? 'Choose a longer step (every)' : 'Take the rows in table order (every: "row")'
  if (!(length <= MOST_STEPS))
    throw new CoppiceError(
      'limit-exceeded',
      `${quote(name)} spans ${plural(length, unit)}; the limit is ${formatCount(MOST_STEPS)}. ${isDate ? `${advice}, or keep` : 'Keep'} fewer rows.`,
    )
  checkLength(name, count, `values for ${plural(count, unit)}`)
  if (length > MOST_STEPS_PER_VALUE * count)
    throw new CoppiceError(
      'invalid-data',
      `${quote(name)} is mostly gaps: only ${formatCount(count)} of its ${plural(length, unit)} have a value. ${advice}, or leave out stray times.`,
    )
}

function reviewSteps(counts: Float64Array, calendar: Calendar, settings: ForecastSettings): Warning[] {
  const { unit, isEven, labelAt } = calendar
  const warnings: Warning[] = []
  if (!isEven)
    warnings.push({
      code: 'uneven-times',
      message: `The times are unevenly spaced, so each row was put in its ${unit}.`,
      remedy: { label: 'Take each row as one step', params: { every: 'row' } },
    })
  const shared = counts.filter((count) => count > 1).length
  if (shared > 0 && settings.every === 'auto')
    warnings.push({
      code: 'repeated-times',
      message: `Several rows fall in ${plural(shared, unit)}, and their ${settings.combine} is used. If the table holds several series, filter it to one.`,
      ...(settings.combine === 'mean' && { remedy: { label: 'Add them up', params: { combine: 'sum' } } }),
    })
  const usual = counts.toSorted()[counts.length >> 1]
  const partial = [0, counts.length - 1].filter((place) => counts[place] < 0.75 * usual)
  if (settings.combine === 'sum' && partial.length > 0)
    warnings.push({
      code: 'partial-step',
      message: `The sum for ${partial.map(labelAt).join(' and ')} has fewer rows than the usual ${formatCount(usual)}, and may be incomplete.`,
    })
  return warnings
}

function checkValues(name: string, actual: Float64Array, calendar: Calendar, takesLog: boolean): void {
  const { mean, spread } = momentsOf(actual)
  if (isRounding(spread, Math.abs(mean)))
    throw new CoppiceError(
      'invalid-data',
      `${quote(name)} has no variation: it is always ${formatNumber(mean)}.`,
    )
  const place = takesLog ? actual.findIndex((value) => value <= 0) : -1
  if (place >= 0)
    throw new CoppiceError(
      'invalid-data',
      `The logarithm needs values above 0; ${quote(name)} is ${formatNumber(actual[place])} at ${calendar.labelAt(place)}.`,
    )
}

function timesFor(
  table: Table,
  column: NumericColumn,
  { time, every }: ForecastSettings,
  warnings: Warning[],
) {
  const found = every === 'row' ? undefined : timeColumn(table, time, column)
  if (every !== 'auto' && every !== 'row' && found?.type !== 'date')
    throw new CoppiceError(
      'invalid-parameter',
      `One value for each ${every} needs a column of dates; ${found ? `${quote(found.name)} holds numbers` : 'the table has none'}.`,
    )
  if (found) return found
  if (every === 'auto' && table.columns.length > 1)
    warnings.push({
      code: 'no-times',
      message: 'No column looks like a time, so the rows are taken in table order.',
    })
  return numberColumn(
    'row',
    column.values.map((_, row) => row + 1),
  )
}

export async function seriesOf(table: Table, settings: ForecastSettings, tools: Tools): Promise<Series> {
  checkIsTable(table)
  const warnings: Warning[] = []
  const column = valueColumn(table, settings.column, settings.time)
  const { name } = column
  const time = timesFor(table, column, settings, warnings)
  const rows = usableRows(column, time, warnings)
  await tools.pacer.checkpoint()
  // Rows without a value still show how far apart the steps are.
  const [first, last] = [Math.min, Math.max].map((pick) =>
    rows.reduce((end, row) => pick(end, time.values[row]), time.values[rows[0]]),
  )
  const times = time.values
    .filter((moment) => moment >= first && moment <= last)
    .sort()
    .filter((moment, at, all) => moment !== all[at - 1])
  await tools.pacer.checkpoint()
  const calendar = calendarFor(
    times,
    time.type === 'date',
    settings.every === 'row' ? 'auto' : settings.every,
  )
  const length = calendar.placeOf(last) + 1
  checkSteps(name, length, calendar)

  const [sums, counts] = [new Float64Array(length), new Float64Array(length)]
  for (const row of rows) {
    const place = calendar.placeOf(time.values[row])
    sums[place] += column.values[row]
    counts[place]++
    if (row % 4096 === 0) await tools.pacer.checkpoint()
  }
  const actual = sums.map((sum, place) =>
    settings.combine === 'sum' && counts[place] > 0 ? sum : sum / counts[place],
  )
  const gaps = gapsIn(actual)
  checkSteps(name, length, calendar, length - gaps.length)
  checkValues(name, actual, calendar, settings.log)
  warnings.push(...reviewSteps(counts, calendar, settings))
  if (gaps.length > 0)
    warnings.push({
      code: 'gaps',
      message: `${quote(name)} has no value for ${formatCount(gaps.length)} of its ${plural(length, calendar.unit)}, first at ${calendar.labelAt(gaps[0])}. The model treats gaps as unknown, not as zero.`,
    })
  const { log, exp } = tools.distributions.maths
  const scale = settings.log
    ? { values: actual.map((value) => log(value)), restore: exp }
    : { values: actual, restore: (value: number) => value }
  return { name, timeName: time.name, calendar, actual, ...scale, warnings }
}
