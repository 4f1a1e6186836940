// Even steps through time, numbered from the first time of a series.
import { formatCount } from '../../core/words.ts'
import { DAY_MS, partOfDate, startOfDay } from '../../table/calendar.ts'
import { formatDate } from '../../table/column.ts'
import type { ForecastSettings } from './options.ts'

const HOUR_MS = DAY_MS / 24
const WEEK_MS = 7 * DAY_MS
const MONTH_MS = 30.44 * DAY_MS
const A_MONDAY = 4 * DAY_MS
const UNITS = { week: WEEK_MS, day: DAY_MS, hour: HOUR_MS, minute: 60_000, second: 1000, millisecond: 1 }
const MONTHS = { month: 1, quarter: 3, year: 12 }
// Times within this share of a step of their place count as even, as decimal years with few digits are.
const SLACK = 0.1
// Fewer dates could miss every weekend by chance.
const FEWEST_WEEKDAYS = 10

export interface Calendar {
  readonly isDate: boolean
  /** The name of one step, to go after a number: "week", or "15-minute step". */
  readonly unit: string
  /** The steps in the season that such a series most often has, or 1. */
  readonly period: number
  /** False if the step was guessed from times that do not keep to it. */
  readonly isEven: boolean
  readonly placeOf: (time: number) => number
  readonly timeAt: (place: number) => number
  readonly labelAt: (place: number) => string
}

type Steps = Omit<Calendar, 'isDate' | 'labelAt'>
export type Span = Exclude<ForecastSettings['every'], 'row'>

const countedUnit = (count: number, unit: string) =>
  count === 1 ? unit : `${formatCount(count)}-${unit} step`
const monthOf = (time: number) => 12 * partOfDate.year(time) + partOfDate.month(time) - 1
const startOfMonth = (month: number) => new Date(0).setUTCFullYear(0, month, 1)

function usualGap(times: Float64Array): number {
  const gaps = times.subarray(1).map((time, at) => time - times[at])
  return gaps.sort()[Math.floor((gaps.length - 1) / 2)] ?? 1
}

/** `day` is the day of the month, or the last where a month is shorter. */
function monthSteps(first: number, months: number, day = 1): Steps {
  const named = Object.entries(MONTHS).find(([, count]) => count === months)?.[0]
  return {
    unit: named ?? (months % 12 === 0 ? countedUnit(months / 12, 'year') : countedUnit(months, 'month')),
    period: 12 % months === 0 ? 12 / months : 1,
    isEven: true,
    placeOf: (time) => Math.floor((monthOf(time) - first) / months),
    timeAt(place) {
      const month = first + place * months
      return Math.min(startOfMonth(month) + (day - 1) * DAY_MS, startOfMonth(month + 1) - DAY_MS)
    },
  }
}

function clockSteps(first: number, step: number, toPlace: (steps: number) => number): Steps {
  const [unit, size] = Object.entries(UNITS).find(([, length]) => step % length === 0) ?? ['millisecond', 1]
  const cycle = [60_000, HOUR_MS, DAY_MS, WEEK_MS, 52 * WEEK_MS].findLast(
    (length) => length > step && length % step === 0 && length / step <= (step < DAY_MS ? 96 : 52),
  )
  return {
    unit: countedUnit(step / size, unit),
    period: cycle ? cycle / step : 1,
    isEven: true,
    placeOf: (time) => toPlace((time - first) / step),
    timeAt: (place) => first + place * step,
  }
}

function weekdaySteps(first: number): Steps {
  const skipped = partOfDate.weekday(first) - 1
  const monday = first - skipped * DAY_MS
  return {
    unit: 'weekday',
    period: 5,
    isEven: true,
    placeOf(time) {
      const days = (startOfDay(time) - startOfDay(monday)) / DAY_MS
      return days - 2 * Math.floor(days / 7) - skipped
    },
    timeAt: (place) => monday + (place + skipped + 2 * Math.floor((place + skipped) / 5)) * DAY_MS,
  }
}

/** Whole hours, days, weeks from Monday, months, quarters or years. */
function spanSteps(first: number, span: Exclude<Span, 'auto'>): Steps {
  if (span === 'month' || span === 'quarter' || span === 'year')
    return monthSteps(Math.floor(monthOf(first) / MONTHS[span]) * MONTHS[span], MONTHS[span])
  const step = UNITS[span]
  return clockSteps(A_MONDAY + Math.floor((first - A_MONDAY) / step) * step, step, Math.floor)
}

function keepsTo({ placeOf, timeAt }: Steps, times: Float64Array): boolean {
  const slack = SLACK * (timeAt(1) - timeAt(0))
  return times.every((time) => Math.abs(time - timeAt(placeOf(time))) <= slack)
}

function dateSteps(times: Float64Array): Steps {
  const [first, gap] = [times[0], usualGap(times)]
  const months = Math.round(gap / MONTH_MS)
  const day = times.reduce((latest, time) => Math.max(latest, partOfDate.day(time)), 1)
  const size = Object.values(UNITS).find((length) => gap >= length * (1 - SLACK)) ?? 1
  const isWorkingWeek =
    Math.abs(gap / DAY_MS - 1) < SLACK &&
    times.length >= FEWEST_WEEKDAYS &&
    times.every((time) => partOfDate.weekday(time) <= 5)
  const guesses = [
    ...(months > 0 ? [monthSteps(monthOf(first), months, day)] : []),
    ...(isWorkingWeek ? [weekdaySteps(first)] : []),
    clockSteps(first, gap, Math.round),
    clockSteps(first, Math.round(gap / size) * size, Math.round),
  ]
  const even = guesses.find((steps) => keepsTo(steps, times))
  if (even) return even
  // The shortest span that will seldom be empty.
  const lengths = { hour: HOUR_MS, day: DAY_MS, week: WEEK_MS, month: MONTH_MS, quarter: 3 * MONTH_MS }
  const span = (Object.keys(lengths) as (keyof typeof lengths)[]).find((name) => 1.25 * lengths[name] >= gap)
  const isBrief = gap < HOUR_MS / 4
  return { ...(isBrief ? guesses.at(-1)! : spanSteps(first, span ?? 'year')), isEven: false }
}

function numberSteps(times: Float64Array): Steps {
  const [first, gap] = [times[0], usualGap(times)]
  const stepsOf = (step: number): Steps => ({
    unit: 'step',
    period: 1,
    isEven: true,
    placeOf: (time) => Math.round((time - first) / step),
    timeAt: (place) => Number((first + place * step).toPrecision(15)),
  })
  // The whole range tells the step more exactly than one rounded gap does.
  const count = times.subarray(1).reduce((sum, time, at) => sum + Math.round((time - times[at]) / gap), 0)
  const steps = stepsOf(count > 0 ? (times.at(-1)! - first) / count : gap)
  return keepsTo(steps, times) ? steps : { ...stepsOf(gap), isEven: false }
}

/** `times` are distinct and in order. */
export function calendarFor(times: Float64Array, isDate: boolean, span: Span): Calendar {
  if (!isDate) {
    const steps = numberSteps(times)
    return { ...steps, isDate, labelAt: (place) => String(Number(steps.timeAt(place).toFixed(6))) }
  }
  const steps = span === 'auto' ? dateSteps(times) : spanSteps(times[0], span)
  return { ...steps, isDate, labelAt: (place) => formatDate(steps.timeAt(place)) }
}
