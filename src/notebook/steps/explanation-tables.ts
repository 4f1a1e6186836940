// An explanation as tables, for CSV and for other steps.
import type { Pacer } from '../../core/pacer.ts'
import { numberColumn } from '../../table/column.ts'
import type { Column } from '../../table/column.ts'
import { tableFrom } from '../../table/table-from.ts'
import { freeName } from '../../table/table.ts'
import type { Table } from '../../table/table.ts'
import { rowNumberOf } from '../pictures/explaining/explanation.ts'
import type { Explanation } from '../pictures/explaining/explanation.ts'
import { breakDown } from '../pictures/explaining/groups.ts'

const MOST_BREAKDOWNS = 50

/** Puts columns before a table's own, which keep their names. */
function ledBy(table: Table, leading: readonly Column[]): Table {
  const renamed = leading.map((column): Column => ({
    ...column,
    role: 'meta',
    name: freeName(column.name, (name) => table.has(name)),
  }))
  return table.withData([...renamed, ...table.data])
}

function rowNumbers(table: Table): Column {
  return numberColumn(
    'row',
    Float64Array.from({ length: table.rowCount }, (_, row) => rowNumberOf(table, row)),
  )
}

function contributionsTable({ usual }: Explanation): Table {
  if (typeof usual === 'string') return tableFrom({ row: new Float64Array(0) })
  const { terms, base, outputs, scale, class: label } = usual.contributions
  const output = label === undefined ? scale : `${scale}:${label}`
  return ledBy(terms, [
    rowNumbers(terms),
    numberColumn(output, outputs),
    numberColumn(
      'base',
      outputs.map(() => base),
    ),
  ])
}

async function worstTable({ model, table, misses }: Explanation, { signal }: Pacer): Promise<Table> {
  const rows = table.take(misses.map(({ row }) => row))
  const prediction = (await model.predict(rows, { signal })).column('prediction')
  return ledBy(rows, [
    rowNumbers(rows),
    prediction,
    numberColumn(
      'error',
      Float64Array.from(misses, ({ error }) => error),
    ),
  ])
}

async function groupsTable(explanation: Explanation, pacer: Pacer): Promise<Table> {
  const lines = []
  const categories = explanation.table.data.filter(({ type }) => type === 'category')
  for (const column of categories.slice(0, MOST_BREAKDOWNS)) {
    const { groups } = await breakDown(explanation, column, pacer)
    lines.push(...groups.map((group) => ({ column: column.name, ...group })))
  }
  return tableFrom({
    column: lines.map(({ column }) => column),
    group: lines.map(({ group }) => group),
    rows: lines.map(({ rows }) => rows),
    [explanation.groupScoring]: lines.map(({ score }) => score),
  })
}

export async function tablesOf(explanation: Explanation, pacer: Pacer): Promise<Record<string, Table>> {
  return {
    importances: tableFrom(
      explanation.importances.columns.map(({ column, mean, std }) => ({ column, mean, std })),
    ),
    contributions: contributionsTable(explanation),
    worst: await worstTable(explanation, pacer),
    groups: await groupsTable(explanation, pacer),
  }
}
