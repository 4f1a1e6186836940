import { quote } from '../../core/words.ts'
import { formatDate } from '../../table/column.ts'
import type { DateOrder } from '../read-options.ts'
import type { ColumnJob } from './column-job.ts'
import { dependsOnOrder, isDate, parseDate, parseDateNumber } from './dates.ts'
import type { MarkerTest } from './missing.ts'
import type { RawColumn } from './raw-column.ts'
import { isHopeless, readBothWays } from './readings.ts'
import type { Proposal } from './readings.ts'

const DATE_NAME =
  /(^|[\W_])(date|datetime|datum|day|when|timestamp|dob|born|joined|hired|created|updated|modified)($|[\W_])|_(at|on)$/i
const JUDGED_ROWS = 200
const LATEST_LIKELY = Date.UTC(2100, 0)

function warnOfDispute(disputed: string, order: DateOrder, job: ColumnJob): void {
  const other = order === 'dmy' ? 'mdy' : 'dmy'
  const [taken, rival] = [order, other as DateOrder].map((way) => formatDate(parseDate(disputed, way)))
  job.warn(
    'ambiguous-date',
    `could be read in two ways: ${quote(disputed)} was read as ${taken}, not ${rival}.`,
    {
      label: `Read the ${other === 'dmy' ? 'day' : 'month'} first`,
      choices: { dateOrder: other },
    },
  )
}

export function suggestsDates(name: string): boolean {
  return DATE_NAME.test(name.replace(/(?<=[a-z])(?=[A-Z])/g, '_'))
}

/** A spreadsheet's day numbers and 20240131 are dates only by their column's name, so the user decides. */
export function warnOfNumberedDates(values: Float64Array, job: ColumnJob): void {
  if (!suggestsDates(job.name)) return
  const numbers = values.subarray(0, JUDGED_ROWS).filter((value) => !Number.isNaN(value))
  const isLikelyDate = (value: number) => value > 9999 && parseDateNumber(String(value)) < LATEST_LIKELY
  if (numbers.length === 0 || !numbers.every(isLikelyDate)) return
  const date = formatDate(parseDateNumber(String(numbers[0])))
  job.warn('numbered-dates', `was read as numbers, but may hold dates: ${numbers[0]} would be ${date}.`, {
    label: 'Read as dates',
    choices: { type: 'date' },
  })
}

export async function proposeDates(
  raw: RawColumn,
  isMarker: MarkerTest,
  job: ColumnJob,
): Promise<Proposal | undefined> {
  const { dateOrder: chosen, type } = job.choices
  if (!type && chosen !== 'ymd' && isHopeless(raw, isDate, isMarker)) return undefined
  let orderMatters = false
  const readings = await readBothWays(raw, isMarker, job, (text) => {
    if (dependsOnOrder(text)) {
      orderMatters = true
      return [parseDate(text, chosen ?? 'dmy'), parseDate(text, chosen ?? 'mdy')]
    }
    let time = parseDate(text, 'dmy')
    if (Number.isNaN(time) && type === 'date') time = parseDateNumber(text)
    return [time, time]
  })
  if (!readings) return undefined

  const { explained, disputed } = readings
  const isTie = explained[0] === explained[1]
  const isDayFirst = isTie
    ? job.habits.isContinental || /^\d+\./.test(disputed ?? '')
    : explained[0] > explained[1]
  const order = chosen ?? (isDayFirst ? 'dmy' : 'mdy')
  const [values, rival] = isDayFirst ? readings.values : readings.values.toReversed()
  return {
    type: 'date',
    values,
    isInconsistent:
      orderMatters && values.some((time, code) => Number.isNaN(time) && !Number.isNaN(rival[code])),
    choices: orderMatters ? { dateOrder: order } : {},
    announce: () => {
      if (isTie && disputed) warnOfDispute(disputed, order, job)
    },
  }
}
