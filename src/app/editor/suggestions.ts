// What to offer next. These are editorial choices, so unlike the rest of the app they name particular steps.
import type { Notebook } from '../../notebook/document.ts'
import type { TableOutline } from '../../worker/cell-state.ts'
import { changeCell } from './edits.ts'
import { takesModel, transformsRows } from './held-out.ts'
import { addSteps, featureCeiling, predicts, targetIn } from './new-cell.ts'
import type { Addition } from './new-cell.ts'
import { outlineAt, sourcesOf } from './wiring.ts'
import type { EditContext } from './wiring.ts'

// t-SNE is quicker and no worse on this many components than on more columns.
const ENOUGH_COMPONENTS = 50
const FOLDED = { view: { folded: true } }

export interface Suggestion {
  readonly label: string
  readonly additions: readonly Addition[]
}

function mapping(table: TableOutline, reference: string): Addition[] {
  const inputs = { table: reference }
  return featureCeiling(table) > 2 * ENOUGH_COMPONENTS
    ? [['PCA', { inputs }], ['TSNE']]
    : [['TSNE', { inputs }]]
}

/** Split, tree and score for a target; clusters and a map without one. */
export function startNotebook(context: EditContext, target: string | undefined): Notebook {
  const [source] = sourcesOf(context, 'table')
  const { reference } = source
  const notebook = changeCell(context, source.cell.id, ({ view }) => ({
    view: { ...view, folded: true },
    ...(target !== undefined && { target }),
  }))
  const additions: Addition[] =
    target === undefined
      ? [['KMeans'], ...mapping(outlineAt(context, reference)!, reference)]
      : [['Split', FOLDED], ['DecisionTreeClassifier', { target }], ['Evaluate']]
  return addSteps({ ...context, notebook }, additions)
}

export function suggestionsFor(context: EditContext): Suggestion[] {
  const { cells } = context.notebook
  const tables = sourcesOf(context, 'table')
  const data = tables.findLast(({ step, output }) => !step.model && !takesModel(step) && output === 'table')
  const table = outlineAt(context, data?.reference)
  if (!data || !table) return []
  const has = (op: string) => cells.some((cell) => cell.op.startsWith(op))
  const inputs = { table: data.reference }
  const training = tables.findLast(({ output }) => output === 'train')
  const model = sourcesOf(context, 'model').findLast(({ step }) => !transformsRows(step))
  const target = (predicts(model?.step) ? model?.cell.target : undefined) ?? targetIn(table)
  const hasClasses = table.columns.find(({ role }) => role === 'target')?.holdsClasses
  const isUnscored = model && !cells.some((cell) => cell.inputs?.model === model.reference)
  const trial = (op: string): Addition[] =>
    training
      ? [[op, { target, inputs: { table: training.reference } }], ['Evaluate']]
      : [['Split', { ...FOLDED, inputs }], [op, { target }], ['Evaluate']]
  const reduced = tables.findLast(({ cell }) => cell.op === 'PCA')

  const offers: [isApt: unknown, label: string, additions: Addition[]][] = [
    [isUnscored && predicts(model.step), 'Evaluate this model', [['Evaluate']]],
    [
      isUnscored && !predicts(model.step) && hasClasses,
      `Compare the clusters with ${targetIn(table)}`,
      [['Evaluate']],
    ],
    [target && !has('DecisionTree'), 'Grow a decision tree', trial('DecisionTreeClassifier')],
    [target && !has('MLP'), 'Train a neural network', trial('MLPClassifier')],
    [
      !has('TSNE'),
      'Map the rows with t-SNE',
      reduced ? [['TSNE', { inputs: { table: reduced.reference } }]] : mapping(table, data.reference),
    ],
    [!has('KMeans'), 'Find clusters', [['KMeans', { inputs }]]],
  ]
  return offers.filter(([isApt]) => isApt).map(([, label, additions]) => ({ label, additions }))
}
