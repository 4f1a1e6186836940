// What to offer next. These are editorial choices, so unlike the rest of the app they name particular steps.
import type { Notebook } from '../../notebook/document.ts'
import type { TableOutline } from '../../worker/cell-state.ts'
import { changeCell } from './edits.ts'
import { graphOffers } from './graph-offers.ts'
import { takesModel, transformsRows } from './held-out.ts'
import { isOfText, modelsFor, predictionsFor } from './model-offers.ts'
import type { Suggestion } from './model-offers.ts'
import { addSteps, classesIn, predicts, targetIn } from './new-cell.ts'
import type { Addition } from './new-cell.ts'
import { savedModelOffers } from './saved-model-offers.ts'
import { tableOffers } from './table-offers.ts'
import { dataOf, featureCeiling, isAllText, outlineAt, sourcesOf } from './wiring.ts'
import type { EditContext } from './wiring.ts'

// t-SNE is quicker and no worse on this many components than on more columns.
const ENOUGH_COMPONENTS = 50
const MOST_BUTTONS = 4
const FOLDED = { view: { folded: true } }

function latestData(context: EditContext) {
  return dataOf(context).findLast(
    ({ step, output }) => !step.model && !takesModel(step) && output === 'table',
  )
}

function mapping(table: TableOutline, reference: string): Addition[] {
  const inputs = { table: reference }
  if (isAllText(table))
    return [['TruncatedSVD', { inputs, params: { nComponents: ENOUGH_COMPONENTS } }], ['TSNE']]
  return featureCeiling(table) > 2 * ENOUGH_COMPONENTS
    ? [['PCA', { inputs }], ['TSNE']]
    : [['TSNE', { inputs }]]
}

function startOnText({ columns }: TableOutline, reference: string, target: string | undefined): Addition[] {
  const inputs = { table: reference }
  if (target === undefined) return [['WordCounts'], ['LatentDirichletAllocation', { inputs }]]
  const hasClasses = columns.find(({ name }) => name === target)?.holdsClasses
  return [
    ['WordCounts', { params: hasClasses ? { by: target } : {} }],
    ['Split', { ...FOLDED, inputs }],
    [hasClasses ? 'NaiveBayes' : 'Ridge', { target }],
    ['Evaluate'],
  ]
}

/** A profile, and then split, tree and score for a target, or clusters and a map without one. */
export function startNotebook(context: EditContext, target: string | undefined): Notebook {
  const [source] = sourcesOf(context, 'table')
  const { reference } = source
  const notebook = changeCell(context, source.cell.id, ({ view }) => ({
    view: { ...view, folded: true },
    ...(target !== undefined && { target }),
  }))
  const table = outlineAt(context, reference)
  if (table && isOfText(table, target))
    return addSteps({ ...context, notebook }, startOnText(table, reference, target))
  const onGraph = target === undefined ? graphOffers(context).slice(0, 2) : []
  if (onGraph.length > 0)
    return addSteps(
      { ...context, notebook },
      onGraph.flatMap((offer) => offer.additions),
    )
  const additions: Addition[] =
    target === undefined
      ? [['Describe'], ['KMeans'], ...mapping(outlineAt(context, reference)!, reference)]
      : [['Describe', FOLDED], ['Split', FOLDED], ['DecisionTreeClassifier', { target }], ['Evaluate']]
  return addSteps({ ...context, notebook }, additions)
}

/** The ways of looking that suit the latest table, and that the notebook does not have for it yet. */
export function looksFor(context: EditContext): Suggestion[] {
  const data = latestData(context)
  const table = outlineAt(context, data?.reference)
  if (!data || !table) return []
  const used = table.columns.filter(({ role }) => role !== 'meta')
  const amounts = used.filter(
    ({ type, holdsClasses }) => type === 'date' || (type === 'number' && !holdsClasses),
  ).length
  const offers: [isApt: unknown, label: string, op: string][] = [
    [true, 'Describe', 'Describe'],
    [used.some(({ type }) => type === 'text'), 'Word counts', 'WordCounts'],
    [amounts > 0, 'Histogram', 'Histogram'],
    [amounts > 0 && classesIn(table), 'Box plot', 'BoxPlot'],
    [used.some(({ type, holdsClasses }) => type !== 'text' && holdsClasses), 'Bar chart', 'BarChart'],
    [amounts > 1, 'Scatter plot', 'Scatter'],
    [amounts > 2, 'Scatter matrix', 'ScatterMatrix'],
    [amounts > 2, 'Correlation', 'Correlation'],
  ]
  const inputs = { table: data.reference }
  const has = (op: string) =>
    context.notebook.cells.some((cell) => cell.op === op && cell.inputs?.table === inputs.table)
  return offers
    .filter(([isApt, , op]) => isApt && !has(op))
    .map(([, label, op]) => ({ label, additions: [[op, { inputs }]] }))
}

export function suggestionsFor(context: EditContext): { buttons: Suggestion[]; otherModels: Suggestion[] } {
  const { cells } = context.notebook
  const tables = dataOf(context)
  const data = latestData(context)
  const table = outlineAt(context, data?.reference)
  if (!data || !table) return { buttons: [], otherModels: [] }
  const has = (op: string) => cells.some((cell) => cell.op.startsWith(op))
  const inputs = { table: data.reference }
  const model = sourcesOf(context, 'model').findLast(({ step }) => !transformsRows(step))
  const hasClasses = table.columns.find(({ role }) => role === 'target')?.holdsClasses
  const isUnscored =
    model && !cells.some((cell) => cell.inputs?.model === model.reference && cell.inputs.table)
  const reduced = tables.findLast(({ cell }) => ['PCA', 'TruncatedSVD'].includes(cell.op))

  const offers: [isApt: unknown, label: string, additions: Addition[]][] = [
    [isUnscored && predicts(model.step), 'Evaluate this model', [['Evaluate']]],
    [
      isUnscored && model.step.model?.task === 'clustering' && hasClasses,
      `Compare the clusters with ${targetIn(table)}`,
      [['Evaluate']],
    ],
  ]
  const explorations: typeof offers = [
    [
      !has('TSNE'),
      'Map the rows with t-SNE',
      reduced ? [['TSNE', { inputs: { table: reduced.reference } }]] : mapping(table, data.reference),
    ],
    [!has('KMeans') && !isOfText(table), 'Find clusters', [['KMeans', { inputs }]]],
    [isOfText(table) && !has('LatentDirichlet'), 'Find topics', [['LatentDirichletAllocation', { inputs }]]],
  ]
  const hasCount =
    model?.step.model?.task === 'clustering' &&
    ['nClusters', 'nComponents'].some((name) => name in model.step.params)
  const isOnModel = (op: string) =>
    cells.some((cell) => cell.op === op && cell.inputs?.model === model?.reference)
  const closerLooks: typeof offers = [
    [hasCount && !has('ChooseK'), 'Choose k', [['ChooseK']]],
    [predicts(model?.step) && !isUnscored && !isOnModel('Explain'), 'Explain this model', [['Explain']]],
  ]
  const apt = (all: typeof offers) =>
    all.filter(([isApt]) => isApt).map(([, label, additions]) => ({ label, additions }))
  const models = modelsFor(context, data.reference, table)
  const first = [
    ...graphOffers(context),
    ...savedModelOffers(context),
    ...predictionsFor(context),
    ...apt(offers),
    ...tableOffers(context, data.reference, table),
  ]
  const shownModels = Math.max(MOST_BUTTONS - first.length - apt(explorations).length, 1)
  return {
    buttons: [...first, ...models.slice(0, shownModels), ...apt(explorations), ...apt(closerLooks)],
    otherModels: models.slice(shownModels),
  }
}
