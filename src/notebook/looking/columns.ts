// Which columns a chart shows, when they are named and when they are left to it.
import { CoppiceError } from '../../core/errors.ts'
import { plural, quote } from '../../core/words.ts'
import { isNumeric } from '../../table/column.ts'
import type { NumericColumn } from '../../table/column.ts'
import { holdsClasses } from '../../table/labels.ts'
import { finiteRange } from '../../table/spread.ts'
import type { Table } from '../../table/table.ts'

export function numericColumn(table: Table, name: string): NumericColumn {
  const column = table.column(name)
  if (isNumeric(column)) return column
  throw new CoppiceError(
    'invalid-parameter',
    `${quote(name)} is a ${column.type} column; this needs numbers or dates. A bar chart can count its values.`,
  )
}

export function drawableColumn(table: Table, name: string): NumericColumn {
  const column = numericColumn(table, name)
  if (column.values.some(Number.isFinite)) return column
  throw new CoppiceError(
    'invalid-data',
    `${quote(name)} has no finite values to draw. Choose another column.`,
  )
}

/** 0 for amounts that vary, then classes written as numbers, constants, and 3 for nothing to draw. */
function dullness(column: NumericColumn): number {
  const { min, max, count } = finiteRange(column.values)
  if (count === 0) return 3
  return min === max ? 2 : Number(holdsClasses(column))
}

/** Up to `most` columns worth drawing, the best first. An amount that is the target leads. */
export function tellingColumns(
  table: Table,
  most: number,
  except: readonly (string | null)[] = [],
): NumericColumn[] {
  const numeric = table.data.filter(isNumeric).filter(({ name }) => !except.includes(name))
  const byRole = ['target', 'feature', 'meta'].flatMap((role) =>
    numeric.filter((column) => column.role === role),
  )
  const tiers: NumericColumn[][] = [[], [], [], []]
  for (const column of byRole) {
    // Row numbers and ids vary, but say nothing.
    tiers[Math.max(dullness(column), column.role === 'meta' && column.type !== 'date' ? 2 : 0)].push(column)
    if (tiers[0].length === most) break
  }
  return tiers.slice(0, -1).flat().slice(0, most)
}

export function tooFewColumns(chart: string, needed: number, found: number): CoppiceError {
  return new CoppiceError(
    'invalid-data',
    `${chart} needs ${plural(needed, 'column')} with numbers or dates, and has ${found}.`,
  )
}

export function chosenAmount(chart: string, table: Table, name: string | null): NumericColumn {
  const column = name === null ? tellingColumns(table, 1).at(0) : drawableColumn(table, name)
  if (!column) throw tooFewColumns(chart, 1, 0)
  return column
}
