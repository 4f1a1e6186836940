import { CoppiceError } from '../../core/errors.ts'
import { checkTableSize, limits } from '../../core/limits.ts'
import { plural, quote } from '../../core/words.ts'
import { formatDate } from '../../table/column.ts'
import type { ReadJob } from '../read-job.ts'
import { Duration } from './spellings.ts'
import type { SourceColumn } from './type-values.ts'
import { ValueColumn } from './value-column.ts'

/** What is said of a column whose values a table has no type for. */
const ODDITIES = {
  list: 'holds lists, which were kept as JSON text.',
  binary: 'holds binary data; only its size was kept.',
  duration: 'holds durations, which were read as seconds.',
}

const strictUtf8 = new TextDecoder('utf-8', { fatal: true })

/** Makes a table's columns, and refuses before they would pass the limits. */
export class ColumnMaker {
  readonly job: ReadJob
  #rows: number
  #columns = 0
  readonly #expectedRows: number

  constructor(job: ReadJob, expectedRows = 0) {
    this.job = job
    this.#rows = this.#expectedRows = expectedRows
  }

  readonly checkRows = (rows: number): void => {
    this.#rows = Math.max(this.#rows, rows)
    checkTableSize(this.job.subject, this.#rows, this.#columns)
  }

  make(): ValueColumn {
    this.#columns++
    this.checkRows(0)
    return new ValueColumn(this.checkRows, this.#expectedRows)
  }
}

function asText(bytes: Uint8Array): string | undefined {
  try {
    const text = strictUtf8.decode(bytes)
    return /[^\P{Cc}\s]/u.test(text) ? undefined : text
  } catch {
    return undefined
  }
}

function entriesOf(value: object): Iterable<[unknown, unknown]> {
  return value instanceof Map ? value : Object.entries(value)
}

/** JSON, with long integers kept whole. */
function asJson(value: unknown): string {
  if (typeof value === 'bigint') return String(value)
  if (typeof value !== 'object' || value === null) return JSON.stringify(value ?? null)
  if (value instanceof Date)
    return Number.isNaN(value.getTime()) ? 'null' : `"${formatDate(value.getTime())}"`
  if (value instanceof Duration) return asJson(value.seconds)
  if (value instanceof Uint8Array) return JSON.stringify(asText(value) ?? plural(value.length, 'byte'))
  if (Array.isArray(value)) return `[${Array.from(value, asJson).join(',')}]`
  const members = Array.from(entriesOf(value), ([key, item]) => `${asJson(String(key))}:${asJson(item)}`)
  return `{${members.join(',')}}`
}

/** A place in a record. Its plain values make one column, and each key of its objects is a field below it. */
export class Field {
  readonly children = new Map<string, Field>()
  readonly #maker: ColumnMaker
  readonly #depth: number
  #values: ValueColumn | undefined
  #oddity: keyof typeof ODDITIES | undefined

  constructor(maker: ColumnMaker, depth = 0) {
    this.#maker = maker
    this.#depth = depth
  }

  get values(): ValueColumn {
    return (this.#values ??= this.#maker.make())
  }

  child(name: string): Field {
    let child = this.children.get(name)
    if (child) return child
    if (this.#depth > limits.jsonDepth) throw tooDeep(this.#maker.job)
    child = new Field(this.#maker, this.#depth + 1)
    this.children.set(name, child)
    return child
  }

  /** Takes a plain value, a Date, a Duration, bytes, a list, a Map or an object. */
  set(row: number, value: unknown): void {
    if (typeof value === 'number') this.values.setNumber(row, value)
    else if (typeof value === 'string') this.values.setText(row, value)
    else if (typeof value === 'boolean') this.values.setText(row, String(value))
    else if (typeof value === 'bigint') {
      if (Number.isSafeInteger(Number(value))) this.values.setNumber(row, Number(value))
      else this.values.setText(row, String(value))
    } else if (typeof value === 'object' && value !== null) this.#setObject(row, value)
    else this.values.setNumber(row, NaN)
  }

  /** The columns at and below this field, named by their paths: "address.city". */
  columns(header: string): SourceColumn[] {
    const below = [...this.children].flatMap(([name, child]) =>
      child.columns(this.#depth === 0 ? name : `${header}.${name}`),
    )
    if (this.#oddity)
      this.#maker.job.warn(`${this.#oddity}-column`, `${quote(header)} ${ODDITIES[this.#oddity]}`)
    const isOnlyParent = this.children.size > 0 && (this.#values?.isEmpty ?? true)
    return isOnlyParent ? below : [{ header, values: this.values }, ...below]
  }

  #setObject(row: number, value: object): void {
    if (value instanceof Date) this.values.setDate(row, value.getTime())
    else if (value instanceof Duration) {
      this.#oddity = 'duration'
      this.values.setNumber(row, value.seconds)
    } else if (value instanceof Uint8Array) {
      const text = asText(value)
      if (text === undefined) this.#oddity = 'binary'
      this.values.setText(row, text ?? plural(value.length, 'byte'))
    } else if (Array.isArray(value)) {
      this.#oddity = 'list'
      this.values.setText(row, asJson(value))
    } else for (const [key, item] of entriesOf(value)) this.child(String(key)).set(row, item)
  }
}

export function tooDeep(job: ReadJob, place = ''): CoppiceError {
  return new CoppiceError(
    'limit-exceeded',
    `${job.subject} has values nested more than ${limits.jsonDepth} deep${place}, which is the limit.`,
  )
}
