import { expect, test } from 'vitest'
import { guardFor } from '../../src/app/editor/consent.ts'
import { fit, saveModel } from '../../src/index.ts'
import { Evaluator } from '../../src/notebook/evaluator.ts'
import { formFor, tryRow } from '../../src/notebook/pictures/draw.ts'
import { steps } from '../../src/notebook/steps/registry.ts'
import { sample } from '../support/data.ts'
import { weightsFile } from '../support/model-files.ts'
import { host, inlineCell, notebookOf, run, sampleCell, settled } from '../support/notebooks.ts'

const penguins = await sample('penguins')
const fileCell = (params = {}) => ({
  id: 'saved',
  op: 'ModelFile',
  params: { name: 'm.safetensors', ...params },
})
const using = (op, model = 'saved') => ({ id: `${op} ${model}`, op, inputs: { model, table: 'data' } })
const withFile = (cells, file) => run(cells, {}, { files: { 'm.safetensors': file } })

test.each([
  ['LogisticRegression', 'species'],
  ['DecisionTreeClassifier', 'year'],
  ['Ridge', 'body_mass_g'],
  ['KMeans', undefined],
])('a saved %s is evaluated as the cell that trains it is', async (op, target) => {
  const features = ['island', 'bill_length_mm']
  const file = await saveModel(await fit(op, penguins, { target, features }))
  const own = { id: 'own', op, target, features, inputs: { table: 'data' } }
  const cells = await withFile(
    [sampleCell('penguins'), fileCell(), own, using('Evaluate'), using('Evaluate', 'own'), using('Predict')],
    file,
  )
  expect(Object.values(cells).map(({ error }) => error)).toEqual(Array.from({ length: 6 }))
  expect(cells['Evaluate saved'].summary).toEqual(cells['Evaluate own'].summary)
  expect(cells['Evaluate saved'].headline).not.toContain('not seen')
  expect(cells.saved.summary).toEqual({ algorithm: op, columns: features })
})

test("in a stranger's notebook, every step that takes a model runs or says that it lacks the training rows", async () => {
  const file = new Blob([
    await saveModel(await fit('DecisionTreeClassifier', penguins, { target: 'species' })),
  ])
  const takers = steps
    .map(({ declaration }) => declaration)
    .filter(({ op, inputs }) => op !== 'Transform' && inputs.some(({ name }) => name === 'model'))
  const cells = takers.map(({ op, inputs }) => ({
    id: op,
    op,
    inputs: Object.fromEntries(inputs.map(({ name, kind }) => [name, kind === 'model' ? 'saved' : 'data'])),
  }))
  const notebook = notebookOf([sampleCell('penguins'), fileCell(), ...cells])
  const evaluator = new Evaluator(
    { host: { ...host, file: async () => file }, steps, watched: true },
    () => {},
  )
  evaluator.update(notebook, guardFor(notebook, []))
  await settled(evaluator)
  for (const { op, inputs } of takers) {
    const { status, error } = evaluator.runOf(op)
    expect(error?.message ?? status, op).toMatch(inputs.length > 1 ? 'done' : 'needs the training rows')
  }

  const { fields } = await formFor(evaluator.runOf('saved'))
  expect(fields.find(({ name }) => name === 'body_mass_g').value).toBe(4202)
  const heavy = { flipper_length_mm: 225, bill_depth_mm: 14, island: 'Biscoe' }
  expect(await tryRow(evaluator.runOf('saved'), 0, heavy)).toMatchObject({ prediction: 'Gentoo', paint: 2 })
})

test("a PyTorch network takes its names from the cell's settings", async () => {
  const file = weightsFile({
    '0.weight': [
      [1, 0],
      [0, 1],
    ],
  })
  const cells = [
    inlineCell('a,b,winner\n1,2,right\n5,3,left\n0,9,left'),
    fileCell({ features: 'a, b', classes: 'left,right', target: 'winner' }),
    using('Evaluate'),
  ]
  expect((await withFile(cells, file))['Evaluate saved'].summary.accuracy).toBe(2 / 3)
})
