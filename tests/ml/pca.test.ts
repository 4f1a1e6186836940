import { expect, test } from 'vitest'
import { Random } from '../../src/core/random.ts'
import { Workspace } from '../../src/compute/workspace.ts'
import { fit, tableFrom } from '../../src/index.ts'
import { leadingScores } from '../../src/ml/decompose/principal-axes.ts'
import { expectClose } from '../support/close.ts'
import { fixture, plain, sample, tableOfRows } from '../support/data.ts'
import { matrixOf, randomRows } from '../support/kernels.ts'

const expected = fixture('pca')
const firstRows = (count) => Array.from({ length: count }, (_, row) => row)
const dot = (a, b) => a.reduce((sum, value, index) => sum + value * b[index], 0)

function expectRelative(actual, wanted, tolerance) {
  const ratios = actual.map((value, index) => value / wanted[index])
  expectClose(ratios, Array(wanted.length).fill(1), tolerance)
}

function expectOrthonormal(vectors, tolerance) {
  const identity = vectors.map((a) => vectors.map((b) => Number(a === b)))
  expectClose(
    vectors.map((a) => vectors.map((b) => dot(a, b))),
    identity,
    tolerance,
  )
}

test.each([
  ['iris', 'float64', 1e-10],
  ['scaled wine', 'float64', 1e-10],
  ['unscaled wine', 'float64', 1e-10],
  ['unscaled breast-cancer, whitened', 'float64', 1e-9],
  ['digits', 'float64', 1e-10],
  ['30 digits', 'float64', 1e-10],
  ['mnist', 'float32', 1e-5],
  ['500 of mnist', 'float32', 1e-5],
])('%s, in %s, matches scikit-learn to %d', async (key, precision, tolerance) => {
  const { name, target, rows, scale, params, ...wanted } = expected[key]
  const table = (await sample(name, target)).take(firstRows(rows))
  const model = await fit('PCA', table, { params, prepare: { scale } })
  const { attributes } = model
  expect(model.data.state.precision).toBe(precision)
  for (const field of ['explainedVariance', 'explainedVarianceRatio', 'singularValues'])
    expectRelative(attributes[field], wanted[field], tolerance)
  expectClose(attributes.components.slice(0, wanted.components.length), wanted.components, tolerance)
  expectClose(attributes.mean, wanted.mean, 1e-10)
  expect(attributes.nComponents).toBe(wanted.explainedVariance.length)

  const scores = plain(model.output.take([0, 1, 2]))
  const spreads = wanted.explainedVariance.map((variance) => (params.whiten ? 1 : Math.sqrt(variance)))
  const inSpreads = (columns) => columns.map((values, index) => values.map((value) => value / spreads[index]))
  expectClose(inSpreads(Object.values(scores)), inSpreads(wanted.firstScores), 10 * tolerance)
  expect(plain(await model.transform(table.take([0, 1, 2])))).toEqual(scores)
})

test('ten standardised rows of each iris species hold 71.29% and 24.71% of the variance', async () => {
  const rows = [0, 50, 100].flatMap((start) => firstRows(10).map((row) => start + row))
  const table = (await sample('iris', 'species')).take(rows)
  const { attributes } = await fit('PCA', table, {
    params: { nComponents: 2 },
    prepare: { scale: 'standard' },
  })
  expect(attributes.explainedVarianceRatio.map((share) => (100 * share).toFixed(2))).toEqual([
    '71.29',
    '24.71',
  ])
})

test('a large problem that float32 cannot resolve is done again in float64', async () => {
  // Orthogonal cosine waves mixed by a cosine transform, so the variances are known exactly.
  const [rows, columns] = [9000, 128]
  const wave = (order, at, length) => Math.cos((Math.PI * order * (at + 0.5)) / length)
  const sizes = [1000, 1, 0.01]
  const item = (row, column) =>
    sizes.reduce((sum, size, at) => sum + size * wave(at + 1, row, rows) * wave(at + 1, column, columns), 0)
  const table = tableOfRows(
    firstRows(rows).map((row) => firstRows(columns).map((column) => item(row, column))),
  )
  const variances = sizes.map((size) => (size * size * rows * columns) / 4 / (rows - 1))
  for (const [nComponents, precision] of [
    [1, 'float32'],
    [3, 'float64'],
  ]) {
    const model = await fit('PCA', table, { params: { nComponents } })
    expect(model.data.state.precision).toBe(precision)
    expectRelative(model.attributes.explainedVariance, variances.slice(0, nComponents), 1e-5)
  }
})

test.each([
  ['tall', 40, 9],
  ['wide', 9, 40],
])(
  '%s data of low rank gives orthonormal axes, and whitens the flat ones to zero',
  async (_, rows, columns) => {
    const distinct = randomRows(new Random(1), 4, columns)
    const table = tableOfRows(firstRows(rows).map((row) => distinct[row % 4]))
    const { attributes, output } = await fit('PCA', table, { params: { whiten: true } })
    expectOrthonormal(attributes.components, 1e-12)
    expect(attributes.explainedVariance.slice(3)).toEqual([0, 0, 0, 0, 0, 0])
    const variances = Object.values(plain(output)).map((scores) => dot(scores, scores) / (rows - 1))
    expectClose(variances, [1, 1, 1, 0, 0, 0, 0, 0, 0], 1e-12)
  },
)

test('refuses too many components, and data without variation', async () => {
  await expect(fit('PCA', await sample('iris', 'species'), { params: { nComponents: 7 } })).rejects.toThrow(
    /7 components .* at most 4/,
  )
  await expect(fit('PCA', tableFrom({ x: [14.62, 14.62], y: [1, 1] }))).rejects.toThrow(/no variation/)
  await expect(fit('PCA', tableFrom({ x: [1e-200, 3e-200] }))).rejects.toThrow(/Scale the columns/)
})

test('leadingScores projects an uploaded matrix, with zeros for axes that it lacks', () =>
  Workspace.within({}, async (space) => {
    const points = [
      [-6, -8],
      [6, 8],
      [-4, 3],
      [4, -3],
    ]
    const scores = await leadingScores(space, matrixOf(space, points), 3)
    expectClose(
      scores,
      [
        [-10, 10, 0, 0],
        [0, 0, -5, 5],
        [0, 0, 0, 0],
      ],
      1e-6,
    )
    const alike = await leadingScores(
      space,
      matrixOf(space, [
        [0, 0, 0],
        [0, 0, 0],
      ]),
      2,
    )
    expectClose(alike, [0, 0, 0, 0], 0)
  }))
