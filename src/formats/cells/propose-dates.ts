import { quote } from '../../core/words.ts'
import { formatDate } from '../../table/column.ts'
import type { DateOrder } from '../read-options.ts'
import type { ColumnJob } from './column-job.ts'
import { dependsOnOrder, parseDate, parseDateNumber } from './dates.ts'
import type { MarkerTest } from './missing.ts'
import type { RawColumn } from './raw-column.ts'
import { readBothWays } from './readings.ts'
import type { Proposal } from './readings.ts'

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

export async function proposeDates(
  raw: RawColumn,
  isMarker: MarkerTest,
  job: ColumnJob,
): Promise<Proposal | undefined> {
  const { dateOrder: chosen, type } = job.choices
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
