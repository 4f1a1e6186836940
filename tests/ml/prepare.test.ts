import { expect, test } from 'vitest'
import { Pacer } from '../../src/core/pacer.ts'
import { fit, tableFrom } from '../../src/index.ts'
import { applyPreparation } from '../../src/ml/prepare/apply-preparation.ts'
import { fitPreparation } from '../../src/ml/prepare/fit-preparation.ts'
import { featuresOf, readFeature } from '../../src/ml/prepare/preparation.ts'
import { expectClose } from '../support/close.ts'
import { fixture, sample } from '../support/data.ts'

const { rows, cases } = fixture('prepare')
const context = { pacer: new Pacer(), warn: () => {} }
const columnsOf = (features) =>
  Array.from({ length: features.count }, (_, index) => readFeature(features, index))

test.each(cases)(
  'scale $scale with impute $impute equals scikit-learn',
  async ({ scale, impute, ...expected }) => {
    const table = await sample('penguins')
    const names = ['bill_length_mm', 'body_mass_g', 'island', 'sex']
    const { preparation, features } = await fitPreparation(table, names, {
      ...context,
      options: { scale, impute },
    })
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
  const { features } = await fitPreparation(table, ['exact', 'rounded', 'tiny'], { ...context, options })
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
