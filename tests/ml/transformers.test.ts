import { describe, expect, test } from 'vitest'
import { fit, tableFrom } from '../../src/index.ts'
import { expectClose } from '../support/close.ts'
import { blobColumns, fixture, plain, sample } from '../support/data.ts'

const expected = fixture('transformers')
const only = (columns, names) => tableFrom(Object.fromEntries(names.map((name) => [name, columns[name]])))
const valuesOf = (table) => Object.values(plain(table))
const layoutOf = (table) => table.columns.map(({ name, type, role }) => `${name} ${type} ${role}`)

/** Numbers agree closely, and labels and gaps exactly. */
function expectAlike(actual, wanted, tolerance) {
  const [got, all] = [[actual].flat(3), [wanted].flat(3)]
  const shape = (value) => (Number.isFinite(value) ? 'number' : value || null)
  expect(got.map(shape)).toEqual(all.map(shape))
  expectClose(got.filter(Number.isFinite), all.filter(Number.isFinite), tolerance)
}

test.each(expected.cases)(
  '$name $params equals scikit-learn',
  async ({ name, features, params, ...wanted }) => {
    const train = only(expected.train, features)
    const model = await fit(name, train, { features, params })
    const columns = valuesOf(await model.transform(only(expected.test, features)))
    // Next to 1e9, float64 itself is no finer than 1e-7, and a mixer spreads that to every column.
    const isFar = (index) => features[index] === 'far' || name === 'Whitening'
    expect(columns.length).toBe(wanted.columns.length)
    columns.forEach((column, index) =>
      expectAlike(column, wanted.columns[index], isFar(index) ? 1e-6 : 1e-10),
    )
    for (const [key, value] of Object.entries(wanted.attributes))
      expectAlike(model.attributes[key], value, 1e-10)
    expect(plain(model.output)).toEqual(plain(await model.transform(train)))
  },
)

describe('names and roles', async () => {
  const table = tableFrom({
    y: [1, 2, 3],
    a: [1, NaN, 5],
    kind: ['u', null, 'v'],
    day: [new Date(0), null, new Date(2000)],
  }).withTarget('y')

  test.each([
    ['StandardScaler', {}, ['a number', 'kind category', 'day number']],
    [
      'OneHotEncoder',
      {},
      ['a number', 'kind=u number', 'kind=v number', 'kind=(missing) number', 'day date'],
    ],
    ['OrdinalEncoder', {}, ['a number', 'kind number', 'day date']],
    ['Whitening', { method: 'pca' }, ['component1 number', 'kind category']],
    [
      'PolynomialFeatures',
      {},
      ['1 number', 'a number', 'day number', 'a^2 number', 'a*day number', 'day^2 number', 'kind category'],
    ],
    [
      'SimpleImputer',
      { addIndicator: true },
      [
        'a number',
        'kind category',
        'day date',
        'a_missing number',
        'kind_missing number',
        'day_missing number',
      ],
    ],
  ])('%s puts its columns in place, and keeps the rest', async (name, params, features) => {
    const { output } = await fit(name, table, { params })
    expect(layoutOf(output)).toEqual(['y number target', ...features.map((text) => `${text} feature`)])
    expect([...output.values('y')]).toEqual([1, 2, 3])
  })

  test('a new name never takes that of a column that is kept', async () => {
    const odd = tableFrom([{ ['__proto__']: 'a', '__proto__=a': 7 }])
    const { output } = await fit('OneHotEncoder', odd)
    expect(output.data.map(({ name, values }) => [name, values[0]])).toEqual([
      ['__proto__=a_2', 1],
      ['__proto__=a', 7],
    ])
  })

  test('columns of the wrong type, or none of the right one, are refused', async () => {
    await expect(fit('StandardScaler', table, { features: ['kind'] })).rejects.toThrow(
      /number or date.*"kind"/,
    )
    await expect(fit('OneHotEncoder', tableFrom({ x: [1, 2] }))).rejects.toThrow(
      /choose them as its features/,
    )
    await expect(fit('Normalizer', table, { prepare: { scale: 'standard' } })).rejects.toThrow(
      /prepare must be left out/,
    )
  })
})

test('an offset of 1e15 costs a scaler no digits', async () => {
  const { output } = await fit('StandardScaler', tableFrom({ x: [1e15 + 1, 1e15 + 2, 1e15 + 3] }))
  expectClose(output.values('x'), [-Math.sqrt(1.5), 0, Math.sqrt(1.5)], 1e-15)
})

test('a range must be two numbers in order', async () => {
  for (const featureRange of [[1], [1, 1], [2, 1]])
    await expect(fit('MinMaxScaler', tableFrom({ x: [1] }), { params: { featureRange } })).rejects.toThrow(
      /smaller first/,
    )
})

describe('encoders', () => {
  const sizes = tableFrom({ size: ['S', 'L', 'M'] })
  const ordinal = (params) => fit('OrdinalEncoder', sizes, { params })

  test.each(['OneHotEncoder', 'OrdinalEncoder'])(
    '%s refuses a new category at first, with the remedy',
    async (name) => {
      const model = await fit(name, sizes)
      await expect(model.transform(tableFrom({ size: ['S', 'XL'] }))).rejects.toThrow(
        /1 row.*"XL".*handleUnknown/,
      )
      expect((await model.transform(sizes.take([]))).rowCount).toBe(0)
    },
  )

  test('codes follow the order given, which must be complete', async () => {
    expect(plain((await ordinal({ categories: { size: ['XS', 'S', 'M', 'L'] } })).output)).toEqual({
      size: [1, 3, 2],
    })
    await expect(ordinal({ categories: { size: ['S', 'M'] } })).rejects.toThrow(/leave out "L"/)
    for (const categories of [{ size: 'SML' }, { size: ['S', 'S', 'M', 'L'] }, { other: ['S'] }])
      await expect(ordinal({ categories })).rejects.toThrow(/categories must be/)
  })

  test('a spare code cannot be that of a category', async () => {
    await expect(ordinal({ unknownValue: 1 })).rejects.toThrow(/unknownValue is 1.*"M"/)
    await expect(ordinal({ encodedMissingValue: 0 })).rejects.toThrow(/encodedMissingValue is 0/)
  })
})

describe.each(['pca', 'zca', 'cholesky'])('%s whitening', (method) => {
  function covarianceOf(table) {
    const columns = valuesOf(table)
    const product = (a, b) => a.reduce((sum, value, row) => sum + value * b[row], 0) / (a.length - 1)
    return columns.map((a) => columns.map((b) => product(a, b)))
  }

  const { x1, x2, x3 } = blobColumns(40, 3)
  const { label: _, amount: __, ...wide } = blobColumns(5, 9)
  test.each([
    ['unlike units', { x1: x1.map((value) => value * 1e6), x2: x2.map((value) => value / 1e3), x3 }, 3],
    [
      'a copy, a sum and a constant',
      { x1, copy: x1, x2, sum: x1.map((value, row) => value + x2[row]), fixed: x1.map(() => 14.62), x3 },
      3,
    ],
    ['a constant but for rounding', { x1, fixed: x1.map((value) => (value > 0 ? 0.3 : 0.1 + 0.2)) }, 1],
    ['more columns than rows', wide, 4],
  ])(
    'of %s has unit variance in each direction that varies, and none in the rest',
    async (___, columns, rank) => {
      const model = await fit('Whitening', tableFrom(columns), { params: { method } })
      // That is so exactly when the covariance is a projection whose trace is the rank.
      const covariance = covarianceOf(model.output)
      const squared = covariance.map((a) =>
        covariance.map((b) => a.reduce((sum, value, at) => sum + value * b[at], 0)),
      )
      expectClose(squared, covariance, 1e-9)
      expectClose(
        covariance.reduce((sum, row, at) => sum + row[at], 0),
        rank,
        1e-9,
      )
      expect(model.attributes.rank).toBe(rank)
    },
  )

  test('is the matrix that it reports', async () => {
    const { attributes, output } = await fit('Whitening', tableFrom({ x1, x2 }), { params: { method } })
    const { mean, whiteningMatrix } = attributes
    const byHand = whiteningMatrix.map(([a, b]) =>
      x1.map((value, row) => a * (value - mean[0]) + b * (x2[row] - mean[1])),
    )
    expectClose(valuesOf(output), byHand, 1e-12)
  })
})

test('a polynomial that is too wide, or overflows, is refused', async () => {
  const digits = await sample('digits', 'digit')
  await expect(fit('PolynomialFeatures', digits, { params: { degree: 3 } })).rejects.toThrow(
    /47,905 columns.*Lower the degree/,
  )
  await expect(fit('PCA', digits, { prepare: { polynomial: 30 } })).rejects.toMatchObject({
    code: 'limit-exceeded',
  })
  await expect(fit('PolynomialFeatures', tableFrom({ x: [1, 1e100] }))).rejects.toThrow(
    /row 2, "x\^2".*Scale/,
  )
})
