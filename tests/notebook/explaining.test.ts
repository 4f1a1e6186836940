import { expect, test } from 'vitest'
import { guardFor } from '../../src/app/editor/consent.ts'
import { permutationImportance } from '../../src/index.ts'
import { draw } from '../../src/notebook/pictures/draw.ts'
import { expectClose } from '../support/close.ts'
import { plain } from '../support/data.ts'
import {
  inlineCell,
  notebookOf,
  penguinCells,
  run,
  sampleCell,
  settled,
  until,
  watch,
  withCell,
} from '../support/notebooks.ts'

const TABS = ['Importance', 'Dependence', 'Contributions', 'Worst rows', 'Groups']
const explain = (table, params = {}) => ({
  id: 'explain',
  op: 'Explain',
  inputs: { model: 'tree', table },
  params,
})
const heldOut = [...penguinCells, explain('split.test')]

async function explained(cells) {
  const evaluator = await settled(watch(cells))
  const own = evaluator.runOf('explain')
  expect(own.error).toBeUndefined()
  const look = async (tab, view = {}) => (await draw(own, 0, { tab, ...view })).picture
  return { evaluator, result: own.result, inputs: own.inputs, look }
}

test('every view says that its rows were held out, and agrees with Evaluate and the library', async () => {
  const { evaluator, result, inputs, look } = await explained(heldOut)
  expect(result.summary).toMatchObject({
    rows: 86,
    trainingRows: 0,
    score: evaluator.runOf('score').result.summary.accuracy,
  })
  for (const tab of TABS) {
    const { finding, caption } = await look(tab)
    expect(finding + caption).toContain('86 held-out rows')
  }
  const { model } = inputs.model()
  const { columns } = await permutationImportance(model, inputs.table())
  expect(plain(result.outputs.importances).mean).toEqual(columns.map(({ mean }) => mean))
  const chances = (await model.predict(inputs.table())).values('probability:Adelie')
  expectClose(result.outputs.contributions.values('probability:Adelie'), chances, 1e-12)
  const { row, species, prediction } = plain(result.outputs.worst)
  expect(species[0]).not.toBe(prediction[0])
  const { waterfall } = (await look('Contributions', { row: String(row[0]), class: prediction[0] })).panel
  expect(waterfall.title).toBe(`Row ${row[0]}: predicted ${prediction[0]}, in fact ${species[0]}`)
  expectClose(waterfall.steps.at(-1).to, waterfall.end.at, 1e-12)
})

test('training rows are named and warned of, and so is a sample', async () => {
  const { result, look } = await explained([...penguinCells, explain('split.train', { rows: 50 })])
  expect(result.warnings.map(({ code }) => code)).toContain('training-rows')
  expect((await look('Importance')).caption).toContain('50 of the 258 training rows')
  const mixed = await explained([...penguinCells, explain('data')])
  expect((await mixed.look('Groups')).caption).toContain('344 rows (258 seen in training)')
})

test('a model without exact contributions says so, and gets the rest', async () => {
  const { result, look } = await explained(
    withCell(heldOut, 'tree', { op: 'KNeighborsClassifier', params: {} }),
  )
  expect(result.summary.hasContributions).toBe(false)
  const pictures = await Promise.all(TABS.map((tab) => look(tab)))
  expect(pictures.map(({ panel }) => panel?.kind)).toEqual([
    'importance',
    'dependence',
    undefined,
    'worst',
    'groups',
  ])
  expect(pictures[2].finding).toContain('KNeighborsClassifier has no exact contributions')
})

const lines = Array.from({ length: 24 }, (_, row) => {
  const day = (offset) => new Date(Date.UTC(2020, 0, 1 + offset)).toJSON().slice(0, 10)
  return [
    row,
    day(row),
    day(3 * row + (row % 5)),
    row % 5 === 0 ? '' : row % 7,
    1,
    'ab'[row % 2],
    row % 3,
    'same',
  ].join()
})
const odd = inlineCell(['base,sent,arrived,gappy,row,prediction,grade,one', ...lines].join('\n'))

test.each([
  ['Ridge', 'arrived'],
  ['DecisionTreeRegressor', 'row'],
  ['LinearSVC', 'grade'],
  ['DecisionTreeClassifier', 'one'],
])('%s of %s has a sound picture for every choice of view', async (op, target) => {
  const { look } = await explained([
    odd,
    { id: 'tree', op, inputs: { table: 'data' }, target, prepare: { scale: 'standard' } },
    explain('data'),
  ])
  for (const tab of TABS) {
    const { choices = [] } = await look(tab, { row: 'none', class: 7, by: 'gone', column: [] })
    for (const view of [
      {},
      ...choices.flatMap(({ key, options }) => options.slice(0, 8).map((option) => ({ [key]: option }))),
    ]) {
      const words = []
      JSON.stringify(await look(tab, view), (_, value) =>
        typeof value === 'string' ? void words.push(value) : value,
      )
      expect(words.join(' ')).not.toMatch(/NaN|undefined|Infinity|\d{12}/)
    }
  }
})

test('a model of text is explained word by word, and says that it has no curve', async () => {
  const few = { id: 'few', op: 'Split', inputs: { table: 'data' }, params: { testSize: 0.05 } }
  const model = {
    id: 'tree',
    op: 'LogisticRegression',
    inputs: { table: 'few.test' },
    target: 'score',
    features: ['review'],
  }
  const { look } = await explained([
    sampleCell('food-reviews'),
    few,
    model,
    explain('few.test', { repeats: 1 }),
  ])
  expect((await look('Dependence')).finding).toContain('no range of values of review')
  const { shades } = (await look('Contributions')).panel.swarm.lanes.find(({ label }) => label === '“great”')
  expect([Math.min(...shades), Math.max(...shades)]).toEqual([0, 1])
})

test('a weak group is told from an unlucky one', async () => {
  // The model is always right in the north, and wrong half the time in the south, whichever the shift.
  const rows = Array.from({ length: 80 }, (_, row) => [
    1,
    row < 40 ? 'north' : 'south',
    row % 3 ? 'day' : 'night',
    row >= 60 ? 'no' : 'yes',
  ])
  const model = {
    id: 'tree',
    op: 'DecisionTreeClassifier',
    inputs: { table: 'data' },
    target: 'ok',
    features: ['x'],
  }
  const { look } = await explained([
    inlineCell(['x,region,shift,ok', ...rows].join('\n')),
    model,
    explain('data'),
  ])
  const byRegion = await look('Groups', { by: 'region' })
  expect(byRegion.finding).toBe(
    'Accuracy is worst where region is south: 50.0% on 40 rows, against 75.0% overall.',
  )
  expectClose(byRegion.panel.groups[1].margin, 2 * Math.sqrt((0.75 * 0.25 * 0.5) / 40), 1e-12)
  expect((await look('Groups', { by: 'shift' })).finding).toContain('That could be chance.')
})

test('a clusterer is refused', async () => {
  const cells = await run([
    sampleCell('iris'),
    { id: 'tree', op: 'KMeans', inputs: { table: 'data' } },
    explain('data'),
  ])
  expect(cells.explain.error.message).toContain('KMeans predicts no target')
})

test("a stranger's long explanation waits, and a stopped one keeps its columns", async () => {
  const cells = [
    sampleCell('digits'),
    { id: 'tree', op: 'DecisionTreeClassifier', inputs: { table: 'data' } },
    explain('data', { repeats: 1000 }),
  ]
  const guarded = watch([])
  guarded.update(notebookOf(cells), guardFor(notebookOf(cells), []))
  expect((await settled(guarded)).runOf('explain').hold).toBeDefined()

  const own = watch(withCell(cells, 'explain', { params: { rows: 50 } })).runOf('explain')
  await until(() => own.progress > 0)
  own.stop()
  expect((await draw(own, 0, {})).picture).toMatchObject({
    caption: expect.stringContaining('not yet shuffled'),
  })
})
