export type ColumnType = 'number' | 'category' | 'text' | 'date'
export type Role = 'feature' | 'target' | 'meta'

export interface ColumnInfo {
  readonly name: string
  readonly type: ColumnType
  readonly role: Role
}

interface StoredColumn extends ColumnInfo {
  /** A stamp for each fitted model that its values came through; see src/ml/prepare/provenance.ts. */
  readonly madeBy?: readonly string[]
}

/** Missing is NaN. A date is epoch milliseconds, UTC. */
export interface NumericColumn extends StoredColumn {
  readonly type: 'number' | 'date'
  readonly values: Float64Array
}

/** `codes` index `levels`, which are sorted unless they are bins in order; missing is −1. A subset of rows keeps all the levels. */
export interface CategoryColumn extends StoredColumn {
  readonly type: 'category'
  readonly codes: Int32Array
  readonly levels: readonly string[]
}

export interface TextColumn extends StoredColumn {
  readonly type: 'text'
  readonly values: readonly (string | null)[]
}

/** Tables share columns, so nothing ever writes to a column's arrays. */
export type Column = NumericColumn | CategoryColumn | TextColumn
export type Value = number | string | null

export const MISSING_CODE = -1

export function isNumeric(column: Column): column is NumericColumn {
  return column.type === 'number' || column.type === 'date'
}

export function numberColumn(name: string, values: Float64Array, role: Role = 'feature'): NumericColumn {
  return { name, type: 'number', role, values }
}

/** Takes levels in any order, sorts them, and renumbers `codes` in place to match. */
export function categoryFromCodes(
  name: string,
  codes: Int32Array,
  unsortedLevels: readonly string[],
  role: Role = 'feature',
): CategoryColumn {
  const levels = unsortedLevels.toSorted()
  const position = new Map(levels.map((level, index) => [level, index]))
  const renumbered = Int32Array.from(unsortedLevels, (level) => position.get(level)!)
  for (let row = 0; row < codes.length; row++) {
    if (codes[row] !== MISSING_CODE) codes[row] = renumbered[codes[row]]
  }
  return { name, type: 'category', role, codes, levels }
}

export function categoryColumn(name: string, labels: ArrayLike<string | null>, role?: Role): CategoryColumn {
  const seen = new Map<string, number>()
  const codes = new Int32Array(labels.length)
  for (let row = 0; row < labels.length; row++) {
    const label = labels[row]
    if (label !== null && !seen.has(label)) seen.set(label, seen.size)
    codes[row] = label === null ? MISSING_CODE : seen.get(label)!
  }
  return categoryFromCodes(name, codes, [...seen.keys()], role)
}

export function columnLength(column: Column): number {
  return column.type === 'category' ? column.codes.length : column.values.length
}

export function valueAt(column: Column, row: number): Value {
  return column.type === 'category' ? (column.levels[column.codes[row]] ?? null) : column.values[row]
}

export function isMissingAt(column: Column, row: number): boolean {
  const value = valueAt(column, row)
  return value === null || Number.isNaN(value)
}

export function hasMissing(column: Column): boolean {
  if (column.type === 'category') return column.codes.includes(MISSING_CODE)
  return column.type === 'text' ? column.values.includes(null) : column.values.includes(NaN)
}

/** ISO 8601, without the time when it is midnight. */
export function formatDate(epochMs: number): string {
  return new Date(epochMs).toISOString().replace('T00:00:00.000Z', '')
}

/** A cell as exact text, or null where it is missing. */
export function textAt(column: Column, row: number): string | null {
  if (isMissingAt(column, row)) return null
  return column.type === 'date' ? formatDate(column.values[row]) : String(valueAt(column, row))
}

/** Copies the chosen items into `into`. A row of −1 gives `missing`. */
export function gather<Item, Into extends { [index: number]: Item }>(
  from: ArrayLike<Item>,
  rows: ArrayLike<number>,
  into: Into,
  missing: Item,
): Into {
  for (let index = 0; index < rows.length; index++)
    into[index] = rows[index] < 0 ? missing : from[rows[index]]
  return into
}

/** The chosen rows, in the order given. A row of −1 gives a missing value. */
export function takeRows(column: Column, rows: ArrayLike<number>): Column {
  const { length } = rows
  if (column.type === 'category') {
    return { ...column, codes: gather(column.codes, rows, new Int32Array(length), MISSING_CODE) }
  }
  if (column.type === 'text') {
    return { ...column, values: gather(column.values, rows, Array.from<string | null>({ length }), null) }
  }
  return { ...column, values: gather(column.values, rows, new Float64Array(length), NaN) }
}
