// Dates as epoch milliseconds. One without a time zone is taken as UTC, so that it reads alike everywhere.
import type { DateOrder } from '../read-options.ts'

const LONGEST = 80
const ZERO = 0x30
const MINUTE_MS = 60_000
const DAY_MS = 86_400_000
/** As in POSIX: 69 is 1969, and 68 is 2068. */
const CENTURY_PIVOT = 69
const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
)

/** The zones of RFC 2822 and Central Europe's. CST is left out, as it is China's too. */
const ZONE_HOURS = new Map(
  Object.entries({ EDT: -4, EST: -5, CDT: -5, MDT: -6, MST: -7, PDT: -7, PST: -8, CET: 1, CEST: 2 }),
)

const TIME =
  /(?:T|,? +(?:at )?|(?<=[a-z/]\d{4}):)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s?([ap]\.?m\.?)? ?(?:Z|UTC|GMT|([EMP]ST|[ECMP]DT|CES?T))?(?:([+-])(\d\d):?(\d\d)?(?: \(\D+\))?)?$/i
const COMPACT_MOMENT = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)(?=Z?$)/
/** As C's ctime and the date command write it: Sat Jan 13 10:00:00 UTC 2024. */
const YEAR_AFTER_TIME = /^([a-z]{3} [a-z]{3}) +(\d\d?) (\d\d:.*) (\d{4})$/i
const PLAIN_MOMENT = /^\d{4}-\d\d-\d\d[T ](?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{3,9})?Z?$/
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/
const YEAR_AND_MONTH = /^([12]\d{3})[-/](\d\d)$/
const EAST_ASIAN = /^(\d{4})[年년] ?(\d\d?)[月월] ?(\d\d?)[日일]$/
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th|\.)?[- /]?([a-z]{3,9})\.?,?[- /]?(\d{4}|\d\d)$/i
const NAME_THEN_DAY = /^([a-z]{3,9})\.?[- /](?:(\d\d?)(?:st|nd|rd|th)?,?[- /])?(\d{4})$/i

function fullYear(digits: string | number): number {
  const year = Number(digits)
  if (typeof digits === 'number' || digits.length > 2) return year
  return year + (year < CENTURY_PIVOT ? 2000 : 1900)
}

/** NaN for a day that does not exist. */
function midnight(
  yearDigits: string | number,
  month: string | number,
  dayDigits: string | number = 1,
): number {
  const [year, monthIndex, day] = [fullYear(yearDigits), Number(month) - 1, Number(dayDigits)]
  if (year < 100 || monthIndex < 0 || monthIndex > 11 || day < 1) return NaN
  const time = Date.UTC(year, monthIndex, day)
  return day <= 28 || time < Date.UTC(year, monthIndex + 1) ? time : NaN
}

function monthNumber(name: string): number {
  return MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1
}

function parseDay(text: string, order: DateOrder): number {
  let match = YEAR_FIRST.exec(text)
  if (match) return midnight(match[1], match[3], match[4])
  match = YEAR_LAST.exec(text)
  if (match) {
    const [, first, mark, second, last] = match
    // 1.2.10 is a version.
    if (mark === '.' && last.length === 2 && first.length + second.length < 4) return NaN
    if (order === 'ymd') return midnight(first, second, last)
    return order === 'dmy' ? midnight(last, second, first) : midnight(last, first, second)
  }
  match = YEAR_AND_MONTH.exec(text) ?? EAST_ASIAN.exec(text)
  if (match) return midnight(match[1], match[2], match[3])
  const named = text.replace(WEEKDAY, '')
  match = DAY_THEN_NAME.exec(named)
  if (match) return midnight(match[3], monthNumber(match[2]), match[1])
  match = NAME_THEN_DAY.exec(named)
  return match ? midnight(match[3], monthNumber(match[1]), match[2]) : NaN
}

function sinceMidnight(time: RegExpExecArray): number {
  const [, hours, minutes, seconds = '0', fraction = '', half, zoneName = ''] = time
  const [zoneSign, zoneHours = '0', zoneMinutes = '0'] = time.slice(7)
  if (Number(hours) > (half ? 12 : 24) || Number(minutes) > 59 || Number(seconds) > 60) return NaN
  const afternoon = /^p/i.test(half ?? '') ? 12 : 0
  const hour = half ? (Number(hours) % 12) + afternoon : Number(hours)
  const offset = (zoneSign === '-' ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes))
  const zone = offset + 60 * (ZONE_HOURS.get(zoneName.toUpperCase()) ?? 0)
  const milliseconds = Number(fraction.padEnd(3, '0').slice(0, 3))
  return (hour * 60 + Number(minutes) - zone) * MINUTE_MS + Number(seconds) * 1000 + milliseconds
}

function twoDigits(text: string, at: number): number {
  return 10 * text.charCodeAt(at) + text.charCodeAt(at + 1) - 11 * ZERO
}

/** For a cell that matches PLAIN_MOMENT. It is read by position, as a column may hold millions. */
function plainMoment(cell: string): number {
  const day = midnight(100 * twoDigits(cell, 0) + twoDigits(cell, 2), twoDigits(cell, 5), twoDigits(cell, 8))
  const seconds = 3600 * twoDigits(cell, 11) + 60 * twoDigits(cell, 14) + twoDigits(cell, 17)
  return day + 1000 * seconds + (cell.length > 20 ? Number(cell.slice(20, 23)) : 0)
}

/** NaN if the cell is no date. `order` matters only for spellings such as 03/04/2024. */
export function parseDate(cell: string, order: DateOrder): number {
  if (cell.length > LONGEST) return NaN
  if (PLAIN_MOMENT.test(cell)) return plainMoment(cell)
  const text = cell
    .trim()
    .replace(COMPACT_MOMENT, '$1-$2-$3T$4:$5:$6')
    .replace(YEAR_AFTER_TIME, '$1 $2 $4 $3')
  const time = text.includes(':') ? TIME.exec(text) : null
  return time ? parseDay(text.slice(0, time.index), order) + sinceMidnight(time) : parseDay(text, order)
}

export function dependsOnOrder(cell: string): boolean {
  return /^\s*\d\d?[-/.] ?\d/.test(cell)
}

export function isDate(cell: string): boolean {
  return !Number.isNaN(parseDate(cell, 'dmy')) || !Number.isNaN(parseDate(cell, 'mdy'))
}

/** Digits that are a date only if the user says so: 2024, 20240131, a spreadsheet's 45322, or Unix time. */
export function parseDateNumber(cell: string): number {
  const text = cell.trim()
  if (/^\d{4}$/.test(text)) return midnight(text, 1)
  if (/^\d{8}$/.test(text)) return midnight(text.slice(0, 4), text.slice(4, 6), text.slice(6))
  if (/^\d{5}(\.\d+)?$/.test(text)) return Date.UTC(1899, 11, 30) + Math.round(Number(text) * DAY_MS)
  if (/^\d{9,10}$/.test(text)) return Number(text) * 1000
  return /^\d{12,13}$/.test(text) ? Number(text) : NaN
}
