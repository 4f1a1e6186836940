import { expect, test } from 'vitest'
import { fit, tableFrom } from '../../src/index.ts'
import { expectClose } from '../support/close.ts'
import { fixture, plain, sample } from '../support/data.ts'

const expected = fixture('kmeans')

test.each([
  ['wine', 'class', 'standard'],
  ['iris', 'species', 'none'],
])("%s gives scikit-learn's partition, centres and inertia", async (name, target, scale) => {
  const table = await sample(name, target)
  const model = await fit('KMeans', table, { params: { nClusters: 3, nInit: 10 }, prepare: { scale } })
  const { clusterCenters, inertia } = model.attributes
  const order = [0, 1, 2].toSorted((a, b) => clusterCenters[a][0] - clusterCenters[b][0])
  expectClose(inertia, expected[name].inertia, 1e-6)
  expectClose(
    order.map((index) => clusterCenters[index]),
    expected[name].centres,
    1e-6,
  )
  const { cluster } = plain(model.output)
  expect(cluster.map((label) => order.indexOf(label))).toEqual(expected[name].labels)
  expect(plain(await model.predict(table)).prediction).toEqual(cluster)
  const distances = await model.transform(table.take([0]))
  expectClose(
    order.map((index) => distances.values(`component${index + 1}`)),
    expected[name].firstDistances,
    1e-6,
  )
})

test.each(['k-means++', 'random'])(
  "single %s starts on digits are as tight as scikit-learn's",
  async (init) => {
    const table = await sample('digits', 'digit')
    let total = 0
    for (let seed = 0; seed < 40; seed++) {
      const { attributes } = await fit('KMeans', table, { params: { nClusters: 10, nInit: 1, init }, seed })
      expect(attributes.inertiaCurve).toEqual(attributes.inertiaCurve.toSorted((a, b) => b - a))
      total += attributes.inertia
    }
    expectClose(total / 40, expected.digitsMeanInertia[init], 0.01)
  },
)

test.each(['k-means++', 'random'])(
  '10 clusters on 9 distinct rows, from %s, warns with the real number',
  async (init) => {
    const table = tableFrom({ x: Array.from({ length: 45 }, (_, row) => (row % 9) * 0.1) })
    const model = await fit('KMeans', table, { params: { nClusters: 10, init } })
    expect(model.attributes.clusterCenters.flat().every(Number.isFinite)).toBe(true)
    expect(model.attributes.inertia).toBeLessThan(1e-12)
    expect(model.warnings).toMatchObject([
      { code: 'fewer-clusters', message: expect.stringContaining('only 9 clusters') },
    ])
  },
)

test('tight clusters beside a far one are told apart', async () => {
  const x = [0, 0.1, 1, 1.1, 10_000, 10_000.1]
  const model = await fit('KMeans', tableFrom({ x }), { params: { nClusters: 3, nInit: 5, tol: 0 } })
  expectClose(
    model.attributes.clusterCenters.flat().toSorted((a, b) => a - b),
    [0.05, 1.05, 10_000.05],
    1e-3,
  )
})

test('warns of unscaled columns and of too few rounds, with remedies', async () => {
  const model = await fit('KMeans', await sample('wine', 'class'), { params: { maxIter: 1, tol: 0 } })
  expect(model.warnings).toMatchObject([
    {
      code: 'unscaled',
      message: expect.stringContaining('"proline"'),
      remedy: { prepare: { scale: 'standard' } },
    },
    { code: 'not-converged', remedy: { params: { maxIter: 4 } } },
  ])
})
