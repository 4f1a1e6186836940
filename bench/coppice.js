// Coppice's side of each workload, through the public API alone. It runs in Node and in a browser's worker.
import { fit, readTable, tableFrom } from '../dist/lib/index.js'
import { columnTotal, documentTotals, loadColumns } from './data.js'

const columnsOf = (table) => table.columns.map(({ name }) => table.values(name))

/** Leaves the engine idle, as in an open notebook, with its helper threads started. */
export async function warmUp(threads) {
  const x = Float64Array.from({ length: 20_000 }, (_, row) => row)
  await fit('KMeans', tableFrom({ x }), { params: { maxIter: 2 }, backend: 'wasm', threads })
  await new Promise((resolve) => setTimeout(resolve, 500))
}

async function loadTable(load, name, data) {
  const { features, labels } = await loadColumns(load, name, data.columns)
  const named = Object.fromEntries(features.map((values, index) => [`x${index + 1}`, values]))
  return tableFrom(data.testRows ? { ...named, label: labels } : named)
}

export async function prepare({ estimator, params, data, before }, load, threads) {
  if (data.kind === 'csv') {
    const bytes = await load('table.csv')
    return {
      run: () => readTable(bytes, { name: 'table.csv' }),
      describe: (table) => [columnsOf(table).map(columnTotal)],
    }
  }
  if (data.kind === 'text') {
    const posts = tableFrom({ text: JSON.parse(new TextDecoder().decode(await load('documents.json'))) })
    return {
      run: async () => (await fit(estimator, posts, { params, threads })).transformSparse(posts, { threads }),
      describe: (matrix) => [documentTotals(matrix)],
    }
  }
  const train = await loadTable(load, 'train.f32', data)
  const options = { params, threads, backend: 'wasm' }
  if (!data.testRows) {
    const input = async () =>
      before ? (await fit(before.estimator, train, { ...options, params: before.params })).output : train
    return {
      run: async () => fit(estimator, await input(), options),
      describe: ({ output }) => columnsOf(output),
      figures: ({ attributes: { klDivergence } }) => ({ klDivergence }),
    }
  }
  const test = await loadTable(load, 'test.f32', data)
  return {
    run: async () =>
      (await fit(estimator, train, { ...options, target: 'label' })).predict(test, { threads }),
    describe: (table) => [table.values('prediction')],
  }
}
