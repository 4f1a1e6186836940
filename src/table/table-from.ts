import { CoppiceError } from '../core/errors.ts'
import { isRecord, ownValue } from '../core/json.ts'
import { checkTableSize } from '../core/limits.ts'
import type { Warning } from '../core/warnings.ts'
import { quote } from '../core/words.ts'
import { formatDate, numberColumn } from './column.ts'
import type { Column } from './column.ts'
import { stringColumn } from './strings.ts'
import { Table } from './table.ts'

export type PlainValue = number | bigint | string | boolean | Date | null | undefined
export type PlainColumns = Readonly<Record<string, ArrayLike<PlainValue>>>
export type PlainRows = readonly Readonly<Record<string, PlainValue>>[]

/** Builds a table from named arrays, or from row objects. The values are copied. */
export function tableFrom(source: PlainColumns | PlainRows): Table {
  const named = Array.isArray(source) ? columnsOfRows(source) : checkedColumns(source)
  checkTableSize('The table', named[0]?.[1].length ?? 0, named.length)
  const warnings: Warning[] = []
  const data = named.map(([name, values]) => typedColumn(name, values, warnings))
  return new Table(data, { warnings })
}

type NamedValues = [name: string, values: ArrayLike<unknown>]

function columnsOfRows(rows: readonly unknown[]): NamedValues[] {
  const names = new Set<string>()
  const records = Array.from(rows, (row, index) => {
    if (!isRecord(row)) {
      throw new CoppiceError('invalid-input', `Row ${index + 1} must be an object; got ${quote(row)}.`)
    }
    for (const name of Object.keys(row)) names.add(name)
    return row
  })
  checkTableSize('The table', rows.length, names.size)
  return [...names].map((name) => [name, records.map((record) => ownValue(record, name))])
}

function checkedColumns(source: unknown): NamedValues[] {
  if (!isRecord(source)) {
    throw new CoppiceError(
      'invalid-input',
      `tableFrom takes named arrays or an array of rows; got ${quote(source)}.`,
    )
  }
  return Object.entries(source).map(([name, values]) => {
    if (Array.isArray(values) || ArrayBuffer.isView(values)) return [name, values as ArrayLike<unknown>]
    throw new CoppiceError('invalid-input', `Column ${quote(name)} must be an array; got ${quote(values)}.`)
  })
}

type Kind = 'missing' | 'number' | 'date' | 'string' | 'boolean'

function kindOf(value: unknown): Kind | undefined {
  if (value === null || value === undefined || Number.isNaN(value)) return 'missing'
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'missing' : 'date'
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? 'number' : 'string'
  const type = typeof value
  return type === 'number' || type === 'string' || type === 'boolean' ? type : undefined
}

function typedColumn(name: string, values: ArrayLike<unknown>, warnings: Warning[]): Column {
  if (ArrayBuffer.isView(values) && typeof values[0] === 'number') {
    return numberColumn(name, new Float64Array(values as ArrayLike<number>))
  }
  const kinds = new Set<Kind>()
  for (let row = 0; row < values.length; row++) {
    const kind = kindOf(values[row])
    if (!kind) {
      throw new CoppiceError(
        'invalid-data',
        `Row ${row + 1} of ${quote(name)} holds ${quote(values[row])}; ` +
          'a value must be a number, string, boolean, Date or null.',
      )
    }
    if (kind !== 'missing') kinds.add(kind)
  }
  const [only = 'number'] = kinds
  if (kinds.size > 1) {
    warnings.push({
      code: 'mixed-types',
      message: `${quote(name)} mixes kinds of value; all were read as labels.`,
    })
  } else if (only === 'number' || only === 'date') {
    return {
      name,
      type: only,
      role: 'feature',
      values: Float64Array.from(values, (value) => Number(value ?? NaN)),
    }
  }
  return stringColumn(name, Array.from(values, asLabel))
}

function asLabel(value: unknown): string | null {
  if (kindOf(value) === 'missing') return null
  return value instanceof Date ? formatDate(value.getTime()) : String(value)
}
