// Which models to offer for a target, and what to apply a fitted one to.
import type { TableOutline } from '../../worker/cell-state.ts'
import { takesModel, transformsRows } from './held-out.ts'
import { predicts, targetIn } from './new-cell.ts'
import type { Addition } from './new-cell.ts'
import { otherRowsFor } from './other-rows.ts'
import { dataOf, outlineAt, sourcesOf, stepOf, titleOf } from './wiring.ts'
import type { EditContext } from './wiring.ts'

export interface Suggestion {
  readonly label: string
  readonly additions: readonly Addition[]
}

interface Family {
  readonly label: string
  readonly ops: readonly [forClasses: string, forAmounts?: string]
  /** Beyond this it is too slow to be a first try. */
  readonly mostRows?: number
  /** It comes first for a table of text. */
  readonly suitsText?: boolean
}

/** The most inviting first. */
const FAMILIES: readonly Family[] = [
  { label: 'Grow a decision tree', ops: ['DecisionTreeClassifier', 'DecisionTreeRegressor'] },
  { label: 'Train a neural network', ops: ['MLPClassifier', 'MLPRegressor'] },
  { label: 'Grow a random forest', ops: ['RandomForestClassifier', 'RandomForestRegressor'] },
  { label: 'Fit a linear model', ops: ['LogisticRegression', 'Ridge'], suitsText: true },
  { label: 'Boost trees', ops: ['HistGradientBoostingClassifier', 'HistGradientBoostingRegressor'] },
  { label: 'Fit a support vector machine', ops: ['SVC', 'SVR'], mostRows: 20_000 },
  {
    label: 'Ask the nearest neighbours',
    ops: ['KNeighborsClassifier', 'KNeighborsRegressor'],
    mostRows: 100_000,
  },
  { label: 'Weigh the evidence with naive Bayes', ops: ['NaiveBayes'], suitsText: true },
  { label: 'Learn a row at a time', ops: ['SGDClassifier', 'SGDRegressor'] },
]

/** Whether text is all there is to learn from. */
export function isOfText({ columns }: TableOutline, target?: string): boolean {
  const features = columns.filter(({ name, role }) => role === 'feature' && name !== target)
  return features.length > 0 && features.every(({ type }) => type === 'text')
}

/** Whether the column that a new model would predict holds classes. Nothing, if there is no such column. */
export function targetHoldsClasses(context: EditContext): boolean | undefined {
  const data = dataOf(context).findLast(({ step }) => !takesModel(step))
  return outlineAt(context, data?.reference)?.columns.find(({ role }) => role === 'target')?.holdsClasses
}

/** The families that the notebook has yet to try on `data`, each with its evaluation. */
export function modelsFor(context: EditContext, data: string, table: TableOutline): Suggestion[] {
  const { notebook, catalogue } = context
  const rival = sourcesOf(context, 'model').findLast(({ step }) => predicts(step))?.cell
  const target = rival?.target ?? targetIn(table)
  const training = dataOf(context).findLast(({ output }) => output === 'train')?.reference
  const { columns, rowCount } = outlineAt(context, training) ?? table
  const column = columns.find(({ name }) => name === target)
  if (!column) return []
  // A column that was left out of one model, such as one that gives the target away, stays out of the next.
  const features = rival?.features?.every((name) => columns.some((other) => other.name === name))
    ? rival.features
    : undefined
  const weight = columns.find(({ name }) => name === rival?.weight)?.name
  function trial(op: string): Addition[] {
    const weighs = weight !== undefined && stepOf(catalogue, op)?.model?.takesWeights
    const given = { target, ...(features && { features }), ...(weighs && { weight }) }
    return training
      ? [[op, { ...given, inputs: { table: training } }], ['Evaluate']]
      : [['Split', { view: { folded: true }, inputs: { table: data } }], [op, given], ['Evaluate']]
  }
  const rankOf = ({ suitsText }: Family) => Number(!(suitsText && isOfText(table, target)))
  return FAMILIES.toSorted((a, b) => rankOf(a) - rankOf(b)).flatMap(({ label, ops, mostRows = Infinity }) => {
    const op = ops[column.holdsClasses ? 0 : 1]
    const isApt =
      op &&
      stepOf(catalogue, op) &&
      rowCount <= mostRows &&
      !notebook.cells.some((cell) => ops.includes(cell.op))
    return isApt ? [{ label, additions: trial(op) }] : []
  })
}

/** Offers the latest model's predictions for rows from other data. */
export function predictionsFor(context: EditContext): Suggestion[] {
  const model = sourcesOf(context, 'model').findLast(({ step }) => !transformsRows(step))
  const rows = model && otherRowsFor(context, model.cell)
  return rows ? [{ label: `Predict for ${titleOf(context, rows.cell.id)}`, additions: [['Predict']] }] : []
}
