import { CoppiceError } from '../core/errors.ts'
import { checkTableSize } from '../core/limits.ts'
import type { Warning } from '../core/warnings.ts'
import { listWords, plural, quote } from '../core/words.ts'
import { columnLength, gather, takeRows, valueAt } from './column.ts'
import type { Column, ColumnInfo, Role, Value } from './column.ts'

/** Where a table's rows came from. Tables with the same `source` object number their rows alike. */
export interface Lineage {
  readonly source: object
  /** Each row's position in the source. Absent when the rows are the source's own, in order. */
  readonly rows?: Int32Array
}

interface TableExtras {
  readonly warnings?: readonly Warning[]
  readonly lineage?: Lineage
}

/** Immutable, typed columns of equal length. */
export class Table {
  readonly rowCount: number
  readonly columns: readonly ColumnInfo[]
  readonly warnings: readonly Warning[]
  /** The columns with their arrays. */
  readonly data: readonly Column[]
  readonly lineage: Lineage
  readonly #byName = new Map<string, Column>()
  readonly #decoded = new Map<string, readonly Value[]>()

  constructor(data: readonly Column[], { warnings = [], lineage = { source: {} } }: TableExtras = {}) {
    this.rowCount = data.length > 0 ? columnLength(data[0]) : 0
    checkTableSize('The table', this.rowCount, data.length)
    for (const column of data) {
      if (this.#byName.has(column.name)) {
        throw new CoppiceError('invalid-data', `Two columns are called ${quote(column.name)}.`)
      }
      if (columnLength(column) !== this.rowCount) {
        throw new CoppiceError(
          'invalid-data',
          `Column ${quote(column.name)} has ${plural(columnLength(column), 'value')}, ` +
            `but ${quote(data[0].name)} has ${this.rowCount}.`,
        )
      }
      this.#byName.set(column.name, column)
    }
    this.data = data
    this.columns = data.map(({ name, type, role }) => ({ name, type, role }))
    this.warnings = warnings
    this.lineage = lineage
  }

  has(name: string): boolean {
    return this.#byName.has(name)
  }

  column(name: string): Column {
    const column = this.#byName.get(name)
    if (column) return column
    const present = listWords(this.columns.map((other) => quote(other.name))) || 'no columns'
    throw new CoppiceError('unknown-column', `There is no column ${quote(name)}. The table has ${present}.`)
  }

  /** A missing number or date (epoch milliseconds) is NaN; any other missing value is null. */
  values(name: string): ArrayLike<Value> & Iterable<Value> {
    const column = this.column(name)
    if (column.type !== 'category') return column.values
    const labels = this.#decoded.get(name) ?? Array.from(column.codes, (_, row) => valueAt(column, row))
    this.#decoded.set(name, labels)
    return labels
  }

  /** The chosen rows, in the order given. */
  take(rows: ArrayLike<number>): Table {
    const { source, rows: known } = this.lineage
    const sourceRows = known ? gather(known, rows, new Int32Array(rows.length), -1) : Int32Array.from(rows)
    return new Table(
      this.data.map((column) => takeRows(column, rows)),
      { lineage: { source, rows: sourceRows } },
    )
  }

  /** The same rows with other columns. */
  withData(data: readonly Column[]): Table {
    return new Table(data, { lineage: this.lineage })
  }

  withRoles(roleOf: (column: ColumnInfo) => Role): Table {
    const data = this.data.map((column) => ({ ...column, role: roleOf(column) }))
    return new Table(data, { lineage: this.lineage, warnings: this.warnings })
  }

  /** Makes one column the target. An earlier target becomes a feature. */
  withTarget(target: string): Table {
    this.column(target)
    return this.withRoles(({ name, role }) => {
      if (name === target) return 'target'
      return role === 'target' ? 'feature' : role
    })
  }
}

export function checkIsTable(value: unknown): asserts value is Table {
  if (value instanceof Table) return
  throw new CoppiceError(
    'invalid-input',
    `Expected a table from readTable or tableFrom; got ${quote(value)}.`,
  )
}

/** `wanted`, or the first of `wanted_2`, `wanted_3`, … that is free. */
export function freeName(wanted: string, isTaken: (name: string) => boolean): string {
  let name = wanted
  for (let suffix = 2; isTaken(name); suffix++) name = `${wanted}_${suffix}`
  return name
}
