// Which of a table's columns hold the series and its times.
import { CoppiceError } from '../../core/errors.ts'
import { quote } from '../../core/words.ts'
import { makeDate } from '../../table/calendar.ts'
import { isNumeric, textAt } from '../../table/column.ts'
import type { Column, NumericColumn } from '../../table/column.ts'
import type { Table } from '../../table/table.ts'

const MONTH_OR_QUARTER = /^(\d{4})(?:[-/M](\d\d?)|[- ]?Q([1-4]))$/i
const NAME_OF_A_TIME = /^(year|time|t|day|week|period|step)$/i

export function valueColumn(table: Table, name: string | null, time: string | null): NumericColumn {
  const numbers = table.data.filter((column) => column.type === 'number' && column.name !== time)
  const usual =
    numbers.find(({ role }) => role === 'target') ??
    numbers.findLast((column) => column.role !== 'meta' && !NAME_OF_A_TIME.test(column.name)) ??
    numbers.at(-1)
  const column = name === null ? usual : table.column(name)
  if (column?.type === 'number' && column.name !== time) return column
  if (!column)
    throw new CoppiceError('invalid-data', 'A forecast needs a column of numbers; the table has none.')
  const fault = column.name === time ? 'is also the time' : `is a ${column.type} column`
  throw new CoppiceError(
    'invalid-parameter',
    `A forecast needs a column of numbers; ${quote(column.name)} ${fault}.`,
  )
}

/** Labels such as 2024-03 and 2024 Q1 become dates. Other labels give nothing. */
function asTimes(column: Column, rowCount: number): NumericColumn | undefined {
  if (isNumeric(column)) return column
  const values = new Float64Array(rowCount).fill(NaN)
  for (let row = 0; row < rowCount; row++) {
    const label = textAt(column, row)
    if (label === null) continue
    const [, year, month, quarter] = MONTH_OR_QUARTER.exec(label.trim()) ?? []
    values[row] = makeDate(Number(year), Number(month ?? 3 * Number(quarter) - 2), 1)
    if (Number.isNaN(values[row])) return undefined
  }
  return values.some(Number.isFinite)
    ? { name: column.name, type: 'date', role: column.role, values }
    : undefined
}

/** Whether numbers only rise, or only fall, and either have a time's name or mostly keep one step. */
function countsTime({ name, values }: NumericColumn): boolean {
  const gaps = values.subarray(1).map((value, at) => value - values[at])
  if (!gaps.every((gap) => gap * gaps[0] > 0)) return false
  const usual = gaps.toSorted()[gaps.length >> 1]
  return (
    NAME_OF_A_TIME.test(name) ||
    gaps.filter((gap) => Math.abs(gap / usual - 1) < 0.15).length > 0.75 * gaps.length
  )
}

/** The named column, or else the first of dates, or else the first of numbers that count time. */
export function timeColumn(table: Table, name: string | null, series: Column): NumericColumn | undefined {
  if (name === null) {
    const others = table.data.flatMap((column) =>
      column === series ? [] : (asTimes(column, table.rowCount) ?? []),
    )
    return others.find(({ type }) => type === 'date') ?? others.find(countsTime)
  }
  const times = asTimes(table.column(name), table.rowCount)
  if (times) return times
  throw new CoppiceError(
    'invalid-parameter',
    `The time must be dates, numbers, or labels such as 2024-03 or 2024 Q1; ${quote(name)} holds other labels.`,
  )
}
