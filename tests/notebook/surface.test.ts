import { expect, test } from 'vitest'
import { Pacer } from '../../src/core/pacer.ts'
import { tableFrom } from '../../src/index.ts'
import { layOut } from '../../src/notebook/pictures/dimension.ts'
import { draw } from '../../src/notebook/pictures/draw.ts'
import { surfaceParts } from '../../src/notebook/pictures/surface.ts'
import { inlineCell, sampleCell, settled, watch } from '../support/notebooks.ts'

async function runOf(source, model) {
  return (await settled(watch([source, { id: 'model', inputs: { table: 'data' }, ...model }]))).runOf('model')
}

async function partsOf(run, view = {}, options = {}) {
  const { model, table } = run.result.outputs.model
  const source = {
    model,
    latest: model,
    history: [],
    table,
    view,
    pacer: new Pacer(),
    remember: async (_, __, make) => make(),
  }
  return (await surfaceParts(source, options)).parts
}

const csvOf = (header, count, line) =>
  [header, ...Array.from({ length: count }, (_, row) => line(row))].join('\n')
const parabola = inlineCell(
  csvOf('x,y', 41, (row) => `${row / 10},${(row / 10) ** 2}`),
  { target: 'y' },
)

test('a regressor with one feature is drawn against its target, trees and networks alike', async () => {
  for (const op of ['DecisionTreeRegressor', 'MLPRegressor']) {
    const { cloud, curve, regions } = (await draw(await runOf(parabola, { op }), Infinity, {})).picture
    expect([cloud.showsTarget, cloud.yAxis.label, cloud.y[30]]).toEqual([true, 'y', 9])
    expect((curve?.y ?? regions).length).toBeGreaterThan(40)
  }
})

test('the curve is what the model predicts, through scaling and powers', async () => {
  const run = await runOf(parabola, { op: 'MLPRegressor', prepare: { scale: 'standard', polynomial: 2 } })
  const { curve } = await partsOf(run, {}, { band: (_, { values }) => ({ low: values, high: values }) })
  const predicted = await run.result.outputs.model.model.predict(tableFrom({ x: curve.x }))
  expect([...curve.y]).toEqual([...predicted.values('prediction')])
  expect(curve.band.low).toHaveLength(curve.x.length)
})

test('a tree on two features keeps them in order, whichever tells more', async () => {
  const run = await runOf(sampleCell('iris'), {
    op: 'DecisionTreeClassifier',
    features: ['sepal_width', 'petal_width'],
  })
  expect((await draw(run, Infinity, {})).picture.cloud.xAxis.label).toBe('sepal_width')
})

test('a category is one axis with its names, and the other columns are named', async () => {
  const line = (row) =>
    `${['ash', 'elm', 'oak'][row % 3]},${row % 7},${row % 2},${row % 3 === 1 ? 'yes' : 'no'}`
  const run = await runOf(inlineCell(csvOf('tree,age,odd,sick', 63, line), { target: 'sick' }), {
    op: 'DecisionTreeClassifier',
  })
  const { cloud, surface, caption } = await partsOf(run, { y: 'odd' })
  expect(cloud.xAxis.categories).toEqual(['ash', 'elm', 'oak'])
  expect([10, 40, 70].map((cell) => cloud.colouring.labels[surface.values[cell]])).toEqual([
    'no',
    'yes',
    'no',
  ])
  expect(caption).toBe('The other column is held at a typical value: age 3.')
  const { curve } = await partsOf(run, { y: 'sick' })
  expect([0, 3, 6].map((point) => curve.y[point])).toEqual([0, 1, 0])
})

test('the tried row is marked, and the other columns are held as in it', async () => {
  const run = await runOf(sampleCell('iris'), { op: 'MLPClassifier', params: { maxIter: 20 } })
  const drawn = async (tried) =>
    (await draw(run, Infinity, { x: 'sepal_length', y: 'sepal_width', tried })).picture
  const [short, long] = [
    await drawn({ sepal_length: 5, sepal_width: 3, petal_length: 1 }),
    await drawn({ petal_length: 7 }),
  ]
  expect([short.cloud.mark, long.cloud.mark]).toEqual([
    [5, 3],
    [5.8, 3],
  ])
  expect(short.surface.margins).not.toEqual(long.surface.margins)
  expect(short.caption).toBe('The other 2 columns are held as in the tried row.')
})

test('missing amounts and categories get a place of their own, which stands for missing', () => {
  const values = Float64Array.of(0, 1, NaN)
  for (const categories of [undefined, ['a', 'b']]) {
    const layout = layOut({ name: 'x', values, categories }, 1)
    const [low, high] = layout.axis.domain
    expect(layout.places.every((place) => place > low && place < high)).toBe(true)
    expect(layout.places.map((place) => layout.valueAt(place))).toEqual(values)
  }
})
