import { checkParams } from '../../core/check-params.ts'
import type { Workspace } from '../../compute/workspace.ts'
import type { Table } from '../../table/table.ts'
import type { Model } from '../model.ts'
import { applyPreparation } from './apply-preparation.ts'
import { fitPreparation } from './fit-preparation.ts'
import { prepareSchema } from './options.ts'
import { planFor } from './plan.ts'
import type { Features } from './preparation.ts'

/** A table's rows as a model sees them. Without a model, its feature columns, filled and encoded but not scaled. */
export async function featuresFor(
  table: Table,
  model: Model | undefined,
  { pacer, threads }: Workspace,
): Promise<Features> {
  const context = { pacer, threads, warn: () => {} }
  if (model) return applyPreparation(model.data.preparation, table, context)
  const names = table.columns.filter(({ role }) => role === 'feature').map(({ name }) => name)
  const plan = planFor(checkParams('prepare', prepareSchema, {}), {})
  return (await fitPreparation(table, names, plan, context)).features
}
