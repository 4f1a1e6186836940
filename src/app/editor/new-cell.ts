// New cells start sensibly: wired to the nearest fitting cell, scaled if need be, and of the target's kind.
import type { JsonObject } from '../../core/json.ts'
import type { Cell, Notebook } from '../../notebook/document.ts'
import type { StepDeclaration } from '../../notebook/step.ts'
import type { ColumnOutline, TableOutline } from '../../worker/cell-state.ts'
import type { Catalogue } from '../../worker/engine-api.ts'
import { changeCell, freeId } from './edits.ts'
import { heldOutFor, takesModel, transformsRows } from './held-out.ts'
import { preparedOtherRows } from './other-rows.ts'
import { settingsSuiting } from './table-offers.ts'
import { dataOf, featureCeiling, findSource, outlineAt, sourcesOf, stepOf, twoTables } from './wiring.ts'
import type { EditContext, Graph, Source } from './wiring.ts'

export function predicts(step: StepDeclaration | undefined): boolean {
  return step?.model?.task === 'classification' || step?.model?.task === 'regression'
}

export function targetIn(table: TableOutline | undefined): string | undefined {
  return table?.columns.find(({ role }) => role === 'target')?.name
}

const MOST_STARTING_CLASSES = 10

/** The column by which a chart best tells rows apart. */
export function classesIn({ columns }: TableOutline): string | undefined {
  const isFew = ({ levels = [] }: ColumnOutline) =>
    levels.length > 1 && levels.length <= MOST_STARTING_CLASSES
  const target = columns.find(
    (column) =>
      column.role === 'target' && column.holdsClasses && (column.type === 'number' || isFew(column)),
  )
  return (target ?? columns.find(({ name }) => name === 'cluster') ?? columns.find(isFew))?.name
}

export function hasText(table: TableOutline | undefined): boolean {
  return table?.columns.some(({ role, type }) => role === 'feature' && type === 'text') ?? false
}

/** The classifier or regressor of the same title. */
export function siblingFor(
  catalogue: Catalogue,
  step: StepDeclaration,
  holdsClasses: boolean,
): StepDeclaration {
  const task = holdsClasses ? 'classification' : 'regression'
  return catalogue.steps.find((other) => other.title === step.title && other.model?.task === task) ?? step
}

function nearestModel(graph: Graph, step: StepDeclaration) {
  const fits = (source: Source) => transformsRows(source.step) === (step.op === 'Transform')
  return takesModel(step) ? sourcesOf(graph, 'model').findLast(fits) : undefined
}

function inputsFor(graph: EditContext, step: StepDeclaration): Record<string, string> {
  if (step.inputs.some(({ name }) => name === 'other')) return twoTables(graph)
  const model = nearestModel(graph, step)
  // What learns from its rows starts on the training part, and never on rows that a model was merely applied to.
  const compares = 'folds' in step.params
  const learns = predicts(step) || compares || step.model?.transforms !== undefined
  const nearest = dataOf(graph).findLast(
    (source) =>
      source.output !== 'test' &&
      source.output !== 'rest' &&
      !(step.picture === 'graph' && source.step.picture === 'graph') &&
      (learns || source.output !== 'train') &&
      !((step.model || compares) && takesModel(source.step)),
  )
  const trainedOn = findSource(graph, 'table', model?.cell.inputs?.table)
  const chosen = { model: model?.reference, table: (trainedOn ?? nearest)?.reference }
  // An optional table is for a line, and so needs two columns of numbers.
  const numbers = outlineAt(graph, chosen.table)?.columns.filter(({ type }) => type === 'number') ?? []
  const ports = step.inputs.filter(({ otherwise }) => !otherwise || numbers.length > 1)
  return Object.fromEntries(ports.flatMap(({ name, kind }) => (chosen[kind] ? [[name, chosen[kind]]] : [])))
}

function startingParams(
  { op, starter = {}, params }: StepDeclaration,
  table: TableOutline | undefined,
): JsonObject {
  const entries = Object.entries(starter).map(([name, value]) => {
    const spec = params[name]
    const isCapped = table && typeof value === 'number' && 'atMostFeatures' in spec
    return [name, isCapped ? Math.min(value, featureCeiling(table)) : value] as const
  })
  const classes = table && classesIn(table)
  const groupings = Object.keys(params).filter((name) => 'startsAs' in params[name])
  return Object.fromEntries([
    ...entries,
    ...Object.entries((table && settingsSuiting(op, table)) ?? {}),
    ...(classes ? groupings.map((name) => [name, classes] as const) : []),
  ])
}

function scalingFor(step: StepDeclaration, table: TableOutline | undefined): Pick<Cell, 'prepare'> {
  if (!step.model?.wantsScaling || table?.isScaled) return {}
  if (!table?.sharesUnit) return { prepare: { scale: 'standard' } }
  // Distances between pixels or components are right as they are, but gradients need small numbers.
  return predicts(step) ? { prepare: { scale: 'maxabs' } } : {}
}

function preparationFor(step: StepDeclaration, table: TableOutline | undefined): Pick<Cell, 'prepare'> {
  const starter = step.model?.starterPrepare
  if (!step.model || step.model.transforms || !hasText(table))
    return { ...(starter && { prepare: starter }), ...scalingFor(step, table) }
  const hasNumbers = table!.columns.some(
    ({ role, type }) => role === 'feature' && ['number', 'date'].includes(type),
  )
  // Without a target to guide it, a model would mostly tell how often documents say "the".
  const words: JsonObject = predicts(step) ? {} : { stopWords: 'english' }
  return {
    prepare: { ...(hasNumbers && scalingFor(step, table).prepare), text: 'prose', ...words, ...starter },
  }
}

/** Appends a cell. `given` overrides the starting values. */
export function addStep(context: EditContext, op: string, given: Partial<Cell> = {}): Notebook {
  const { catalogue } = context
  const asked = stepOf(catalogue, op)!
  const usual = inputsFor(context, asked)
  const model = given.inputs?.table ? undefined : nearestModel(context, asked)
  const otherRows = model && op === 'Predict' ? preparedOtherRows(context, model.cell) : undefined
  const heldOut = otherRows ?? (model && heldOutFor(context, usual.table))
  const notebook = heldOut?.notebook ?? context.notebook
  const inputs: Record<string, string> = {
    ...usual,
    ...(heldOut && { table: heldOut.reference }),
    ...given.inputs,
  }
  const table = outlineAt(context, inputs.table)
  const target = predicts(asked) ? (given.target ?? targetIn(table)) : undefined
  const column = table?.columns.find(({ name }) => name === target)
  const step = column ? siblingFor(catalogue, asked, column.holdsClasses) : asked
  const cell: Cell = {
    id: freeId(notebook, step.title),
    op: step.op,
    ...preparationFor(step, table),
    ...given,
    ...(step.inputs.length > 0 && { inputs }),
    ...(target !== undefined && { target }),
    params: { ...startingParams(step, table), ...given.params },
  }
  return { ...notebook, cells: [...notebook.cells, cell] }
}

export type Addition = readonly [op: string, given?: Partial<Cell>]

export function addSteps(context: EditContext, additions: readonly Addition[]): Notebook {
  return additions.reduce(
    (notebook, [op, given]) => addStep({ ...context, notebook }, op, given),
    context.notebook,
  )
}

/** Swaps a classifier for its regressor or back, keeping the settings that mean the same in both. */
export function setTask(graph: Graph, id: string, holdsClasses: boolean): Notebook {
  return changeCell(graph, id, ({ op, params = {} }) => {
    const step = siblingFor(graph.catalogue, stepOf(graph.catalogue, op)!, holdsClasses)
    if (step.op === op) return {}
    const carries = (name: string, value: unknown) => {
      const spec = step.params[name] as StepDeclaration['params'][string] | undefined
      return spec?.kind === 'choice'
        ? spec.options.some((option) => option.value === value)
        : spec !== undefined
    }
    return {
      op: step.op,
      params: Object.fromEntries(Object.entries(params).filter(([name, value]) => carries(name, value))),
    }
  })
}

export function setTarget(context: EditContext, id: string, target: string): Notebook {
  const { inputs } = context.notebook.cells.find((cell) => cell.id === id)!
  const column = outlineAt(context, inputs?.table)?.columns.find(({ name }) => name === target)
  const notebook = changeCell(context, id, ({ features }) => ({
    target,
    features: features?.filter((name) => name !== target),
  }))
  return column ? setTask({ ...context, notebook }, id, column.holdsClasses) : notebook
}
