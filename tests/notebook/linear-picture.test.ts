import { expect, test } from 'vitest'
import { draw } from '../../src/notebook/pictures/draw.ts'
import type { LinearPicture } from '../../src/notebook/pictures/linear/picture.ts'
import { expectClose } from '../support/close.ts'
import { fixture } from '../support/data.ts'
import { inlineCell, sampleCell, settled, watch } from '../support/notebooks.ts'

const expected = fixture('linear')

async function pictureOf(data, op, options, view = {}) {
  const evaluator = await settled(watch([data, { id: 'model', op, inputs: { table: 'data' }, ...options }]))
  return (await draw(evaluator.runOf('model'), Infinity, view)).picture as LinearPicture
}

const csvOf = (header, count, rowAt) =>
  inlineCell([header, ...Array.from({ length: count }, (_, row) => rowAt(row).join())].join('\n'))
const wordsOf = ({ coefficients }) => coefficients.rows.map(({ effects }) => effects[0].words)

test("a category's effect and interval are against its commonest level, as in statsmodels", async () => {
  const { coefficients, lead } = await pictureOf(sampleCell('titanic'), 'BayesianLogisticRegression', {
    target: 'survived',
    features: ['pclass', 'sex'],
    params: { C: 1e6, tol: 1e-9 },
  })
  const { odds, interval } = expected.sexContrast
  expect(coefficients.rows.map(({ label }) => label)).toEqual(['sex: female', 'pclass'])
  const [{ value, reach }] = coefficients.rows[0].effects
  expectClose([value - reach, value + reach], interval, 1e-5)
  expect(lead).toBe(
    `Setting sex to female rather than male multiplies the odds of survived = 1 by ${odds.toPrecision(3)}.`,
  )
})

test('the levels that a lasso drops stay at zero', async () => {
  const data = csvOf('kind,y', 60, (row) => ['aaabcd'[row % 6], row % 6 < 3 ? 10 : 0])
  const { coefficients } = await pictureOf(data, 'Lasso', { target: 'y', params: { alpha: 0.1 } })
  const used = coefficients.rows.filter(({ effects }) => effects[0].value !== 0)
  expect(used.map(({ label }) => label)).toEqual(['kind: a'])
})

test.each(['none', 'standard'])(
  'effects are told in round steps of their own units: scale %s',
  async (scale) => {
    const data = csvOf('area,share,lift,built,price', 70, (row) => {
      const [area, share, lift, years] = [(row % 7) * 50, (row % 5) / 100, Number(row % 11 === 0), row % 3]
      const built = new Date(years * 365.25 * 86_400_000).toISOString()
      return [area, share, lift, built, 3 * area - 500 * share + 40 * lift + 2 * years]
    })
    expect(
      wordsOf(await pictureOf(data, 'LinearRegression', { target: 'price', prepare: { scale } })),
    ).toEqual([
      'Each extra 100 of area raises price by 300',
      'Each extra 1 of lift raises price by 40',
      'Each extra 0.01 of share lowers price by 5',
      'Each year later in built raises price by 2',
    ])
  },
)

test("the path is traced unasked, and ends at scikit-learn's even if the cell stops early", async () => {
  const options = { prepare: { scale: 'standard' }, params: { maxIter: 1, tol: 1e-6 } }
  const { path } = await pictureOf(sampleCell('diabetes'), 'Lasso', options, { tab: 'Path' })
  const { alphas, coefs } = expected['lasso path'].attributes.path
  expectClose([path.strengths[0], path.strengths.at(-1)], [alphas[0], alphas.at(-1)], 1e-6)
  expectClose(path.lines.find(({ label }) => label === 'bmi').effects.at(-1), coefs.at(-1)[2], 1e-3)
})

test.each([
  'LinearRegression',
  'Lasso',
  'BayesianRidge',
  'PLSRegression',
  'PoissonRegressor',
  'LogisticRegression',
  'BayesianLogisticRegression',
  'LinearDiscriminantAnalysis',
])('%s draws every tab with constant columns, gaps and a target that they do not explain', async (op) => {
  const data = csvOf('fixed,same,x,kind,y', 12, (row) => [
    14.62,
    'a',
    row % 6 < 2 ? '' : row >> 1,
    'pq'[row >> 3],
    row % 2,
  ])
  const options = { target: 'y', features: ['fixed', 'same', 'x', 'kind'] }
  for (const tab of (await pictureOf(data, op, options)).tab.options) {
    const { coefficients, path, losses, finding } = await pictureOf(data, op, options, { tab })
    const text = JSON.stringify({ coefficients, path, losses, finding })
    expect(text).not.toMatch(/null|NaN|undefined|Infinity/)
    expect(coefficients.rows.length).toBeGreaterThan(2)
  }
})
