import { expect, test } from 'vitest'
import { addSteps } from '../../src/app/editor/new-cell.ts'
import { draw } from '../../src/notebook/pictures/draw.ts'
import { engineApi } from '../../src/worker/engine-api.ts'
import { plain } from '../support/data.ts'
import { inlineCell, notebookOf, penguinCells, run, settled, watch } from '../support/notebooks.ts'

const start = penguinCells.slice(0, 2)
const cell = (id, op, table, extras = {}) => ({ id, op, inputs: { table }, ...extras })
const applying = (id, op, model, table) => ({ id, op, inputs: { model, table } })
const tree = (table, extras = {}) => cell('tree', 'DecisionTreeClassifier', table, extras)
const tableOf = (evaluator, id) => evaluator.runOf(id).result.outputs.table
const mismatches = ({ warnings }) =>
  warnings.filter(({ code }) => code === 'transform-mismatch').map(({ message }) => message)

test('a step replaces its columns in place and keeps the originals as meta, and Transform does the same', async () => {
  const evaluator = await settled(
    watch([
      inlineCell('a,kind,y\n1,u,0.5\n3,v,1.5\n3,v,2.5\n1,u,3.5', { target: 'y' }),
      cell('scale', 'StandardScaler', 'data'),
      cell('encode', 'OneHotEncoder', 'scale'),
      applying('again', 'Transform', 'encode', 'scale'),
    ]),
  )
  const table = tableOf(evaluator, 'encode')
  expect(table.columns.map(({ name, role }) => `${name} ${role}`)).toEqual([
    'a feature',
    'kind=u feature',
    'kind=v feature',
    'y target',
    'a_before meta',
    'kind meta',
  ])
  expect(plain(table)).toMatchObject({ a: [-1, 1, 1, -1], a_before: [1, 3, 3, 1] })
  expect(tableOf(evaluator, 'again').data).toEqual(table.data)
})

test('steps and Transform score as prepare does, and Predict adds its columns as meta', async () => {
  const evaluator = await settled(
    watch([
      ...start,
      cell('scale', 'StandardScaler', 'split.train'),
      applying('test', 'Transform', 'scale', 'split.test'),
      tree('scale'),
      applying('stepwise', 'Predict', 'tree', 'test'),
      tree('split.train', { id: 'inside', prepare: { scale: 'standard' } }),
      applying('direct', 'Predict', 'inside', 'split.test'),
    ]),
  )
  const [stepwise, direct] = ['stepwise', 'direct'].map((id) => tableOf(evaluator, id))
  expect(plain(stepwise).prediction).toEqual(plain(direct).prediction)
  expect(evaluator.runOf('stepwise').result.warnings).toEqual([])
  expect(direct.columns.slice(0, 4).map(({ name, role }) => `${name} ${role}`)).toEqual([
    'prediction meta',
    ...['Adelie', 'Chinstrap', 'Gentoo'].map((name) => `probability:${name} meta`),
  ])
})

test('Evaluate says when its rows were not transformed as the training rows were', async () => {
  const cells = await run([
    ...start,
    cell('scale', 'StandardScaler', 'split.train'),
    cell('refit', 'StandardScaler', 'split.test'),
    applying('test', 'Transform', 'scale', 'split.test'),
    tree('scale'),
    tree('split.train', { id: 'plain' }),
    applying('right', 'Evaluate', 'tree', 'test'),
    applying('raw', 'Evaluate', 'tree', 'split.test'),
    applying('refitted', 'Evaluate', 'tree', 'refit'),
    applying('needless', 'Evaluate', 'plain', 'test'),
  ])
  expect(cells.right.warnings).toEqual([])
  expect(mismatches(cells.raw).join()).toMatch(
    /after StandardScaler.*have not been through it.*Transform step/,
  )
  expect(mismatches(cells.refitted).join()).toMatch(/another fit.*Transform step/)
  expect(mismatches(cells.needless).join()).toMatch(/without StandardScaler/)
})

test('so it does for a skipped link of a chain, for absent components and for a scaled target', async () => {
  const target = 'body_mass_g'
  const cells = await run([
    { ...start[0], target },
    start[1],
    cell('scale', 'RobustScaler', 'split.train'),
    cell('pca', 'PCA', 'scale'),
    cell('tree', 'DecisionTreeRegressor', 'pca'),
    applying('half', 'Transform', 'pca', 'split.test'),
    applying('skipped', 'Evaluate', 'tree', 'half'),
    applying('absent', 'Evaluate', 'tree', 'split.test'),
    cell('units', 'MinMaxScaler', 'split.train', { features: [target] }),
    cell('other', 'DecisionTreeRegressor', 'units'),
    applying('grams', 'Evaluate', 'other', 'split.test'),
  ])
  expect(mismatches(cells.skipped).join()).toMatch(/after RobustScaler,/)
  expect(cells.absent.error.message).toMatch(/"component1".*after RobustScaler and PCA.*Transform step/)
  expect(mismatches(cells.grams).join()).toMatch(/"body_mass_g" after MinMaxScaler/)
})

test('a split made after the scaling needs no Transform', async () => {
  const { score } = await run([
    start[0],
    cell('scale', 'StandardScaler', 'data'),
    cell('split', 'Split', 'scale'),
    tree('split.train'),
    applying('score', 'Evaluate', 'tree', 'split.test'),
  ])
  expect([score.status, score.warnings]).toEqual(['done', []])
})

test('the app fits new transformers on the training part, and takes the test part through them once', async () => {
  const context = { notebook: notebookOf(start), catalogue: await engineApi.catalogue(), states: new Map() }
  const ops = ['SimpleImputer', 'Transform', 'PCA', 'DecisionTreeClassifier', 'Evaluate', 'Predict']
  const { cells } = addSteps(
    context,
    ops.map((op) => (op === 'PCA' ? [op, { params: { nComponents: 3 } }] : [op])),
  )
  expect(cells.slice(2).map(({ op }) => op)).toEqual(ops.toSpliced(4, 0, 'Transform'))
  const score = (await run(cells))[cells.at(-2).id]
  expect([score.summary.rows, score.warnings]).toEqual([86, []])
})

test('the picture shows the spread, the cloud or the filled cells, before and after', async () => {
  const evaluator = await settled(
    watch([
      inlineCell('a,b\n0,10\n1,30\n2,\n3,20\n4,40.0'),
      cell('scale', 'MinMaxScaler', 'data'),
      cell('fill', 'SimpleImputer', 'data'),
      applying('again', 'Transform', 'fill', 'scale'),
    ]),
  )
  const pictureOf = async (id, view = {}) => (await draw(evaluator.runOf(id), 0, view)).picture
  expect((await pictureOf('scale')).spreads.map(({ boxes }) => boxes[0].marks)).toEqual([
    [0, 1, 2, 3, 4],
    [0, 0.25, 0.5, 0.75, 1],
  ])
  const { clouds } = await pictureOf('scale', { show: 'Scatter', x: 'b' })
  expect(clouds.map(({ x }) => x[4])).toEqual([40, 1])
  const { cells } = await pictureOf('fill', { show: 7 })
  expect(cells.map(({ rows }) => [rows[0].number, rows[0].cells[0]])).toEqual([
    [3, { text: null, isMarked: true }],
    [3, { text: '25', isMarked: true }],
  ])
  expect((await pictureOf('again')).cells[1].columns.map(({ name }) => name)).toEqual(['b', 'a'])
})
