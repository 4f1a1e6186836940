import { checkTableSize } from '../core/limits.ts'
import type { Pacer } from '../core/pacer.ts'
import { columnLength, isMissingAt, isNumeric } from './column.ts'
import type { CategoryColumn, Column } from './column.ts'
import { asCategory, stringsOf } from './encode.ts'
import { Table } from './table.ts'
import { takeCodes, takeColumn } from './take.ts'

function blankLike(column: Column, rowCount: number, pacer: Pacer): Promise<Column> {
  return takeColumn(column, new Int32Array(rowCount).fill(-1), pacer)
}

function isBlank(column: Column): boolean {
  for (let row = columnLength(column) - 1; row >= 0; row--) if (!isMissingAt(column, row)) return false
  return true
}

function joined<Items extends Int32Array | Float64Array>(into: Items, top: Items, bottom: Items): Items {
  into.set(top)
  into.set(bottom, top.length)
  return into
}

async function stackCategories(
  top: CategoryColumn,
  bottom: CategoryColumn,
  pacer: Pacer,
): Promise<CategoryColumn> {
  const codes = new Int32Array(top.codes.length + bottom.codes.length)
  // Equal levels keep their order, which matters for bins.
  if (
    top.levels.length === bottom.levels.length &&
    top.levels.every((level, at) => level === bottom.levels[at])
  ) {
    return { ...top, codes: joined(codes, top.codes, bottom.codes) }
  }
  const all = await asCategory({ ...top, type: 'text', values: top.levels.concat(bottom.levels) }, pacer)
  const upper = await takeCodes(all.codes, top.codes, pacer)
  const lower = await takeCodes(all.codes.subarray(top.levels.length), bottom.codes, pacer)
  return { ...all, codes: joined(codes, upper, lower) }
}

/** Whether stacking them turns numbers or dates into labels. */
export function typesClash(a: Column, b: Column): boolean {
  return a.type !== b.type && (isNumeric(a) || isNumeric(b)) && !isBlank(a) && !isBlank(b)
}

/** One column above another, with the name and role of the top one. An empty column takes the other's type. */
export async function stackColumns(top: Column, bottom: Column, pacer: Pacer): Promise<Column> {
  const { name, role } = top
  if (top.type !== bottom.type && isBlank(bottom)) {
    return stackColumns(top, await blankLike(top, columnLength(bottom), pacer), pacer)
  }
  if (top.type !== bottom.type && isBlank(top)) {
    return stackColumns(await blankLike({ ...bottom, name, role }, columnLength(top), pacer), bottom, pacer)
  }
  if (isNumeric(top) && isNumeric(bottom) && top.type === bottom.type) {
    const values = new Float64Array(top.values.length + bottom.values.length)
    return { ...top, values: joined(values, top.values, bottom.values) }
  }
  if (top.type === 'category' || bottom.type === 'category') {
    if (top.type !== 'text' && bottom.type !== 'text') {
      return stackCategories(await asCategory(top, pacer), await asCategory(bottom, pacer), pacer)
    }
  }
  return {
    name,
    role,
    type: 'text',
    values: (await stringsOf(top, pacer)).concat(await stringsOf(bottom, pacer)),
  }
}

/** Of several targets, only the first stays one. */
export function withOneTarget(data: readonly Column[]): Column[] {
  const target = data.find(({ role }) => role === 'target')
  return data.map((column) =>
    column.role === 'target' && column !== target ? { ...column, role: 'meta' } : column,
  )
}

/** The named columns of one table above those of another. A column that one lacks is missing in its rows. */
export async function concatenate(
  top: Table,
  bottom: Table,
  names: readonly string[],
  pacer: Pacer,
): Promise<Table> {
  checkTableSize('The concatenated table', top.rowCount + bottom.rowCount, names.length)
  const part = async (table: Table, other: Table, name: string) =>
    table.has(name) ? table.column(name) : blankLike(other.column(name), table.rowCount, pacer)
  const needsTarget = !top.columns.some(({ role }) => role === 'target')
  const data: Column[] = []
  for (const name of names) {
    const lower = await part(bottom, top, name)
    const column = await stackColumns(await part(top, bottom, name), lower, pacer)
    data.push(needsTarget && lower.role === 'target' ? { ...column, role: 'target' } : column)
    await pacer.checkpoint()
  }
  return new Table(withOneTarget(data))
}
