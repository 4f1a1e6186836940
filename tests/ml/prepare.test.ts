import { describe, expect, test } from 'vitest'
import { checkParams } from '../../src/core/check-params.ts'
import { Pacer } from '../../src/core/pacer.ts'
import { fit, tableFrom } from '../../src/index.ts'
import { applyPreparation } from '../../src/ml/prepare/apply-preparation.ts'
import { fitPreparation } from '../../src/ml/prepare/fit-preparation.ts'
import { prepareSchema } from '../../src/ml/prepare/options.ts'
import { planFor } from '../../src/ml/prepare/plan.ts'
import { featuresOf, readFeature } from '../../src/ml/prepare/preparation.ts'
import { summarise } from '../../src/table/summary.ts'
import { expectClose } from '../support/close.ts'
import { fixture, sample } from '../support/data.ts'

const { rows, cases } = fixture('prepare')
const context = { pacer: new Pacer(), warn: () => {} }
const columnsOf = (features) =>
  Array.from({ length: features.count }, (_, index) => readFeature(features, index))
const prepared = (table, names, options = {}, declaration = {}) =>
  fitPreparation(table, names, planFor(checkParams('test', prepareSchema, options), declaration), context)

test.each(cases)(
  'scale $scale with impute $impute equals scikit-learn',
  async ({ scale, impute, ...expected }) => {
    const table = await sample('penguins')
    const names = ['bill_length_mm', 'body_mass_g', 'island', 'sex']
    const { preparation, features } = await prepared(table, names, { scale, impute })
    const columns = columnsOf(features)
    expectClose(
      rows.map((row) => columns.map((column) => column[row])),
      expected.rows,
      1e-10,
    )
    expectClose(
      features.summaries.map(({ mean }) => mean),
      expected.means,
      1e-10,
    )
    expectClose(
      features.summaries.map(({ variance }) => variance),
      expected.variances,
      1e-10,
    )
    expect(columnsOf(await applyPreparation(preparation, table, context))).toEqual(columns)
    expect(featuresOf(preparation).at(-1).name).toBe('sex=male')
  },
)

test('a column that is constant but for rounding scales to zero', async () => {
  const table = tableFrom({
    exact: [14.62, 14.62, 14.62],
    rounded: [0.1 + 0.2, 0.3, 0.3],
    tiny: [0, 1e-20, 2e-20],
  })
  const options = { scale: 'standard', impute: 'mean' }
  const { features } = await prepared(table, ['exact', 'rounded', 'tiny'], options)
  expectClose(
    columnsOf(features),
    [
      [0, 0, 0],
      [0, 0, 0],
      [-Math.sqrt(1.5), 0, Math.sqrt(1.5)],
    ],
    1e-12,
  )
})

test('an empty column is left out with a warning, and alone is refused', async () => {
  const options = { params: { nClusters: 1 } }
  const model = await fit('KMeans', tableFrom({ x: [1, 2], gone: [NaN, NaN] }), options)
  expect(model.warnings).toMatchObject([{ code: 'empty-column' }])
  await expect(fit('KMeans', tableFrom({ gone: [NaN, NaN] }), options)).rejects.toThrow(
    /"gone": every value is missing/,
  )
})

test('words in a column that held numbers are named', async () => {
  const model = await fit('KMeans', tableFrom({ x: [1, 2] }), { params: { nClusters: 1 } })
  await expect(model.predict(tableFrom({ x: ['1', 'tall'] }))).rejects.toThrow(/"x" held numbers.*"tall"/)
})

describe('prepare and the transformers', () => {
  const given = fixture('transformers')
  const [train, held] = [tableFrom(given.train), tableFrom(given.test)]
  const names = Object.keys(given.train)
  const fill = ['SimpleImputer', {}]
  const oneHot = (params = {}) => ['OneHotEncoder', { handleUnknown: 'infrequent_if_exist', ...params }]
  const encoding = { drop: 'if_binary', minFrequency: 2, maxCategories: 3 }

  test.each([
    [{}, [fill, oneHot()]],
    [{ scale: 'standard' }, [fill, ['StandardScaler', {}], oneHot()]],
    [{ scale: 'center' }, [fill, ['StandardScaler', { withStd: false }], oneHot()]],
    [{ scale: 'minmax' }, [fill, ['MinMaxScaler', {}], oneHot()]],
    [{ scale: 'maxabs' }, [fill, ['MaxAbsScaler', {}], oneHot()]],
    [
      { scale: 'robust', impute: 'median' },
      [['SimpleImputer', { strategy: 'median' }], ['RobustScaler', {}], oneHot()],
    ],
    [{ impute: 'most_frequent' }, [['SimpleImputer', { strategy: 'most_frequent' }], oneHot()]],
    [
      { impute: 'constant', fillValue: 9, addIndicator: true },
      [['SimpleImputer', { strategy: 'constant', fillValue: 9, addIndicator: true }], oneHot()],
    ],
    [encoding, [fill, oneHot(encoding)]],
    [
      { encode: 'ordinal' },
      [fill, ['OrdinalEncoder', { handleUnknown: 'use_encoded_value', unknownValue: -1 }]],
    ],
    [
      { polynomial: 3, interactionOnly: true },
      [fill, ['PolynomialFeatures', { degree: 3, interactionOnly: true, includeBias: false }], oneHot()],
    ],
    ...['pca', 'zca', 'cholesky'].map((method) => [
      { whiten: method },
      [fill, ['Whitening', { method }], oneHot()],
    ]),
    ...['l1', 'l2', 'max'].map((norm) => [{ normalize: norm }, [fill, ['Normalizer', { norm }], oneHot()]]),
  ])('%j gives the names and the bits that its steps do', async (options, steps) => {
    let tables = [train, held]
    for (const [name, params] of steps) {
      const model = await fit(name, tables[0], { params })
      tables = [model.output, await model.transform(tables[1])]
    }
    const { preparation, features } = await prepared(train, names, options)
    expect(featuresOf(preparation).map(({ name }) => name)).toEqual(tables[0].columns.map(({ name }) => name))
    const both = [features, await applyPreparation(preparation, held, context)]
    expect(both.map(columnsOf)).toEqual(tables.map(({ data }) => data.map(({ values }) => values)))
    const summaries = columnsOf(features).map(summarise)
    expectClose(features.summaries.map(Object.values), summaries.map(Object.values), 1e-6)
  })

  test('all stages together equal a scikit-learn pipeline', async () => {
    const options = { impute: 'median', scale: 'robust', polynomial: 2, whiten: 'pca', normalize: 'l2' }
    const { preparation } = await prepared(train, ['a', 'gappy'], options)
    expectClose(columnsOf(await applyPreparation(preparation, held, context)), given.chain, 1e-9)
  })
})

describe('an algorithm that takes missing values and categories', () => {
  const train = tableFrom({ x: [1, NaN, 3, 5, 1], kind: ['b', 'a', null, 'c', 'c'] })
  const held = tableFrom({ x: [NaN, 2], kind: ['new', 'c'] })
  const native = { takesMissing: true, takesCategories: 255 }

  test.each([
    [
      'gets gaps and counted codes',
      native,
      {},
      [
        [1, NaN, 3, 5, 1],
        [1, 0, NaN, 2, 2],
      ],
      [
        [NaN, 2],
        [NaN, 2],
      ],
      [0, 3],
    ],
    [
      'gets no more codes than it takes',
      { ...native, takesCategories: 2 },
      {},
      [
        [1, NaN, 3, 5, 1],
        [1, 1, NaN, 0, 0],
      ],
      [
        [NaN, 2],
        [1, 0],
      ],
      [0, 2],
    ],
    [
      'keeps every code at its limit',
      { ...native, takesCategories: 3 },
      { scale: 'minmax' },
      [
        [0, NaN, 0.5, 1, 0],
        [1, 0, NaN, 2, 2],
      ],
      [
        [NaN, 0.25],
        [NaN, 2],
      ],
      [0, 3],
    ],
    [
      'follows prepare where that speaks',
      native,
      { impute: 'median', encode: 'ordinal' },
      [
        [1, 2, 3, 5, 1],
        [1, 0, 2, 2, 2],
      ],
      [
        [2, 2],
        [NaN, 2],
      ],
      [0, 0],
    ],
    [
      'gets no gaps without asking',
      { takesCategories: 255 },
      {},
      [
        [1, 2.5, 3, 5, 1],
        [1, 0, 2, 2, 2],
      ],
      [
        [2.5, 2],
        [-1, 2],
      ],
      [0, 3],
    ],
    [
      'gets no gaps through a mixer',
      native,
      { normalize: 'max' },
      [
        [1, 1, 1, 1, 1],
        [1, 0, NaN, 2, 2],
      ],
      [
        [1, 1],
        [NaN, 2],
      ],
      [0, 3],
    ],
  ])('%s', async (_, declaration, options, inTraining, afterwards, counts) => {
    const { preparation, features } = await prepared(train, ['x', 'kind'], options, declaration)
    const both = [features, await applyPreparation(preparation, held, context)]
    expect(both.map((side) => columnsOf(side).map((column) => [...column]))).toEqual([inTraining, afterwards])
    expect(features.categoryCounts).toEqual(counts)
    expectClose(
      features.summaries.map(Object.values),
      columnsOf(features).map(summarise).map(Object.values),
      1e-12,
    )
  })
})
