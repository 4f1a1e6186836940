import { checkParams } from '../../src/core/check-params.ts'
import { steps } from '../../src/notebook/steps/registry.ts'

/** Runs one step on tables that are already in memory. */
export async function shape(
  op,
  table,
  params = {},
  { other, signal, seed = 0 }: Record<string, unknown> = {},
) {
  const { declaration, run } = steps.find((step) => step.declaration.op === op)
  const result = await run({
    params: checkParams(op, declaration.params, params),
    inputs: { table: (port) => (port === 'other' ? other : table) },
    seed,
    signal,
    report: () => Promise.resolve(),
  })
  return { ...result, ...result.outputs, codes: result.warnings.map(({ code }) => code) }
}

/** A column's values, with null for every missing one. */
export function cells(table, name) {
  return Array.from(table.values(name), (value) => (Number.isNaN(value) ? null : value))
}

export const rolesOf = (table) => Object.fromEntries(table.columns.map(({ name, role }) => [name, role]))
