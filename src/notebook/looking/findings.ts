// What the charts have in common: their words, their axes and the shape of their result.
import type { Json, JsonObject } from '../../core/json.ts'
import type { Warning } from '../../core/warnings.ts'
import { formatNumber, plural } from '../../core/words.ts'
import { formatDate } from '../../table/column.ts'
import type { ColumnInfo } from '../../table/column.ts'
import { axisAround } from '../pictures/colouring.ts'
import type { Axis, PictureBase } from '../pictures/shapes.ts'
import type { StepResult } from '../step.ts'

export const DAY_MS = 86_400_000
const LATEST_DATE_MS = 8.64e15

export interface Chart extends PictureBase {
  /** How to read the chart, and what it leaves out. */
  readonly caption: string
}

/** A chart whose bins, bars or boxes can be selected. */
export interface MarkedChart extends Chart {
  /** −1 for a row that is in none. */
  readonly markOfRow: Int32Array
  /** Which rows each holds: "where sex is male". */
  readonly markWords: readonly string[]
}

/** A value in its column's terms. `span` is the gap to the values beside it, from which it must be told apart. */
export function formatValue({ type }: Pick<ColumnInfo, 'type'>, value: number, span = Infinity): string {
  if (type === 'date' && Math.abs(value) <= LATEST_DATE_MS) {
    const unit = span >= DAY_MS ? DAY_MS : 1000
    return formatDate(Math.floor(value / unit) * unit).replace(/T(.{8}).*/, ' $1')
  }
  const digits = Math.ceil(Math.log10(Math.abs(value) / span)) + 2
  if (!(span > 0 && digits > 4)) return formatNumber(value)
  const precise = Math.min(digits, 17)
  return span < 10 ? String(Number(value.toPrecision(precise))) : formatNumber(value, precise)
}

export function axisOver({ name, type }: Pick<ColumnInfo, 'name' | 'type'>, low: number, high: number): Axis {
  const room = type === 'date' && low === high ? DAY_MS : 0
  return axisAround(name, Float64Array.of(low - room, high + room), { isDate: type === 'date' })
}

export function leftOutWords(rows: number): string {
  return rows > 0 ? ` Leaves out ${plural(rows, 'row')} with a missing or infinite value.` : ''
}

/** JSON has neither NaN nor infinity. */
export function asJson(value: number | string | null): Json {
  if (typeof value !== 'number' || Number.isFinite(value)) return value
  return Number.isNaN(value) ? null : String(value)
}

export function chartResult(
  chart: Chart,
  summary: JsonObject,
  warnings: readonly Warning[] = [],
): StepResult {
  return { outputs: {}, summary, headline: chart.finding, warnings, detail: chart }
}
