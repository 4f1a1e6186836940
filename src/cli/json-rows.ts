// Rows as JSON, to and from a table. Types come from the model, so that one row is read as a million would be.
import { CoppiceError } from '../core/errors.ts'
import { isRecord } from '../core/json.ts'
import { listWords, quote } from '../core/words.ts'
import type { InputColumn } from '../ml/files/input-columns.ts'
import { categoryColumn } from '../table/column.ts'
import type { Column } from '../table/column.ts'
import { Table } from '../table/table.ts'
import { jsonCell } from './read.ts'

const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?$/

/** A time without a zone is UTC, as in files. */
function epochMsOf(text: string): number | undefined {
  const [, day, time = '00:00', zone = 'Z'] = ISO_DATE.exec(text) ?? []
  const epochMs = Date.parse(`${day}T${time}${zone}`)
  // `Date` would take 30 February for a day in March.
  return Number.isNaN(epochMs) || !new Date(day).toISOString().startsWith(day) ? undefined : epochMs
}

const asNumber = (value: unknown) => (typeof value === 'number' ? value : undefined)
const asLabel = (value: unknown) => (typeof value === 'object' ? undefined : String(value as string))

function columnOf({ name, type }: InputColumn, rows: readonly Record<string, unknown>[]): Column {
  function read<Item>(expectation: string, convert: (value: unknown) => Item | undefined): (Item | null)[] {
    return rows.map(({ [name]: value }, row) => {
      const item = value === null ? null : convert(value)
      if (item !== undefined) return item
      throw new CoppiceError(
        'invalid-data',
        `Row ${row + 1} of ${quote(name)} holds ${quote(value)}; it must be ${expectation} or null.`,
      )
    })
  }
  if (type === 'category') return categoryColumn(name, read('text', asLabel))
  if (type === 'text') return { name, type, role: 'feature', values: read('text', asLabel) }
  const values =
    type === 'number'
      ? read('a number', asNumber)
      : read('a date such as "2024-03-09", epoch milliseconds', (value) =>
          typeof value === 'string' ? epochMsOf(value) : asNumber(value),
        )
  return { name, type, role: 'feature', values: Float64Array.from(values, (value) => value ?? NaN) }
}

/** Takes a row or a list of rows. Each must name every column, so that a misspelling cannot pass for a missing value. */
export function tableOfJson(body: unknown, inputs: readonly InputColumn[]): Table {
  const rows = (Array.isArray(body) ? body : [body]).map((row: unknown, index) => {
    if (!isRecord(row))
      throw new CoppiceError('invalid-input', `Row ${index + 1} must be an object; got ${quote(row)}.`)
    const absent = inputs.filter(({ name }) => !Object.hasOwn(row, name)).map(({ name }) => quote(name))
    if (absent.length === 0) return row
    throw new CoppiceError(
      'unknown-column',
      `Row ${index + 1} lacks ${listWords(absent)}. For a missing value, send null.`,
    )
  })
  return new Table(inputs.map((input) => columnOf(input, rows)))
}

export function jsonRows({ data, rowCount }: Table): Record<string, unknown>[] {
  return Array.from({ length: rowCount }, (_, row) =>
    Object.fromEntries(data.map((column) => [column.name, jsonCell(column, row)])),
  )
}
