// Finds rows from other data that a model could be applied to.
import type { Cell } from '../../notebook/document.ts'
import { takesModel, transformsRows, withTransform } from './held-out.ts'
import type { Rows } from './held-out.ts'
import { dataOf, downstreamOf, findSource, outlineAt, tablesUpTo } from './wiring.ts'
import type { EditContext, Source } from './wiring.ts'

/** The tables that lead up to a model's training rows, the source first. */
function historyOf(context: EditContext, model: Cell): Source[] {
  return [...tablesUpTo(context, findSource(context, 'table', model.inputs?.table))].toReversed()
}

/** The latest table from another source that has the columns the model starts from, and no predictions of it yet. */
export function otherRowsFor(context: EditContext, model: Cell): Source | undefined {
  const { notebook } = context
  const history = historyOf(context, model)
  if (history.length === 0) return undefined
  const reader = history.find(({ step }) => transformsRows(step))?.cell ?? model
  const offered = outlineAt(context, reader.inputs?.table)?.columns ?? []
  const needed =
    reader.features ??
    offered
      .filter(
        ({ name, role, type }) =>
          role === 'feature' &&
          (type !== 'text' || model.prepare?.text === 'prose') &&
          ![model.target, model.weight].includes(name),
      )
      .map(({ name }) => name)
  const related = downstreamOf(notebook, history[0].cell.id)
  return dataOf(context).findLast(({ cell, step, output, reference }) => {
    if (output !== 'table' || related.has(cell.id) || takesModel(step)) return false
    const names = new Set(outlineAt(context, reference)?.columns.map(({ name }) => name))
    const following = downstreamOf(notebook, cell.id)
    const isPredicted = notebook.cells.some(
      ({ id, op, inputs }) => op === 'Predict' && inputs?.model === model.id && following.has(id),
    )
    return needed.length > 0 && needed.every((name) => names.has(name)) && !isPredicted
  })
}

/** Such rows, after a Transform cell for each transformation that the training rows went through. */
export function preparedOtherRows(context: EditContext, model: Cell): Rows | undefined {
  const rows = otherRowsFor(context, model)
  if (!rows) return undefined
  return historyOf(context, model)
    .filter(({ step }) => transformsRows(step))
    .reduce<Rows>((before, { cell }) => withTransform(before, cell.id), {
      notebook: context.notebook,
      reference: rows.reference,
    })
}
