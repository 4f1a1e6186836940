// The Gregorian calendar in UTC, on epoch milliseconds. NaN gives NaN.
import type { DatePart } from '../core/shaping-terms.ts'

export const DAY_MS = 86_400_000
/** `Date` reaches this far either side of 1970. */
export const FURTHEST_MS = 8.64e15

// One `Date` serves every row: making one for each costs more than reading it.
const clock = new Date(0)

function at(epochMs: number): Date {
  clock.setTime(epochMs)
  return clock
}

export const startOfDay = (epochMs: number): number => Math.floor(epochMs / DAY_MS) * DAY_MS
const weekday = (epochMs: number) => ((at(epochMs).getUTCDay() + 6) % 7) + 1
const dayOfYear = (epochMs: number) => Math.round((epochMs - at(epochMs).setUTCMonth(0, 1)) / DAY_MS) + 1

export const partOfDate: Record<DatePart, (epochMs: number) => number> = {
  year: (epochMs) => at(epochMs).getUTCFullYear(),
  quarter: (epochMs) => Math.floor(at(epochMs).getUTCMonth() / 3) + 1,
  month: (epochMs) => at(epochMs).getUTCMonth() + 1,
  // An ISO week belongs to the year of its Thursday.
  week: (epochMs) => Math.ceil(dayOfYear(epochMs + (4 - weekday(epochMs)) * DAY_MS) / 7),
  day: (epochMs) => at(epochMs).getUTCDate(),
  weekday,
  dayOfYear,
  hour: (epochMs) => at(epochMs).getUTCHours(),
  minute: (epochMs) => at(epochMs).getUTCMinutes(),
  second: (epochMs) => at(epochMs).getUTCSeconds(),
}

/** NaN for a day that does not exist, such as 30 February. */
export function makeDate(year: number, month: number, day: number): number {
  const epochMs = at(0).setUTCFullYear(year, month - 1, day)
  const exists =
    clock.getUTCFullYear() === year && clock.getUTCMonth() === month - 1 && clock.getUTCDate() === day
  return exists ? epochMs : NaN
}

const ISO_DATE = /^(\d{4})-(\d\d?)-(\d\d?)(?:[T ]([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?Z?)?$/

/** Reads "2024-03-31", with or without a time. Anything else gives NaN. */
export function parseIsoDate(text: string): number {
  const match = ISO_DATE.exec(text.trim())
  if (!match) return NaN
  const [year, month, day, hour, minute, second] = match.slice(1).map((part) => Number(part ?? 0))
  return makeDate(year, month, day) + Math.round(((hour * 60 + minute) * 60 + second) * 1000)
}
