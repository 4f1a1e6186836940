// Ways to judge the latest model or to set it against others, and the way from a leaderboard back to a cell.
import { USUAL_MODELS } from '../../core/comparing-terms.ts'
import type { JsonObject } from '../../core/json.ts'
import type { Cell, Notebook } from '../../notebook/document.ts'
import { changeCell } from './edits.ts'
import { heldOutFor, takesModel } from './held-out.ts'
import type { Suggestion } from './model-offers.ts'
import { addStep, predicts, targetIn } from './new-cell.ts'
import type { Addition } from './new-cell.ts'
import { dataOf, outlineAt, sourcesOf, stepOf } from './wiring.ts'
import type { EditContext } from './wiring.ts'

/** Beyond this, nearest neighbours are too slow for a first comparison. */
const MOST_NEIGHBOUR_ROWS = 100_000

/** Copies of the models that learn a comparison's target from its table. */
export function ownRecipes(
  context: EditContext,
  { inputs, params }: Pick<Cell, 'inputs' | 'params'>,
): JsonObject[] {
  const usual = targetIn(outlineAt(context, inputs?.table))
  return sourcesOf(context, 'model')
    .filter(
      ({ cell, step }) =>
        predicts(step) &&
        cell.inputs?.table === inputs?.table &&
        (cell.target ?? usual) === (params?.target ?? usual),
    )
    .map(({ cell: { op, params: own = {}, prepare = {} } }) => ({
      algorithm: op,
      params: own,
      prepare,
    }))
}

/** Appends a leaderboard's model just as it was scored, and its evaluation if rows were set aside. */
export function addRecipe(context: EditContext, boardId: string, recipe: Omit<Cell, 'id'>): Notebook {
  const { inputs } = context.notebook.cells.find(({ id }) => id === boardId)!
  const started = addStep(context, recipe.op, { ...recipe, inputs })
  // A new cell's starting values would make it another model.
  const notebook = changeCell({ notebook: started }, started.cells.at(-1)!.id, () => recipe)
  return heldOutFor(context, inputs?.table) ? addStep({ ...context, notebook }, 'Evaluate') : notebook
}

export function comparisonsFor(context: EditContext): Suggestion[] {
  const { notebook, catalogue } = context
  const rival = sourcesOf(context, 'model').findLast(({ step }) => predicts(step))
  const data = dataOf(context).findLast(
    ({ step, output }) => !step.model && !takesModel(step) && (output === 'table' || output === 'train'),
  )
  const table = rival?.cell.inputs?.table ?? data?.reference
  const outline = outlineAt(context, table)
  const target = rival?.cell.target ?? targetIn(outline)
  if (!table || !outline || target === undefined || !stepOf(catalogue, 'FindModel')) return []

  const { features, weight } = rival?.cell ?? {}
  const holdsClasses = outline.columns.find(({ name }) => name === target)?.holdsClasses
  const task = rival?.step.model?.task
  const isOverruled = task !== undefined && (task === 'classification') !== holdsClasses
  const params = {
    target,
    ...(features && { features }),
    ...(weight && { weight }),
    ...(isOverruled && { task }),
  }
  const inputs = { table }
  const skipsNeighbours = weight !== undefined || outline.rowCount > MOST_NEIGHBOUR_ROWS
  const alike = ownRecipes(context, { inputs, params }).filter(
    ({ algorithm }) => stepOf(catalogue, algorithm as string)?.model?.task === task,
  )
  const models = [...alike, ...USUAL_MODELS.filter((name) => !(skipsNeighbours && name === 'neighbours'))]
  // The winner needs rows that had no say in choosing it.
  const ofTable = (op: string, own: JsonObject): Addition[] =>
    rival || heldOutFor(context, table)
      ? [[op, { inputs, params: own }]]
      : [
          ['Split', { inputs, view: { folded: true } }],
          [op, { params: own }],
        ]
  const ofModel = (op: string): Addition[] => [[op, { inputs: { model: rival!.reference } }]]
  const lacks = (op: string) =>
    rival && !notebook.cells.some((cell) => cell.op === op && cell.inputs?.model === rival.reference)
  const offers = [
    !notebook.cells.some(({ op }) => op === 'FindModel') && {
      label: 'Find me a model',
      additions: ofTable('FindModel', params),
    },
    { label: 'Compare models', additions: ofTable('CompareModels', { ...params, models }) },
    lacks('CrossValidate') && { label: 'Cross-validate this model', additions: ofModel('CrossValidate') },
    lacks('LearningCurve') && { label: 'Learning curve', additions: ofModel('LearningCurve') },
    rival && { label: 'Validation curve', additions: ofModel('ValidationCurve') },
    lacks('Tune') && { label: 'Tune this model', additions: ofModel('Tune') },
  ]
  return offers.filter((offer) => typeof offer === 'object')
}
