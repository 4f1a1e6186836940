import { expect, test } from 'vitest'
import { addRecipe, comparisonsFor } from '../../src/app/editor/compare-offers.ts'
import { guardFor } from '../../src/app/editor/consent.ts'
import { addSteps } from '../../src/app/editor/new-cell.ts'
import { crossValidate } from '../../src/index.ts'
import { draw } from '../../src/notebook/pictures/draw.ts'
import { steps } from '../../src/notebook/steps/registry.ts'
import { stateOf } from '../../src/worker/cell-state.ts'
import { plain, sample } from '../support/data.ts'
import { notebookOf, run, sampleCell, settled, until, watch } from '../support/notebooks.ts'

const data = sampleCell('penguins')
const tree = { id: 'model', op: 'DecisionTreeClassifier', inputs: { table: 'data' }, params: { maxDepth: 3 } }
const ofModel = (op, params = {}) => ({ id: 'judge', op, inputs: { model: 'model' }, params })
const ofTable = (op, params = {}) => ({ id: 'judge', op, inputs: { table: 'data' }, params })

async function contextOf(cells) {
  const evaluator = await settled(watch(cells))
  const states = new Map([...evaluator.cells].map(([id, outcome]) => [id, stateOf(outcome)]))
  const catalogue = { steps: steps.map(({ declaration }) => declaration), samples: [] }
  return { evaluator, context: { notebook: notebookOf(cells), catalogue, states } as never }
}

test("CrossValidate refits the cell's whole recipe", async () => {
  const recipe = {
    target: 'sex',
    features: ['bill_depth_mm', 'body_mass_g'],
    prepare: { scale: 'standard' as const },
  }
  const model = { id: 'model', op: 'KNeighborsClassifier', inputs: { table: 'data' }, ...recipe }
  const { judge } = await run([data, model, ofModel('CrossValidate', { folds: 4 })])
  const { mean, scores } = await crossValidate('KNeighborsClassifier', await sample('penguins'), {
    ...recipe,
    folds: 4,
  })
  expect(judge.summary).toMatchObject({ mean, scores, method: 'stratified' })
  expect(mean).toBeGreaterThan(0.8)
})

test('a transformer upstream is named', async () => {
  const scaler = { id: 'scaled', op: 'PCA', inputs: { table: 'data' } }
  const { judge } = await run([
    data,
    scaler,
    { ...tree, inputs: { table: 'scaled' } },
    ofModel('CrossValidate'),
  ])
  expect(judge.warnings).toEqual([
    { code: 'fitted-upstream', message: expect.stringContaining('PCA was fitted before') },
  ])
})

test('a validation curve reads values as they are typed', async () => {
  const { judge } = await run([data, tree, ofModel('ValidationCurve', { values: ['1', 'no limit'] })])
  expect(judge.summary).toMatchObject({
    param: 'maxDepth',
    points: [{ value: 1 }, { value: null, train: { mean: 1 } }],
  })
})

test("a validation curve tries the model's own value, and offers only a better one", async () => {
  const evaluator = await settled(watch([data, tree, ofModel('ValidationCurve')]))
  expect(evaluator.runOf('judge').result).toMatchObject({
    summary: { best: 3 },
    detail: { offer: undefined },
  })
})

test('a stopped leaderboard keeps its picture and its table', async () => {
  const evaluator = watch([data, ofTable('CompareModels', { models: ['tree', 'forest'], repeats: 2 })])
  const board = evaluator.runOf('judge')
  await until(() => board.progress >= 0.5)
  board.stop()
  const { picture } = await draw(board, 0, {})
  expect(picture).toMatchObject({
    isFinished: false,
    finding: expect.stringContaining('The best so far is Decision tree'),
  })
  const { model, accuracy, fold10 } = plain(board.outputs.leaderboard)
  expect(model).toEqual(['Decision tree, maxDepth 6', 'Random forest', 'Guessing'])
  expect(accuracy[0]).toBe(picture.rows[0].mean)
  expect(fold10[0]).toBe(picture.rows[0].scores[9])
})

test('what Next offers runs, and a row of the leaderboard becomes the very model that was scored', async () => {
  const split = { id: 'split', op: 'Split', inputs: { table: 'data' } }
  const { context } = await contextOf([
    data,
    split,
    { ...tree, inputs: { table: 'split.train' }, features: ['island', 'bill_length_mm'] },
  ])
  const offers = comparisonsFor(context).filter(({ label }) => label !== 'Find me a model')
  const { cells } = addSteps(
    context,
    offers.flatMap(({ additions }) => additions),
  )
  const after = await contextOf(cells)
  expect(
    Object.fromEntries(cells.slice(3).map(({ id, op }) => [op, after.evaluator.runOf(id).status])),
  ).toEqual({
    CompareModels: 'done',
    CrossValidate: 'done',
    LearningCurve: 'done',
    ValidationCurve: 'done',
    Tune: 'done',
  })

  const { rows } = after.evaluator.runOf('compare-models').result.detail as { rows }
  const boosted = rows.find(({ label }) => label === 'Gradient boosting')
  const added = addRecipe(after.context, 'compare-models', boosted.cell).cells.slice(-2)
  expect(added[1]).toMatchObject({ op: 'Evaluate', inputs: { table: 'split.test' } })
  const { judge } = await run([data, split, { ...added[0], id: 'model' }, ofModel('CrossValidate')])
  expect(judge.summary.scores).toEqual(boosted.scores)
})

test.each([
  [ofModel('CrossValidate', { folds: 300, repeats: 100 }), true],
  [ofModel('LearningCurve', { folds: 100, repeats: 50 }), true],
  [ofModel('ValidationCurve', { folds: 100, repeats: 50 }), true],
  [
    ofTable('CompareModels', {
      models: [{ algorithm: 'RandomForestClassifier', params: { nEstimators: 10_000 } }],
      folds: 20,
    }),
    true,
  ],
  [ofTable('FindModel', { seconds: 600 }), true],
  [ofTable('CompareModels', { models: [null, 7, { algorithm: {} }, 'constructor'] }), false],
  [ofModel('ValidationCurve', { param: '__proto__', values: [{}] }), false],
  [ofModel('CrossValidate'), false],
])("in a stranger's notebook, %j is held: %s", async (cell, isHeld) => {
  const notebook = notebookOf([data, tree, cell])
  const evaluator = watch([])
  evaluator.update(notebook, guardFor(notebook, []))
  const { hold, status, error } = (await settled(evaluator)).runOf('judge')
  expect([hold?.action, status === 'waiting']).toEqual(isHeld ? ['Run it', true] : [undefined, false])
  expect(error?.code).not.toBe('internal')
})
