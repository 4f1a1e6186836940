import type { Warning } from '../../core/warnings.ts'
import { plural } from '../../core/words.ts'
import type { Table } from '../../table/table.ts'
import type { StepResult } from '../step.ts'

export function targetOf(table: Table): string | undefined {
  return table.columns.find(({ role }) => role === 'target')?.name
}

/** The result of a step whose one output is a table. */
export function tableResult(table: Table, warnings: readonly Warning[] = table.warnings): StepResult {
  const target = targetOf(table)
  const size = [plural(table.rowCount, 'row'), plural(table.columns.length, 'column')]
  return {
    outputs: { table },
    summary: { rows: table.rowCount, columns: table.columns.length },
    headline: [...size, ...(target === undefined ? [] : [`target ${target}`])].join(' · '),
    warnings,
  }
}
