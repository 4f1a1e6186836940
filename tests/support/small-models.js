// A tiny model of any algorithm. The library is passed in, as a script uses the built one and tests use the source.
// Stored model files were fitted to these rows: add columns if need be, but change none.
const rows = Array.from({ length: 24 }, (_, row) => ({
  size: row === 5 ? null : (row % 3) * 4 + ((row * 7) % 10) / 8,
  mass: (row % 3) * 2 + ((row * 11) % 13) / 4,
  colour: row === 7 ? null : ['red', 'green', 'red', 'blue'][row % 4],
  note: ['small round stone', 'long flat stone', 'big round shell'][row % 3],
  kind: ['a', 'b', 'c'][row % 3],
  count: (row % 3) * 3 + (row % 2),
}))

const SMALL = {
  nEstimators: 2,
  maxIter: 3,
  nEpochs: 20,
  hiddenLayerSizes: [3],
  minSamplesLeaf: 2,
  eps: 1.5,
  perplexity: 4,
  nClusters: 3,
}

export function smallModel({ fit, tableFrom }, { name, task, params: schema, transforms }) {
  const fits = ([key, value]) => key in schema && !(value < schema[key].min)
  const columns = { size: 'number', mass: 'number', colour: 'category', note: 'text' }
  return fit(name, tableFrom(rows), {
    target: { classification: 'kind', regression: 'count' }[task],
    features: Object.keys(columns).filter(
      (column) => transforms?.usual.includes(columns[column]) ?? column !== 'note',
    ),
    params: Object.fromEntries(Object.entries(SMALL).filter(fits)),
  })
}

/** What it gives for some of the rows, by column. */
export async function someResults({ tableFrom }, model) {
  const table = tableFrom(rows.slice(4, 8))
  const orElse = (next) => (error) => (error.code === 'unsupported' ? next() : Promise.reject(error))
  const result = await model
    .predict(table)
    .catch(orElse(() => model.transform(table)))
    .catch(orElse(() => model.output.take([4, 5, 6, 7])))
  const valuesOf = (name) => Array.from(result.values(name), (value) => (Number.isNaN(value) ? null : value))
  return Object.fromEntries(result.columns.map(({ name }) => [name, valuesOf(name)]))
}
