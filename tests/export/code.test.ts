// The TypeScript export, and what the Python export says of itself. tests/interop runs the Python.
import { expect, test } from 'vitest'
import { checkTableSize } from '../../src/core/limits.ts'
import { exportNotebook, runNotebook, runStep, saveModel, tableFrom } from '../../src/index.ts'

const samples = new URL('../../public/samples/', import.meta.url)
const ODD = 'it\'s "odd" \\ ${x} 名'
const csv = `"${ODD.replaceAll('"', '""')}",y\n${Array.from({ length: 40 }, (_, row) => `${row},${(row * row) % 17}`).join('\n')}`
const files = { '../my data.csv': csv }
const notebook = {
  version: 1,
  title: 'Two\nthrow 1',
  seed: 5,
  cells: [
    { id: 'note', op: 'Note', params: { markdown: 'a\u2028throw 2\rthrow 3' } },
    { id: 'class', op: 'File', params: { name: '../my data.csv' } },
    { id: 'my-split', op: 'Split', inputs: { table: 'class' } },
    {
      id: 'files',
      op: 'RandomForestRegressor',
      inputs: { table: 'my-split.train' },
      target: 'y',
      features: [ODD],
      params: { nEstimators: 3 },
    },
    { id: '2nd', op: 'Evaluate', inputs: { model: 'files', table: 'my-split.test' } },
    { id: 'folds', op: 'CrossValidate', inputs: { model: 'files' } },
    { id: 'chart', op: 'Histogram', inputs: { table: 'class' } },
    { id: 'loose', op: 'Evaluate' },
  ],
}

test('the TypeScript program prints what the notebook found', async () => {
  const exported = await exportNotebook(notebook, 'typescript', { files })
  const body = exported.code.replaceAll(/^import .*/gm, '').replaceAll('import.meta.url', '"file:///out/"')
  const printed = []
  const readFile = (url) => exported.files[decodeURIComponent(url.pathname.slice('/out/'.length))]
  const AsyncFunction = Object.getPrototypeOf(async () => {}).constructor
  await new AsyncFunction('runStep', 'readFile', 'console', body)(runStep, readFile, {
    log: (...words) => printed.push(words.join(' ')),
  })
  const { cells } = await runNotebook(notebook, { files })
  expect(printed).toEqual(notebook.cells.slice(1, -1).map(({ id }) => `${id}: ${cells[id].headline}`))
  expect(Object.keys(exported.files)).toEqual(['_my data.csv'])
  expect(exported.differences).toEqual([
    { cell: 'loose', message: 'Left out. Choose a model for the input "model".' },
  ])
})

test('the Python names what has no equivalent, in the list and in the code', async () => {
  const inputs = { table: 'data' }
  const cells = [
    { id: 'data', op: 'Sample' },
    { id: 'chart', op: 'Histogram', inputs },
    { id: 'counts', op: 'NegativeBinomialRegressor', inputs, target: 'body_mass_g' },
    { id: 'score', op: 'Evaluate', inputs: { ...inputs, model: 'counts' } },
    { id: 'tree', op: 'DecisionTreeClassifier', inputs, params: { oncePerPath: true, maxDepth: 2 } },
  ]
  const { code, differences } = await exportNotebook({ version: 1, cells }, 'python', { samples })
  expect(differences.map(({ cell, message }) => `${cell}: ${message}`)).toEqual([
    'chart: Left out. The script draws no charts.',
    'counts: Left out. scikit-learn has no NegativeBinomialRegressor.',
    'score: Left out. So is its model, counts.',
    expect.stringMatching(/^tree: .* takes no categories.*"island" and "sex"/),
    expect.stringMatching(/^tree: .* has no oncePerPath of true/),
  ])
  for (const { cell, message } of differences)
    expect(code.replaceAll('\n# ', ' ')).toContain(`- ${cell}: ${message}`)
  expect(code).toContain('DecisionTreeClassifier(max_depth=2, random_state=SEED)')
})

test('a model from a file is explained as the model that was saved', async () => {
  const { table } = (await runStep('Sample', { samples })).tables
  const tree = await runStep('DecisionTreeClassifier', { inputs: { table }, params: { maxDepth: 3 } })
  const name = 'tree.safetensors'
  const loaded = await runStep('ModelFile', {
    params: { name },
    files: { [name]: await saveModel(tree.model) },
  })
  const explained = async (model) => (await runStep('Explain', { inputs: { model, table } })).tables
  const [before, after] = [await explained(tree), await explained(loaded)]
  expect(Object.keys(before)).toContain('contributions')
  for (const port of Object.keys(before)) expect(after[port].data).toEqual(before[port].data)
})

test('bad calls name their cause', async () => {
  const table = tableFrom({ x: [1, 2] })
  await expect(exportNotebook(notebook, 'r')).rejects.toThrow('"python", "jupyter" or "typescript"; got "r"')
  await expect(runStep('Spilt')).rejects.toThrow('no step called "Spilt"')
  await expect(runStep('Split', { input: table })).rejects.toThrow('"input"')
  await expect(runStep('Split', { inputs: { table: [] } })).rejects.toThrow(
    'The input "table" must be a table',
  )
  await expect(runStep('Evaluate', { inputs: { model: table, table } })).rejects.toThrow(
    '"model" needs a model',
  )
})

test('the refusal of too much data points to the Python export', () => {
  expect(() => checkTableSize('The table', 2e7, 10)).toThrow(/export it as Python.*Dask/)
})
