import { describe, expect, test } from 'vitest'
import * as coppice from '../../src/index.ts'
import { expectClose } from '../support/close.ts'
import { blobColumns, fixture, plain, sample, tableOfRows } from '../support/data.ts'
import { refusal } from '../support/refusals.ts'

const { fit, tableFrom } = coppice
const expected = fixture('clusters')
const [iris, wine, digits] = await Promise.all([
  sample('iris', 'species'),
  sample('wine', 'class'),
  sample('digits', 'digit'),
])
const scaled = { prepare: { scale: 'standard' } }
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length
const overSeeds = async (count, make) => {
  const results: object[] = []
  for (let seed = 0; seed < count; seed++) results.push((await make(seed)).attributes)
  return results
}

function inOrderOfAppearance(model) {
  const { cluster } = plain(model.output)
  const order = [...new Set(cluster)]
  return cluster.map((label) => order.indexOf(label)).join('')
}

describe('first centres', () => {
  const placed = (centres, options = {}, nClusters = centres.length) =>
    fit('KMeans', iris, { params: { init: 'manual', centres, nClusters }, ...options })
  const names = ['sepal_length', 'sepal_width', 'petal_length', 'petal_width']
  const named = expected.placed.first.map((centre) =>
    Object.fromEntries(names.map((name, at) => [name, centre[at]])),
  )

  test("from placed centres, listed or named, k-means takes scikit-learn's path", async () => {
    for (const centres of [expected.placed.first, named]) {
      const { clusterCenters, inertia, nIter } = (await placed(centres)).attributes
      expectClose(
        [clusterCenters, inertia, nIter],
        [expected.placed.centres, expected.placed.inertia, expected.placed.nIter],
        1e-6,
      )
    }
  })

  test("named centres are in the table's units under any scaling, and are made up to the number of clusters", async () => {
    const table = tableFrom({ x: [100, 101, 200, 201, 300, 301], y: [0, 1, 0, 1, 0, 1] })
    for (const algorithm of ['KMeans', 'MiniBatchKMeans']) {
      const params = { nClusters: 3, init: 'manual', centres: [{ x: 300 }, { x: 100 }] }
      const model = await fit(algorithm, table, { params, features: ['x'], ...scaled })
      expect(plain(model.output).cluster).toEqual([1, 1, 2, 2, 0, 0])
    }
  })

  test('bad centres are refused, and unused values are pointed out', async () => {
    for (const [centre, message] of [
      [[1, 2], /item 1 of centres must be a list of 4 numbers/],
      [null, /item 1 of centres must be/],
      [{ petal_width: 'wide' }, /number for "petal_width"; got "wide"/],
      [[1, 2, 3, NaN], /number for "petal_width"/],
      [{ petal_width: 1e200 }, /too far from the rows/],
    ])
      expect((await refusal(placed([centre]))).message).toMatch(message)
    const { warnings } = await placed([{ gone: 1 }, ...named], {}, 3)
    expect(warnings.map(({ code }) => code)).toEqual(['unknown-feature', 'spare-centres'])
  })

  test('k-means|| finds every blob, however small, and is as tight on digits as k-means++', async () => {
    const x = Array.from(
      { length: 2030 },
      (_, row) => (row < 2000 ? 0 : 100 * (1 + (row % 10))) + (row % 7) / 7,
    )
    const params = { init: 'k-means||', nClusters: 11 }
    for (const { inertia } of await overSeeds(10, (seed) =>
      fit('KMeans', tableFrom({ x }), { params, seed }),
    ))
      expect(inertia).toBeLessThan(200)
    const runs = await overSeeds(30, (seed) =>
      fit('KMeans', digits, { params: { ...params, nClusters: 10 }, seed }),
    )
    expectClose(
      mean(runs.map(({ inertia }) => inertia)),
      fixture('kmeans').digitsMeanInertia['k-means++'],
      0.01,
    )
  })
})

test("mini-batch k-means is as tight as scikit-learn's, in about as many batches", async () => {
  const runs = await overSeeds(40, (seed) =>
    fit('MiniBatchKMeans', digits, { params: { nClusters: 10, batchSize: 256 }, seed }),
  )
  expectClose(mean(runs.map(({ inertia }) => inertia)), expected.miniBatch.inertia, 0.01)
  expectClose(mean(runs.map(({ nSteps }) => nSteps)), expected.miniBatch.nSteps, 0.2)
})

describe('GaussianMixture', () => {
  test.each(['full', 'tied', 'diag', 'spherical'])(
    "%s covariances follow scikit-learn's round by round",
    async (covarianceType) => {
      const wanted = expected[`mixture ${covarianceType}`]
      // The fixture starts from the best k-means partition, which the same seed gives both methods.
      const starts = await overSeeds(10, (seed) => fit('KMeans', iris, { params: { nClusters: 3 }, seed }))
      const seed = starts.findIndex(
        ({ inertia }) => Math.abs(inertia - fixture('kmeans').iris.inertia) < 1e-3,
      )
      const model = await fit('GaussianMixture', iris, { params: { nComponents: 3, covarianceType }, seed })
      const { attributes } = model
      const order = [0, 1, 2].toSorted((a, b) => attributes.means[a][0] - attributes.means[b][0])
      for (const name of ['weights', 'means', 'covariances', 'lowerBounds', 'nIter', 'bic', 'aic']) {
        const isByComponent =
          ['weights', 'means'].includes(name) || (name === 'covariances' && covarianceType !== 'tied')
        expectClose(
          isByComponent ? order.map((index) => attributes[name][index]) : attributes[name],
          wanted[name],
          1e-9,
        )
      }
      expect(inOrderOfAppearance(model)).toBe(wanted.labels)
      const predicted = plain(await model.predict(iris.take([0, 25, 50, 75, 100, 125])))
      expectClose(
        order.map((index) => predicted[`probability:${index}`]),
        wanted.probabilities,
        1e-9,
      )
      expectClose(predicted.logDensity, wanted.logDensity, 1e-9)
    },
  )

  test.each(['k-means++', 'random_from_data', 'random'])(
    'from %s the likelihood only rises, to the best of two components',
    async (initParams) => {
      const params = { nComponents: 2, initParams, nInit: 10, tol: 1e-6, maxIter: 500 }
      const { lowerBounds, bic } = (await fit('GaussianMixture', iris, { params })).attributes
      expect(lowerBounds).toEqual(lowerBounds.toSorted((a, b) => a - b))
      expectClose(bic, expected.mixtureBic[1], 1e-5)
    },
  )

  test('keeps its digits far from zero, and gives a very distant row a probability', async () => {
    const x = [0, 1, 2, 100, 102, 104].map((value) => 1e12 + value)
    const model = await fit('GaussianMixture', tableFrom({ x }), { params: { nComponents: 2, regCovar: 0 } })
    expectClose(
      model.attributes.covariances.flat(2).toSorted((a, b) => a - b),
      [2 / 3, 8 / 3],
      1e-9,
    )
    const far = plain(await model.predict(tableFrom({ x: [1e150] })))
    expectClose(far['probability:0'][0] + far['probability:1'][0], 1, 1e-12)
  })

  test('names the remedy for a collapse, too few rounds and too many features', async () => {
    const copied = tableFrom({ a: [1, 2, 4], b: [1, 2, 4] })
    expect((await refusal(fit('GaussianMixture', copied, { params: { regCovar: 0 } }))).message).toMatch(
      /raise regCovar/,
    )
    const { warnings } = await fit('GaussianMixture', iris, { params: { nComponents: 3, maxIter: 2 } })
    expect(warnings).toMatchObject([{ code: 'not-converged', remedy: { params: { maxIter: 8 } } }])
    const wide = fit('GaussianMixture', tableFrom(blobColumns(6, 2000)), { params: { nComponents: 6 } })
    expect((await refusal(wide)).message).toMatch(/limit is 20 million. Use covarianceType "diag"/)
  })
})

describe('SpectralClustering', () => {
  const cases = ['moons', 'circles', 'wine'].flatMap((name) =>
    ['rbf', 'nearest_neighbors'].map((affinity) => [name, affinity]),
  )
  test.each(cases)(
    "%s with %s gives scikit-learn's partition and SciPy's eigenvalues",
    async (name, affinity) => {
      const wanted = expected[`spectral ${name} ${affinity}`]
      const model = await (name === 'wine'
        ? fit('SpectralClustering', wine, { params: { affinity, nClusters: 3, gamma: 0.1 }, ...scaled })
        : fit('SpectralClustering', tableOfRows(expected[name]), {
            params: { affinity, nClusters: 2, gamma: 30 },
          }))
      expect(inOrderOfAppearance(model)).toBe(wanted.labels)
      expectClose(model.attributes.eigenvalues.slice(0, -1), wanted.eigenvalues, 1e-7)
      expect(model.warnings).toEqual([])
      const table = name === 'wine' ? wine : tableOfRows(expected[name])
      expect(plain(await model.predict(table)).prediction).toEqual(plain(model.output).cluster)
    },
  )

  test('a faintly linked row joins its nearest cluster', async () => {
    const x = [0, 0.1, 0.2, 0.3, 3, 3.1, 3.2, 3.3, 11.5]
    expect(
      inOrderOfAppearance(await fit('SpectralClustering', tableFrom({ x }), { params: { nClusters: 2 } })),
    ).toBe('000011111')
  })

  test('warns of loose links and of too few rows for the neighbours', async () => {
    const codesFor = async (x, params) =>
      (
        await fit('SpectralClustering', tableFrom({ x }), { params: { nClusters: 2, ...params } })
      ).warnings.map(({ message }) => message)
    expect(await codesFor([0, 1, 50, 51, 100, 101], {})).toEqual([
      expect.stringMatching(/more than 2 separate parts/),
    ])
    expect((await codesFor([0, 100, 200], {}))[0]).toMatch(/3 rows cannot be linked/)
    expect((await codesFor([0, 1, 5], { affinity: 'nearest_neighbors' }))[0]).toMatch(
      /3 neighbours instead of 10/,
    )
  })

  test.each([
    ['rbf', 5001, /up to 5,000 rows; the table has 5,001. Use affinity "nearest_neighbors"/],
    ['nearest_neighbors', 100_001, /up to 100,000 rows.*DBSCAN/],
  ])('with %s, %i rows are refused before any work', async (affinity, rows, message) => {
    const progress: object[] = []
    const options = { params: { affinity }, onProgress: (step) => progress.push(step) }
    const error = await refusal(
      fit(
        'SpectralClustering',
        tableFrom({ x: Float64Array.from({ length: rows }, (_, row) => row) }),
        options,
      ),
    )
    expect([error.code, progress]).toEqual(['limit-exceeded', []])
    expect(error.message).toMatch(message)
  })
})

test.each([
  ['KMeans', { nClusters: 10, init: 'k-means||' }],
  ['MiniBatchKMeans', { nClusters: 10 }],
  ['GaussianMixture', { nComponents: 10 }],
  ['SpectralClustering', { nClusters: 10 }],
  ['SpectralClustering', { nClusters: 10, affinity: 'nearest_neighbors' }],
])('%s %j on 9 distinct rows warns with the real number', async (algorithm, params) => {
  const model = await fit(algorithm, tableFrom({ x: Array.from({ length: 45 }, (_, row) => row % 9) }), {
    params,
  })
  expect(JSON.stringify(model.attributes)).not.toContain('null')
  expect(model.warnings).toMatchObject([
    { code: 'fewer-clusters', message: expect.stringContaining('only 9 clusters') },
  ])
})

describe('scores', () => {
  async function expectScores(table, clusters, wanted) {
    for (const [name, score] of [
      ['silhouette', coppice.silhouetteScore],
      ['daviesBouldin', coppice.daviesBouldinScore],
      ['calinskiHarabasz', coppice.calinskiHarabaszScore],
    ] as const)
      expectClose(await score(table, clusters), wanted[name], name === 'silhouette' ? 1e-6 : 1e-10)
    expectClose(
      (await coppice.silhouetteSamples(table, clusters)).filter((_, row) => row % 9 === 0),
      wanted.silhouettes,
      1e-6,
    )
  }

  test("of a model, as prepared, and of random labels with a cluster of one, equal scikit-learn's", async () => {
    const model = await fit('KMeans', wine, { params: { nClusters: 3, nInit: 10 }, ...scaled })
    await expectScores(wine, model, expected.wineScores)
    expectClose(
      coppice.adjustedRandScore(wine.values('class'), model),
      expected.wineScores.adjustedRand,
      1e-10,
    )
    await expectScores(iris, expected.irisScores.labels, expected.irisScores)
  })

  test.each(expected.agreements)(
    "agreement %# equals scikit-learn's",
    ({ first, second, adjustedRand, normalizedMutualInfo }) => {
      const scores = [coppice.adjustedRandScore, coppice.normalizedMutualInfoScore].map((score) =>
        score(first.map(String), second),
      )
      expectClose(scores, [adjustedRand, normalizedMutualInfo], 1e-10)
    },
  )

  test('of rows that are all alike are finite', async () => {
    const [table, labels] = [tableFrom({ x: [14.62, 14.62, 14.62, 14.62] }), [0, 0, 1, 1]]
    await expectScores(table, labels, {
      silhouette: 0,
      daviesBouldin: 0,
      calinskiHarabasz: 1,
      silhouettes: [0],
    })
  })

  test('refuse what cannot be scored, and offer a sample of too many rows', async () => {
    const table = tableFrom({ x: [1, 2, 3] })
    for (const [clusters, options, message] of [
      [[0, 0, 0], {}, /at least 2 clusters.*1 cluster of 3 rows/],
      [[0, 1, 2], {}, /3 clusters of 3 rows/],
      [[0, 1], {}, /2 labels for 3 rows/],
      [[0, null, 1], {}, /row 2 has null/],
      ['abc', {}, /list of labels/],
      [await fit('PCA', table), {}, /PCA does not make/],
      [[0, 0, 1], { sampleSize: 0 }, /sampleSize must be/],
      [[0, 0, 1], { metric: 'cosine' }, /no parameter "metric"/],
    ])
      expect((await refusal(coppice.silhouetteScore(table, clusters, options))).message).toMatch(message)
    const x = Float64Array.from({ length: 200_002 }, (_, row) => row % 2)
    expect((await refusal(coppice.silhouetteScore(tableFrom({ x }), x))).message).toMatch(
      /sampleSize of up to 199,998/,
    )
    expect(await coppice.silhouetteScore(tableFrom({ x }), x, { sampleSize: 10 })).toBe(1)
  })
})
