import { expect, test } from 'vitest'
import { Random } from '../../src/core/random.ts'
import { fit, tableFrom, trustworthiness } from '../../src/index.ts'
import { paysToRandomise } from '../../src/ml/decompose/principal-axes.ts'
import { expectClose } from '../support/close.ts'
import { fixture, plain, sample, tableOfRows } from '../support/data.ts'
import { randomRows, squaredDistance } from '../support/kernels.ts'
import { refusal } from '../support/refusals.ts'
import { pointsOf, sum } from '../support/tsne.ts'

const expected = fixture('maps')
const firstRows = (count) => Array.from({ length: count }, (_, row) => row)
const rowsOf = (table) => pointsOf(Object.values(plain(table)))
const mean = (values) => sum(values) / values.length
const ratios = (actual, wanted) => actual.map((value, at) => value / wanted[at] - 1)
const standard = { scale: 'standard' }

test.each(expected.svd)(
  'TruncatedSVD of $rows digits matches scikit-learn',
  async ({ rows, nComponents, ...wanted }) => {
    const table = (await sample('digits', 'digit')).take(firstRows(rows))
    const model = await fit('TruncatedSVD', table, { params: { nComponents } })
    for (const field of ['explainedVariance', 'explainedVarianceRatio', 'singularValues'])
      expectClose(model.attributes[field], wanted[field], 1e-9)
    expectClose(model.attributes.components.slice(0, 2), wanted.components, 1e-9)
    expectClose(Object.values(plain(model.output.take([0, 1, 2]))), wanted.firstScores, 1e-9)
    expectClose(rowsOf(await model.inverseTransform(model.output.take([0]))), wanted.restored, 1e-9)
  },
)

test.each(expected.restored)(
  "PCA's inverse, with whiten $whiten, is in the columns' own units",
  async ({ whiten, rows }) => {
    const wine = await sample('wine', 'class')
    const model = await fit('PCA', wine, { params: { nComponents: 4, whiten }, prepare: standard })
    const restored = await model.inverseTransform(model.output.take([0, 1, 2]))
    expect(restored.columns.map(({ name }) => name)).toEqual(model.attributes.featureNames)
    expectClose(rowsOf(restored), rows, 1e-9)
    expect((await model.inverseTransform(model.output.take([]))).rowCount).toBe(0)
  },
)

test('TruncatedSVD of one column gives one component, and says so', async () => {
  const { output, warnings } = await fit('TruncatedSVD', tableFrom({ x: [1, 2, 4] }))
  expect(plain(output)).toEqual({ component1: [1, 2, 4] })
  expect(warnings).toMatchObject([{ code: 'fewer-components', remedy: { params: { nComponents: 1 } } }])
})

test('an inverse names what it lacks', async () => {
  const table = tableFrom({ x: [1, 2, 4], y: [3, 1, 2] })
  const model = await fit('PCA', table)
  await expect(model.inverseTransform(tableFrom({ component1: [1] }))).rejects.toThrow('"component2"')
  await expect(
    model.inverseTransform(tableFrom({ component1: [1, 2], component2: [1, NaN] })),
  ).rejects.toThrow('"component2" must hold a number')
  expect((await refusal((await fit('TSNE', table)).inverseTransform(table))).code).toBe('unsupported')
})

test.each(['500 of mnist', 'digits'])(
  'the randomised solver gives the leading variances of %s',
  async (key) => {
    const { name, target, rows, explainedVariance, components } = fixture('pca')[key]
    const table = (await sample(name, target)).take(firstRows(rows))
    const { attributes } = await fit('PCA', table, { params: { nComponents: 10, svdSolver: 'randomized' } })
    expectClose(ratios(attributes.explainedVariance, explainedVariance), Array(10).fill(0), 1e-5)
    expectClose(attributes.components[0], components[0], 1e-5)
  },
)

test('the solver is randomised only for a few components of a table that is long and wide', () => {
  const shapes = [
    [10_000, 5000, 50],
    [2000, 20_000, 2],
    [1e5, 784, 2],
    [300, 20_000, 2],
    [5000, 5000, 1000],
  ]
  expect(shapes.map((shape) => paysToRandomise(...shape))).toEqual([true, true, false, false, false])
})

test("a very large table's variances, from 16-bit products, are scikit-learn's to four digits", async () => {
  // Each row twice leaves the shares as they are, and repeats every rounding instead of averaging it out.
  const twice = (await sample('mnist-10k', 'digit')).take(firstRows(20_000).map((row) => row >> 1))
  const { attributes } = await fit('PCA', twice, { params: { nComponents: 50 } })
  const { explainedVarianceRatio, components } = fixture('pca').mnist
  expectClose(ratios(attributes.explainedVarianceRatio, explainedVarianceRatio), Array(50).fill(0), 1e-4)
  expectClose(attributes.components[0], components[0], 1e-4)
})

const sources = firstRows(1501).map((time) => [
  Math.sin(time / 17),
  time % 74 < 37 ? 1 : -1,
  (time % 53) / 26 - 1,
])
const microphones = [
  [1, 1, 1, 10],
  [0.5, 2, 1, 0],
  [1.5, 1, 2, -3],
  [-1, 0.3, 0.2, 1],
]
const heard = tableOfRows(
  sources.map((row) => microphones.map((gains) => sum([...row, 1].map((value, at) => value * gains[at])))),
)

test.each(expected.ica)('FastICA with $fun matches scikit-learn, up to order and sign', async (wanted) => {
  const model = await fit('FastICA', heard, {
    params: { nComponents: 3, fun: wanted.fun, tol: 1e-12, maxIter: 1000 },
  })
  const { components, mixing, mean: means } = model.attributes
  const signed = wanted.components.flatMap((row, at) =>
    [1, -1].map((sign) =>
      [row, wanted.mixing.map((gains) => gains[at])].map((values) => values.map((value) => sign * value)),
    ),
  )
  for (const [at, row] of components.entries()) {
    const [nearest] = signed.toSorted((a, b) => squaredDistance(a[0], row) - squaredDistance(b[0], row))
    expectClose([row, mixing.map((gains) => gains[at])], nearest, 1e-5)
  }
  expectClose(means, wanted.mean, 1e-10)
  expectClose(rowsOf(await model.inverseTransform(model.output)), rowsOf(heard), 1e-9)
  expect(model.warnings).toEqual([])
})

test.each(['parallel', 'deflation'])(
  'FastICA, %s, recovers the sources, and says that there are only three',
  async (algorithm) => {
    const model = await fit('FastICA', heard, { params: { nComponents: 4, algorithm } })
    expect(model.warnings).toMatchObject([
      { code: 'fewer-components', remedy: { params: { nComponents: 3 } } },
    ])
    const found = Object.values(plain(model.output))
    for (const source of [0, 1, 2]) {
      const truth = sources.map((row) => row[source])
      const spread = Math.sqrt(mean(truth.map((value) => value * value)) - mean(truth) ** 2)
      const correlations = found.map(
        (values) => Math.abs(mean(values.map((value, row) => value * truth[row]))) / spread,
      )
      expectClose(Math.max(...correlations), 1, 0.005)
    }
    const hurried = await fit('FastICA', heard, { params: { algorithm, maxIter: 1, tol: 0 } })
    expect(hurried.warnings).toMatchObject([{ code: 'not-converged' }])
  },
)

test.each(expected.mds)(
  'ClassicalMDS by $metric distance matches scikit-learn',
  async ({ metric, firstRows: wanted, eigenvalues }) => {
    const model = await fit('ClassicalMDS', await sample('wine', 'class'), {
      params: { nComponents: 3, metric },
      prepare: standard,
    })
    expectClose(model.attributes.eigenvalues, eigenvalues, 1e-5)
    expectClose(Object.values(plain(model.output.take(firstRows(4)))), wanted, 1e-4)
  },
)

test('ClassicalMDS redraws points from a table of their distances, and says what is wrong with any other', async () => {
  const gapsOf = (points) => points.map((a) => points.map((b) => Math.sqrt(squaredDistance(a, b))))
  const gaps = gapsOf(randomRows(new Random(1), 11, 2))
  const attempt = (rows) =>
    fit('ClassicalMDS', tableOfRows(rows), { params: { metric: 'precomputed', nComponents: 3 } })
  const model = await attempt(gaps)
  expectClose(gapsOf(rowsOf(model.output)), gaps, 1e-5)
  expect(model.warnings).toMatchObject([
    { code: 'fewer-components', message: expect.stringContaining('only 2 dimensions') },
  ])
  await expect(attempt(gaps.slice(1))).rejects.toThrow('10 rows and 11 features')
  await expect(attempt(gaps.with(4, gaps[4].with(1, 9)))).rejects.toThrow(
    /rows 2 and 5 are .* one way and 9 the other/,
  )
  await expect(attempt(gaps.with(4, gaps[4].with(4, 1)))).rejects.toThrow('row 5 is 1 from itself')
  await expect(attempt(gaps.with(4, gaps[4].with(1, -1)))).rejects.toThrow('negative')
})

test('a quadratic method refuses a large table before any work, and names another way', async () => {
  const table = tableFrom({ x: Float64Array.from(firstRows(100_001)) })
  const onProgress = () => expect.unreachable()
  for (const [attempt, message] of [
    [() => fit('ClassicalMDS', table, { onProgress }), /5,000.*100,001.*PCA/],
    [() => fit('TSNE', table, { params: { method: 'exact' }, onProgress }), /5,000.*100,001.*barnes_hut/],
    [() => trustworthiness(table, table), /100,000.*100,001.*sample/],
  ]) {
    expect(await refusal(attempt())).toMatchObject({
      code: 'limit-exceeded',
      message: expect.stringMatching(message),
    })
  }
})

test.each(expected.trustworthiness)(
  "trustworthiness of $nNeighbors by $metric distance is scikit-learn's",
  async ({ value, ...options }) => {
    const wine = await sample('wine', 'class')
    const model = await fit('PCA', wine, { params: { nComponents: 2 }, prepare: standard })
    // One near tie, which float32 may break the other way, is worth about 1e-6.
    expectClose(await trustworthiness(wine, model, options), value, 1e-5)
    expectClose(
      await trustworthiness((await fit('StandardScaler', wine)).output, model.output, options),
      value,
      1e-5,
    )
  },
)

test('trustworthiness is 1 for the table itself, ties and all, and refuses what it cannot score', async () => {
  const iris = await sample('iris', 'species')
  expect(await trustworthiness(iris, iris)).toBe(1)
  await expect(trustworthiness(iris, iris, { nNeighbors: 75 })).rejects.toThrow(
    'under half of the 150 rows; got 75',
  )
  await expect(trustworthiness(iris, iris.take([0]))).rejects.toThrow('150 rows, but the map has 1')
  await expect(trustworthiness(iris, await fit('KMeans', iris))).rejects.toThrow('which KMeans does not make')
  await expect(trustworthiness(iris, iris, { k: 3 })).rejects.toThrow('"k"')
  expect((await refusal(trustworthiness(iris, iris, { signal: AbortSignal.abort() }))).code).toBe('cancelled')
})

test.each(expected.tsne)(
  't-SNE with $params is as good as in scikit-learn',
  async ({ params, rows, ...peer }) => {
    const table = (await sample('digits', 'digit')).take(firstRows(rows))
    const model = await fit('TSNE', table, { params: { ...params, init: 'random' } })
    expect(model.output.columns.length).toBe(params.nComponents ?? 2)
    expect(model.attributes.klDivergence).toBeLessThan(1.04 * mean(peer.kl))
    const score = await trustworthiness(table, model, { nNeighbors: 10, metric: params.metric })
    expect(score).toBeGreaterThan(mean(peer.trustworthiness) - 0.003)
  },
)
