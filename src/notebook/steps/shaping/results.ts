import type { JsonObject } from '../../../core/json.ts'
import type { Pacer } from '../../../core/pacer.ts'
import type { Warning } from '../../../core/warnings.ts'
import { formatCount, listWords, plural, quote } from '../../../core/words.ts'
import type { Column, Role } from '../../../table/column.ts'
import type { RowSplit } from '../../../table/split-rows.ts'
import type { Table } from '../../../table/table.ts'
import { takeTable } from '../../../table/take.ts'
import type { StepResult } from '../../step.ts'

export function shaped(
  table: Table,
  headline: string,
  figures: JsonObject = {},
  warnings: readonly Warning[] = [],
): StepResult {
  return {
    outputs: { table },
    summary: { rows: table.rowCount, columns: table.columns.length, ...figures },
    headline,
    warnings,
  }
}

/** The result of a step whose outputs are `table` and `rest`. */
export async function parted(
  table: Table,
  { kept, held }: RowSplit,
  pacer: Pacer,
  warnings: readonly Warning[] = [],
): Promise<StepResult> {
  const isWhole = held.length === 0 && kept.length === table.rowCount
  const outputs = {
    table: isWhole ? table : await takeTable(table, kept, pacer),
    rest: await takeTable(table, held, pacer),
  }
  const headline = `${formatCount(kept.length)} of ${plural(table.rowCount, 'row')} kept`
  return { ...shaped(outputs.table, headline, { restRows: held.length }, warnings), outputs }
}

/** Puts new columns after the one that they were made from, which takes `role` unless one of them replaces it. */
export function withDerived(table: Table, source: Column, derived: readonly Column[], role: Role): Table {
  const isReplaced = derived.some(({ name }) => name === source.name)
  const group = isReplaced ? derived : [{ ...source, role }, ...derived]
  return table.withData(table.data.flatMap((column) => (column === source ? group : [column])))
}

export function listNames(columns: readonly { name: string }[]): string {
  return listWords(
    columns.map(({ name }) => quote(name)),
    'and',
    4,
  )
}

/** For a headline, which has no room for quotes. */
export function plainNames(columns: readonly { name: string }[]): string {
  return listWords(
    columns.map(({ name }) => name),
    'and',
    3,
  )
}
