// What pandas writes beside a Parquet or Arrow table: which columns were its index, and what their types were.
import { isRecord } from '../../core/json.ts'
import type { SourceColumn } from './type-values.ts'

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

  /** Such as 'ns', if the column holds durations. Parquet stores them as bare integers. */
  durationUnit(name: string): string | undefined {
    return /^timedelta64\[(\w+)\]$/.exec(String(this.#columns.get(name)?.numpy_type))?.[1]
  }

  /** Categoricals stay categories. The index, stored last, comes first as in a CSV file; with no name it is no feature. */
  apply(columns: readonly SourceColumn[]): SourceColumn[] {
    const isUnnamed = ({ header }: SourceColumn) => /^__index_level_\d+__$/.test(header)
    const isIndex = (column: SourceColumn) => isUnnamed(column) || this.#index.includes(column.header)
    return [...columns.filter(isIndex), ...columns.filter((column) => !isIndex(column))].map((column) => {
      if (isUnnamed(column)) return asUnnamedIndex(column)
      const isCategorical = this.#columns.get(column.header)?.pandas_type === 'categorical'
      return isCategorical ? { ...column, declared: { type: 'category' } } : column
    })
  }
}
