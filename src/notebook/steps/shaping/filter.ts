import { loadMaths } from '../../../compute/scalar-maths.ts'
import { Pacer } from '../../../core/pacer.ts'
import { conditionOperators } from '../../../core/shaping-terms.ts'
import type { ParamValues } from '../../../core/params.ts'
import type { Warning } from '../../../core/warnings.ts'
import { plural } from '../../../core/words.ts'
import { combine, conditionTerm } from '../../../table/formula/conditions.ts'
import { testRows } from '../../../table/formula/evaluate.ts'
import { parseFormula } from '../../../table/formula/parse.ts'
import { partitionRows } from '../../../table/take.ts'
import type { Term } from '../../../table/formula/term.ts'
import type { Table } from '../../../table/table.ts'
import type { RunStep } from '../../step.ts'
import { itemsOf } from './items.ts'
import { parted } from './results.ts'
import type { filterParams } from './row-params.ts'

/** Nothing, while there is no whole condition. */
export function filterTerm(table: Table, params: ParamValues<typeof filterParams>): Term | undefined {
  const conditions = itemsOf('Filter: conditions', params.conditions, ['column', 'operator', 'value']).map(
    (item) =>
      conditionTerm({
        column: table.column(item.text('column')),
        operator: item.term('operator', conditionOperators),
        value: item.raw('value'),
      }),
  )
  const written = params.expression.trim() === '' ? undefined : parseFormula(params.expression)
  return combine(params.match === 'all' ? 'and' : 'or', [...conditions, written])
}

export const run: RunStep<typeof filterParams> = async ({ params, inputs, signal }) => {
  const table = inputs.table()
  const pacer = new Pacer(signal)
  const term = filterTerm(table, params)
  const truths = term && (await testRows(term, { table, pacer, maths: await loadMaths() }))
  let undecided = 0
  const isKept = (row: number) => {
    if (truths && Number.isNaN(truths[row])) undecided++
    return !truths || truths[row] === 1
  }
  const rows = await partitionRows(table.rowCount, isKept, pacer)
  const warnings: Warning[] = []
  if (undecided > 0) {
    const message = `${plural(undecided, 'row')} went to “rest” because a value to test is missing.`
    warnings.push({ code: 'missing-in-filter', message })
  }
  if (rows.kept.length === 0 && table.rowCount > 0)
    warnings.push({ code: 'no-rows', message: 'No row meets the conditions.' })
  return parted(table, rows, pacer, warnings)
}
