// What pandas writes beside a Parquet or Arrow table: which columns were its index, and what their types were.
import { isRecord } from '../../core/json.ts'
import type { ColumnMaker } from './field.ts'
import { DAY_MS, Duration, TICKS_PER_SECOND } from './spellings.ts'
import type { Convert } from './spellings.ts'
import type { SourceColumn } from './type-values.ts'

/** A period is stored as a count from 1970. These give what pandas writes for it in a CSV file. */
const PERIODS = new Map<string, (count: number) => unknown>([
  ['Y', (years) => 1970 + years],
  ['Q', (quarters) => `${1970 + Math.floor(quarters / 4)}Q${1 + (quarters & 3)}`],
  ['M', (months) => new Date(Date.UTC(1970, months))],
  ['D', (days) => new Date(days * DAY_MS)],
  ['h', (hours) => new Date(hours * 3_600_000)],
  ['min', (minutes) => new Date(minutes * 60_000)],
  ['s', (seconds) => new Date(seconds * 1000)],
])

function parseNotes(text = '{}'): Record<string, unknown> {
  try {
    const parsed: unknown = JSON.parse(text)
    return isRecord(parsed) ? parsed : {}
  } catch {
    return {}
  }
}

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : [])

export function asUnnamedIndex(column: SourceColumn): SourceColumn {
  return { ...column, header: '', declared: { role: 'meta' } }
}

export class PandasNotes {
  readonly #index: unknown[]
  readonly #columns: Map<unknown, Record<string, unknown>>

  constructor(text?: string) {
    const notes = parseNotes(text)
    this.#index = listOf(notes.index_columns)
    this.#columns = new Map(
      listOf(notes.columns)
        .filter(isRecord)
        .map((column) => [column.field_name, column]),
    )
  }

  /** For a column whose integers count periods, or ticks of a duration. Other values pass unchanged. */
  converter(name: string, durationUnit?: string): Convert | undefined {
    const type = String(this.#columns.get(name)?.numpy_type)
    const unit = durationUnit ?? /^timedelta64\[(\w+)\]$/.exec(type)?.[1]
    const convert = unit
      ? (ticks: number) => new Duration(ticks / TICKS_PER_SECOND[unit])
      : PERIODS.get(/^period\[\d*([a-z]+)/i.exec(type)?.[1] ?? '')
    return convert && ((value) => (typeof value === 'bigint' ? convert(Number(value)) : value))
  }

  /** An index of evenly spaced integers, such as years, is not stored: the notes give its start and step. */
  #namedRanges(rowCount: number, maker: ColumnMaker): SourceColumn[] {
    return this.#index.filter(isRecord).flatMap(({ name, start, stop, step }) => {
      const [first, stride] = [Number(start), Number(step)]
      if (typeof name !== 'string' || Math.ceil((Number(stop) - first) / stride) !== rowCount) return []
      const values = maker.make()
      for (let row = 0; row < rowCount; row++) values.setNumber(row, first + row * stride)
      return [{ header: name, values }]
    })
  }

  /** Categoricals stay categories. The index, stored last, comes first as in a CSV file; with no name it is no feature. */
  apply(columns: readonly SourceColumn[], rowCount: number, maker: ColumnMaker): SourceColumn[] {
    const isUnnamed = ({ header }: SourceColumn) => /^__index_level_\d+__$/.test(header)
    const isIndex = (column: SourceColumn) => isUnnamed(column) || this.#index.includes(column.header)
    const index = [...this.#namedRanges(rowCount, maker), ...columns.filter(isIndex)]
    return [...index, ...columns.filter((column) => !isIndex(column))].map((column) => {
      if (isUnnamed(column)) return asUnnamedIndex(column)
      const isCategorical = this.#columns.get(column.header)?.pandas_type === 'categorical'
      return isCategorical ? { ...column, declared: { type: 'category' } } : { ...column, hasOneType: true }
    })
  }
}
