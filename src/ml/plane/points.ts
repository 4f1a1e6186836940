// A table's rows as points on the plane of two of its columns.
import { CoppiceError } from '../../core/errors.ts'
import type { ParamValues } from '../../core/params.ts'
import { sequence } from '../../core/random.ts'
import type { Warning } from '../../core/warnings.ts'
import { formatCount, formatNumber, plural, quote } from '../../core/words.ts'
import { gather } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import { holdsClasses } from '../../table/labels.ts'
import { summarise } from '../../table/summary.ts'
import { checkIsTable } from '../../table/table.ts'
import type { Table } from '../../table/table.ts'
import type { planeSchema } from './options.ts'

const TELLING_NAMES = [/^(x|lon|lng|long|longitude)$/i, /^(y|lat|latitude)$/i]
/** Beyond this, or below its inverse, a squared distance is out of range. */
export const WIDEST_SPAN = 1e150
const LOPSIDED_RATIO = 20

export interface Coordinate {
  readonly name: string
  /** One for each point. */
  readonly values: Float64Array
  readonly min: number
  readonly max: number
}

export interface PlanePoints {
  readonly x: Coordinate
  readonly y: Coordinate
  /** Each point's row in the table. */
  readonly rows: Int32Array
  readonly warnings: readonly Warning[]
}

export const spanOf = ({ min, max }: Coordinate): number => max - min

export const lengthOf = (across: number, up: number): number => Math.sqrt(across * across + up * up)

/** Some of the number columns, in their own order. Features go before others, and amounts before codes for classes. */
export function likeliestAmounts(numbers: readonly Column[], count: number): Column[] {
  const chosen = new Set<Column>()
  const isFeature = ({ role }: Column) => role === 'feature'
  for (const suits of [
    (column: Column) => isFeature(column) && !holdsClasses(column),
    isFeature,
    () => true,
  ]) {
    for (const column of numbers) if (chosen.size < count && suits(column)) chosen.add(column)
  }
  return numbers.filter((column) => chosen.has(column))
}

function columnNames(owner: string, table: Table, given: readonly (string | null)[]): string[] {
  const numbers = table.data.filter(({ type }) => type === 'number')
  const free = numbers.filter(({ name }) => !given.includes(name))
  const isNamed = TELLING_NAMES.every((pattern) => numbers.some(({ name }) => pattern.test(name)))
  const named = given.map(
    (name, axis) =>
      name ?? (isNamed ? free.find((column) => TELLING_NAMES[axis].test(column.name))?.name : undefined),
  )
  const spare = free.filter(({ name }) => !named.includes(name))
  const others = likeliestAmounts(spare, named.filter((name) => name === undefined).length)
  return named.map((wanted) => {
    const name = wanted ?? others.shift()?.name
    if (name === undefined)
      throw new CoppiceError(
        'invalid-data',
        `${owner} needs two number columns to place the rows; the table has ${formatCount(numbers.length)}.`,
      )
    const { type } = table.column(name)
    if (type === 'number') return name
    throw new CoppiceError('invalid-data', `${owner} needs numbers, but ${quote(name)} is a ${type} column.`)
  })
}

function coordinateOf(name: string, column: Float64Array, rows: Int32Array): Coordinate {
  const values = gather(column, rows, new Float64Array(rows.length), NaN)
  const { min, max } = summarise(values)
  if (max === min || (max - min < WIDEST_SPAN && max - min > 1 / WIDEST_SPAN))
    return { name, values, min, max }
  throw new CoppiceError(
    'invalid-data',
    `${quote(name)} runs from ${formatNumber(min)} to ${formatNumber(max)}, where distances cannot be measured. Scale it first.`,
  )
}

/** Rows that lack either value are left out, with a warning. */
export function planePoints(
  owner: string,
  table: Table,
  given: ParamValues<typeof planeSchema>,
): PlanePoints {
  checkIsTable(table)
  const names = columnNames(owner, table, [given.x, given.y])
  const [across, up] = names.map((name) => table.values(name) as Float64Array)
  const rows = sequence(table.rowCount).filter(
    (row) => Number.isFinite(across[row]) && Number.isFinite(up[row]),
  )
  const both = names.map(quote)
  if (rows.length === 0) throw new CoppiceError('invalid-data', `No row has both ${both.join(' and ')}.`)
  const lacking = table.rowCount - rows.length
  const message = `Left out ${plural(lacking, 'row')} without ${both.join(' or ')}.`
  return {
    x: coordinateOf(names[0], across, rows),
    y: coordinateOf(names[1], up, rows),
    rows,
    warnings: lacking > 0 ? [{ code: 'missing-places', message }] : [],
  }
}

/** Warns where one column all but decides every distance. */
export function scaleWarnings({ x, y }: PlanePoints): Warning[] {
  const [narrow, wide] = [x, y].toSorted((a, b) => spanOf(a) - spanOf(b))
  const ratio = spanOf(wide) / spanOf(narrow)
  if (!Number.isFinite(ratio) || ratio < LOPSIDED_RATIO) return []
  const message = `${quote(wide.name)} spans ${formatNumber(ratio, 2)} times as much as ${quote(narrow.name)}, and so decides the distances. If their units differ, scale them first.`
  return [{ code: 'unscaled', message }]
}
