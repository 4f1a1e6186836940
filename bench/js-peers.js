// Other JavaScript libraries, by workload and package. Each prepares its input, and returns what is to be timed.
import { columnTotal, loadColumns } from './data.js'

async function loadRows(load, name, { columns }, most = Infinity) {
  const { features, labels } = await loadColumns(load, name, columns)
  const kept = Array.from(labels.slice(0, most))
  return { rows: kept.map((_, row) => features.map((values) => values[row])), labels: kept }
}

const totals = (columns) => [columns.map(columnTotal)]

export const jsPeers = {
  tree: {
    'ml-cart': {
      // It would need hours for them all.
      mostRows: 2000,
      async prepare({ data }, load) {
        const { DecisionTreeClassifier } = await import('ml-cart')
        const train = await loadRows(load, 'train.f32', data, this.mostRows)
        const test = await loadRows(load, 'test.f32', data)
        function run() {
          const tree = new DecisionTreeClassifier({ minNumSamples: 1 })
          tree.train(train.rows, train.labels)
          return [tree.predict(test.rows)]
        }
        return { run }
      },
    },
  },
  kmeans: {
    'ml-kmeans': {
      async prepare({ data, params }, load) {
        const { kmeans } = await import('ml-kmeans')
        const { rows } = await loadRows(load, 'train.f32', data)
        const options = { maxIterations: params.maxIter, tolerance: params.tol, seed: 1 }
        return { run: () => [kmeans(rows, params.nClusters, options).clusters] }
      },
    },
  },
  umap: {
    'umap-js': {
      async prepare({ data, params }, load) {
        const { UMAP } = await import('umap-js')
        const { rows } = await loadRows(load, 'train.f32', data)
        return {
          run: () => new UMAP(params).fit(rows),
          describe: (points) => [0, 1].map((axis) => points.map((point) => point[axis])),
        }
      },
    },
  },
  csv: {
    udsv: {
      async prepare(_, load) {
        const { inferSchema, initParser } = await import('udsv')
        const bytes = await load('table.csv')
        function run() {
          const text = new TextDecoder().decode(bytes)
          return initParser(inferSchema(text)).typedCols(text)
        }
        return { run, describe: totals }
      },
    },
    papaparse: {
      async prepare(_, load) {
        const { default: papa } = await import('papaparse')
        const bytes = await load('table.csv')
        const options = { dynamicTyping: true, skipEmptyLines: true }
        return {
          run: () => papa.parse(new TextDecoder().decode(bytes), options).data,
          describe: ([names, ...rows]) => totals(names.map((_, column) => rows.map((row) => row[column]))),
        }
      },
    },
  },
}
