import { loadMaths } from '../../../compute/scalar-maths.ts'
import { Pacer } from '../../../core/pacer.ts'
import type { Warning } from '../../../core/warnings.ts'
import { formatCount, plural, quote } from '../../../core/words.ts'
import { formulaColumn } from '../../../table/formula/evaluate.ts'
import { parseFormula } from '../../../table/formula/parse.ts'
import { freeName } from '../../../table/table.ts'
import type { RunStep } from '../../step.ts'
import type { formulaParams } from './column-params.ts'
import { shaped } from './results.ts'

export const run: RunStep<typeof formulaParams> = async ({ params, inputs, signal }) => {
  const table = inputs.table()
  if (params.expression.trim() === '') return shaped(table, 'No formula yet')
  const name = params.name || freeName('formula', (taken) => table.has(taken))
  const scope = { table, pacer: new Pacer(signal), maths: await loadMaths() }
  const { column, sources, undefinedRows } = await formulaColumn(name, parseFormula(params.expression), scope)

  const warnings: Warning[] = []
  if (undefinedRows.count > 0) {
    const message =
      `${quote(name)} is missing in ${plural(undefinedRows.count, 'row')} where the formula has no finite answer, ` +
      `as after dividing by zero. The first is row ${formatCount(undefinedRows.first + 1)}.`
    warnings.push({ code: 'no-finite-result', message })
  }
  const replaces = table.has(name)
  const target = sources.find(({ role }) => role === 'target')
  const leaks = target && !replaces
  if (leaks) {
    const message = `${quote(name)} is made from the target, ${quote(target.name)}, so models will not learn from it. “Select columns” can change its role.`
    warnings.push({ code: 'made-from-target', message })
  }
  const data = replaces
    ? table.data.map((old) => (old.name === name ? { ...column, role: old.role } : old))
    : [...table.data, leaks ? { ...column, role: 'meta' as const } : column]
  const headline = `${replaces ? 'Replaced' : 'Added'} ${name}, a ${column.type} column`
  return shaped(table.withData(data), headline, { name, type: column.type }, warnings)
}
