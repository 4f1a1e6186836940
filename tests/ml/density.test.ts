import { describe, expect, test } from 'vitest'
import { getEngine } from '../../src/compute/engine.ts'
import { fit, tableFrom } from '../../src/index.ts'
import { expectClose } from '../support/close.ts'
import { fitCase, labelsIn, partitionOf, scattered } from '../support/clumps.ts'
import { fixture, plain, tableOfRows } from '../support/data.ts'
import { refusal } from '../support/refusals.ts'

const expected = fixture('density')
const clustersOf = (model) => plain(model.output).cluster
const predicted = async (model, table) => plain(await model.predict(table)).prediction
const line = (...x) => tableFrom({ x })
const codesOf = ({ warnings }) => warnings.map(({ code }) => code)

describe('DBSCAN', () => {
  test.each(expected.dbscan)('labels $data as scikit-learn does, with $params', async (known) => {
    const { model, table } = await fitCase('DBSCAN', known)
    expect(clustersOf(model)).toEqual(labelsIn(known.labels))
    const cores = labelsIn(known.cores).flatMap((isCore, row) => (isCore ? [row] : []))
    expect([...model.attributes.coreSampleIndices]).toEqual(cores)
    expect(await predicted(model, table)).toEqual(clustersOf(model))
  })

  test('takes under 10 MB for a radius that makes 900 million pairs', async () => {
    const table = tableOfRows(scattered(30_000))
    const { heap } = await getEngine()
    let peak = 0
    const look = () => (peak = Math.max(peak, heap.bytesInUse))
    const timer = setInterval(look)
    const model = await fit('DBSCAN', table, { params: { eps: 100 }, onProgress: look })
    clearInterval(timer)
    expect(model.description).toBe('1 cluster and no noise')
    expect(peak).toBeLessThan(10e6)
  })

  test('puts a new row with the cores within its radius, or with the noise', async () => {
    const model = await fit('DBSCAN', line(0, 0.5, 1, 10, 10.5, 11), { params: { eps: 1, minSamples: 3 } })
    expect(await predicted(model, line(2, 2.01, 10.2, 12, -50))).toEqual([0, -1, 1, 1, -1])
  })

  test('says when all is noise, and offers a radius that finds clusters', async () => {
    const table = tableOfRows(scattered(200).map((row) => row.map((value) => 1000 * value)))
    const model = await fit('DBSCAN', table)
    expect(await predicted(model, table)).toEqual(clustersOf(model))
    const { params } = model.warnings.find(({ code }) => code === 'all-noise').remedy
    expect((await fit('DBSCAN', table, { params })).attributes.nNoise).toBeLessThan(50)
    expect((await fit('DBSCAN', line(1, 1.1))).warnings[0].message).toMatch(
      /needs 5 rows, and the table has 2/,
    )
  })
})

describe('HDBSCAN', () => {
  test.each(expected.hdbscan)('labels $data as scikit-learn does, with $params', async (known) => {
    const { model, table } = await fitCase('HDBSCAN', known)
    expect(clustersOf(model)).toEqual(labelsIn(known.labels))
    expectClose(
      model.attributes.probabilities.filter((_, row) => row % 5 === 0),
      known.probabilities,
      1e-7,
    )
    expect(await predicted(model, table)).toEqual(clustersOf(model))
  })

  const clump = (start) => [0, 1, 2, 3].map((step) => start + step / 10)
  const clumps = line(...[0, 2, 20, 25].flatMap(clump))

  test.each([
    [0, false, 4],
    [2, false, 3],
    [5, false, 2],
    [50, false, 2],
    [50, true, 1],
  ])('keeps together clusters within %d', async (clusterSelectionEpsilon, allowSingleCluster, nClusters) => {
    const params = { minClusterSize: 3, minSamples: 1, clusterSelectionEpsilon, allowSingleCluster }
    expect((await fit('HDBSCAN', clumps, { params })).attributes).toMatchObject({ nClusters, nNoise: 0 })
  })

  test('calls a new row noise if it is farther out than any row of the nearest cluster', async () => {
    const model = await fit('HDBSCAN', clumps, { params: { minClusterSize: 3, minSamples: 1 } })
    expect(await predicted(model, line(0.35, 0.5, 10))).toEqual([clustersOf(model)[0], -1, -1])
  })

  test('lowers minSamples to the rows that there are, naming both', async () => {
    expect((await fit('HDBSCAN', line(1, 2, 4))).warnings[0].message).toMatch(
      /5 rows for a core among 3 rows/,
    )
  })
})

describe('AgglomerativeClustering', () => {
  const name = 'AgglomerativeClustering'

  test.each(expected.agglomerative)('parts $data as scikit-learn does, with $params', async (known) => {
    const { model, table } = await fitCase(name, known)
    expect(partitionOf(clustersOf(model))).toEqual(partitionOf(labelsIn(known.labels)))
    expectClose(model.attributes.distances.slice(-12), known.distances, 1e-10)
    expect(model.attributes.children.slice(-12)).toEqual(known.children)
    expect(await predicted(model, table)).toEqual(clustersOf(model))
  })

  test('never parts copies, and says how many clusters that leaves', async () => {
    const model = await fit(name, line(...Array.from({ length: 27 }, (_, row) => row % 9)), {
      params: { nClusters: 10 },
    })
    expect(new Set(clustersOf(model)).size).toBe(9)
    expect(model.warnings[0].message).toContain('only 9 clusters of the 10')
  })

  test('cuts at the widest gap when asked, and leaves the larger part of a split its number', async () => {
    const table = line(20, 0, 1, 2, 10, 11)
    const cut = async (nClusters) =>
      clustersOf(await fit(name, table, { params: { nClusters, linkage: 'single' } }))
    expect(await cut(2)).toEqual([1, 0, 0, 0, 0, 0])
    expect(await cut(null)).toEqual([1, 0, 0, 0, 2, 2])
  })

  test('refuses Ward with another metric, and more clusters than rows', async () => {
    const message = async (params) => (await refusal(fit(name, line(1, 2, 3), { params }))).message
    expect(await message({ metric: 'cosine' })).toMatch(/"euclidean" with Ward linkage, not "cosine"/)
    expect(await message({ nClusters: 4 })).toMatch(/4 clusters from 3 rows/)
  })
})

describe('outliers', () => {
  test.each(expected.factor)(
    'LocalOutlierFactor scores $data as scikit-learn does, with $params',
    async (known) => {
      const { model, table } = await fitCase('LocalOutlierFactor', known)
      const { score, outlier } = plain(model.output)
      expectClose(
        score.filter((_, row) => row % 5 === 0),
        known.scores,
        2e-5,
      )
      expectClose(model.attributes.offset, known.offset, 2e-5)
      expect(outlier.flatMap((flag, row) => (flag ? [row] : []))).toEqual(known.outliers)
      const moved = model.data.preparation.recipes.map(({ column, offset }) => [
        column,
        plain(table)
          [column].filter((_, row) => row % 7 === 0)
          .map((value) => offset + 1.25 * (value - offset)),
      ])
      const answers = plain(await model.predict(tableFrom(Object.fromEntries(moved))))
      expectClose(answers.score, known.newScores, 2e-5)
      expect(answers.prediction).toEqual(known.newPredictions)
    },
  )

  test('LocalOutlierFactor does not depend on the unit, and warns of too few rows and of copies', async () => {
    const scoresIn = async (unit) =>
      plain((await fit('LocalOutlierFactor', line(...scattered(60).map(([x]) => x * unit)))).output).score
    expectClose(await scoresIn(1e-30), await scoresIn(1), 1e-4)
    expect((await fit('LocalOutlierFactor', line(1, 2, 4))).warnings[0].message).toMatch(
      /20 neighbours among 3 rows/,
    )
    expect(codesOf(await fit('LocalOutlierFactor', line(...new Float64Array(30), 1)))).toEqual([
      'repeated-rows',
    ])
  })

  test.each(expected.forest)(
    "IsolationForest scores $data within scikit-learn's seed noise, with $params",
    async (known) => {
      const strayOf = async (nEstimators) => {
        const { model, table } = await fitCase('IsolationForest', {
          ...known,
          params: { ...known.params, nEstimators },
        })
        const { score } = plain(model.output)
        expect(plain(await model.predict(table)).score).toEqual(score)
        return Math.sqrt(
          score.reduce((sum, value, row) => sum + (value - known.scores[row]) ** 2, 0) / score.length,
        )
      }
      expect(await strayOf(100)).toBeLessThan(known.noise)
      // Noise falls with more trees, but a bias would not.
      expect(await strayOf(2000)).toBeLessThan(known.noise / 3)
    },
  )

  test('IsolationForest flags the share asked for, the far row first', async () => {
    const table = tableOfRows([[40, -40], ...scattered(199)])
    const { score, outlier } = plain(
      (await fit('IsolationForest', table, { params: { contamination: 0.05 } })).output,
    )
    expect(outlier.filter(Boolean)).toHaveLength(10)
    expect(score.indexOf(Math.max(...score))).toBe(0)
  })
})

test.each(['DBSCAN', 'HDBSCAN', 'AgglomerativeClustering', 'IsolationForest', 'LocalOutlierFactor'] as const)(
  '%s says that zeros have no variation, and singles out none of them',
  async (name) => {
    const model = await fit(name, tableFrom({ x: new Float64Array(300), y: new Float64Array(300) }))
    const { cluster, outlier } = plain(model.output)
    expect(codesOf(model)).toContain('no-variation')
    expect(new Set(cluster ?? [0, ...outlier]).size).toBe(1)
  },
)

test.each([
  [
    'AgglomerativeClustering',
    { linkage: 'average' },
    15_001,
    /at most 15,000 rows, and the table has 15,001\. Use Ward/,
  ],
  ['AgglomerativeClustering', {}, 100_001, /at most 100,000 rows.*Use KMeans or DBSCAN/],
  ['HDBSCAN', {}, 100_001, /at most 100,000 rows.*Use DBSCAN/],
  ['LocalOutlierFactor', { nNeighbors: 2000 }, 100_000, /at most 1,000, not 2,000.*IsolationForest/],
  ['IsolationForest', { maxSamples: 1, nEstimators: 1000 }, 100_000, /128 trees of 100,000 rows.*maxSamples/],
] as const)('%s with %o refuses %d rows before any work', async (name, params, rows, message) => {
  const steps = []
  const table = tableFrom({ x: Float64Array.from({ length: rows }, (_, row) => row) })
  const error = await refusal(fit(name, table, { params, onProgress: (step) => steps.push(step) }))
  expect([error.code, steps]).toEqual(['limit-exceeded', []])
  expect(error.message).toMatch(message)
})
