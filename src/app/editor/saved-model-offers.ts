// What to do with a model from a file, once the notebook has a table that it can read.
import { takesModel } from './held-out.ts'
import type { Suggestion } from './model-offers.ts'
import { dataOf, outlineAt, titleOf } from './wiring.ts'
import type { EditContext } from './wiring.ts'

export function savedModelOffers(context: EditContext): Suggestion[] {
  const { notebook, states } = context
  const model = notebook.cells.findLast(({ id }) => states.get(id)?.savedModel)?.id
  if (model === undefined) return []
  const { columns, target, transforms } = states.get(model)!.savedModel!
  const namesAt = (reference: string) =>
    new Set(outlineAt(context, reference)?.columns.map(({ name }) => name))
  const data = dataOf(context).findLast(({ step, output, reference }) => {
    const names = namesAt(reference)
    return output === 'table' && !step.model && !takesModel(step) && columns.every((name) => names.has(name))
  })
  if (!data) return []
  const inputs = { model, table: data.reference }
  const title = titleOf(context, data.cell.id)
  const offers: [isApt: boolean, label: string, op: string][] = [
    [transforms, `Transform ${title}`, 'Transform'],
    [!transforms, `Predict for ${title}`, 'Predict'],
    [target !== undefined && namesAt(inputs.table).has(target), `Evaluate on ${title}`, 'Evaluate'],
  ]
  const has = (op: string) =>
    notebook.cells.some(
      (cell) => cell.op === op && cell.inputs?.model === model && cell.inputs.table === inputs.table,
    )
  return offers
    .filter(([isApt, , op]) => isApt && !has(op))
    .map(([, label, op]) => ({ label, additions: [[op, { inputs }]] }))
}
