// Finds the test rows that match some training rows, after the same transformations.
import type { Cell, Notebook } from '../../notebook/document.ts'
import type { StepDeclaration } from '../../notebook/step.ts'
import { freeId } from './edits.ts'
import { findSource } from './wiring.ts'
import type { Graph } from './wiring.ts'

/** A table, and the notebook that has it. */
export interface Rows {
  readonly notebook: Notebook
  readonly reference: string
}

/** Whether a step's model makes new features, and no predictions. */
export function transformsRows({ model }: StepDeclaration): boolean {
  return model?.task === 'embedding' || model?.task === 'transformation'
}

export function takesModel({ inputs }: StepDeclaration): boolean {
  return inputs.some(({ kind }) => kind === 'model')
}

/** Adds a Transform cell for each transformation since the split that lacks one. Nothing, if there is no split. */
export function heldOutFor(
  graph: Graph,
  training: string | undefined,
  visited: readonly Cell[] = [],
): Rows | undefined {
  const source = findSource(graph, 'table', training)
  if (source?.output === 'train') return { notebook: graph.notebook, reference: `${source.cell.id}.test` }
  if (!source || !transformsRows(source.step) || visited.includes(source.cell)) return undefined
  const before = heldOutFor(graph, source.cell.inputs?.table, [...visited, source.cell])
  return before && withTransform(before, source.cell.id)
}

/** Passes a table through a fitted transformer, in a cell that is added if the notebook lacks it. */
export function withTransform({ notebook, reference: table }: Rows, model: string): Rows {
  const found = notebook.cells.find(
    ({ op, inputs }) => op === 'Transform' && inputs?.model === model && inputs.table === table,
  )
  if (found) return { notebook, reference: found.id }
  const cell = {
    id: freeId(notebook, 'Transform'),
    op: 'Transform',
    inputs: { model, table },
    view: { folded: true },
  }
  return { notebook: { ...notebook, cells: [...notebook.cells, cell] }, reference: cell.id }
}
