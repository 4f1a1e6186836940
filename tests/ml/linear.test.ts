import { describe, expect, test } from 'vitest'
import { Random } from '../../src/core/random.ts'
import { fit, tableFrom, train } from '../../src/index.ts'
import { expectClose } from '../support/close.ts'
import { blobColumns, fixture, plain, sample } from '../support/data.ts'
import { run, sampleCell } from '../support/notebooks.ts'
import { refusal } from '../support/refusals.ts'

const { 'scikit-learn': _, sexContrast: ___, severalTargetsR2, ...cases } = fixture('linear')
const BY_DESCENT = /Logistic|Poisson|Negative|Lasso|Net/

const tables = new Map()
function tableOf(name) {
  if (!tables.has(name)) tables.set(name, sample(name))
  return tables.get(name)
}

async function fitCase(expected, params = {}) {
  const { algorithm, target, rows, scale, weighted, shown } = expected
  const whole = await tableOf(expected.sample)
  const others = [target, ...(expected.params.otherTargets ?? [])]
  const features =
    expected.features ?? whole.columns.map(({ name }) => name).filter((name) => !others.includes(name))
  const kept = whole.take(Array.from({ length: rows ?? whole.rowCount }, (__, row) => row))
  const table = weighted
    ? tableFrom({ ...plain(kept), weight: Array.from(kept.values(target), (__, row) => 1 + (row % 3)) })
    : kept
  const options = { target, features, prepare: { scale }, params: { ...expected.params, ...params } }
  const model = await fit(algorithm, table, { ...options, ...(weighted && { weight: 'weight' }) })
  return { model, shown: whole.take(shown) }
}

const codesOf = (model) => model.warnings.map(({ code }) => code)

describe.each(Object.keys(cases))('%s', (name) => {
  const expected = cases[name]
  const descends = BY_DESCENT.test(expected.algorithm)

  test('matches scikit-learn or statsmodels', async () => {
    const { model, shown } = await fitCase(expected, descends ? { tol: 1e-11, maxIter: 100_000 } : {})
    const tolerance = 1e-6
    const predictions = plain(await model.predict(shown))
    for (const [column, values] of Object.entries(expected.columns))
      expectClose(predictions[column], values, tolerance)
    if (expected.lastScore)
      expectClose(
        Object.values(plain(await model.decisionFunction(shown))).at(-1),
        expected.lastScore,
        tolerance,
      )
    const { path, ...attributes } = expected.attributes
    for (const [key, values] of Object.entries(attributes))
      expectClose(model.attributes[key], values, tolerance)
    if (path) expectClose(Object.values(model.attributes.path), Object.values(path), tolerance)
    // A discriminant direction has no sign of its own.
    const unsigned = (rows) =>
      rows.map((row) => row.map((value) => (name.includes('lda') ? value * Math.sign(row[0]) : value)))
    if (expected.components)
      expectClose(
        unsigned(Object.values(plain(await model.transform(shown)))),
        unsigned(expected.components),
        tolerance,
      )
  })

  if (descends && !expected.attributes.path)
    test('is close with the default tolerance and iterations', async () => {
      const { model, shown } = await fitCase(expected)
      expect(codesOf(model)).not.toContain('not-converged')
      const predictions = plain(await model.predict(shown))
      for (const [column, values] of Object.entries(expected.columns))
        expectClose(predictions[column], values, 0.01)
    })
})

describe('least squares', () => {
  test('shares a coefficient between copies of a column by the shortest solution', async () => {
    const x = [1, 2, 4, 7, 8]
    const table = tableFrom({
      x,
      twice: x.map((value) => 2 * value),
      fixed: x.map(() => 14.62),
      y: x.map((value) => 5 * value + 3),
    })
    const { coef, intercept, rank } = (await fit('LinearRegression', table, { target: 'y' })).attributes
    expectClose([coef, intercept, rank], [[1, 2, 0], 3, 1], 1e-12)
  })

  test('recovers coefficients whatever the units and origins of the columns', async () => {
    const random = new Random(1)
    const [a, b, c] = [0, 1, 2].map(() => Array.from({ length: 200 }, () => random.normal()))
    const table = tableFrom({
      tiny: a.map((value) => value * 1e-9),
      huge: b.map((value, row) => (value + a[row]) * 1e9),
      kind: a.map((__, row) => ['p', 'q'][row % 2]),
      far: c.map((value) => value + 1e6),
      y: a.map((value, row) => 3 * value + b[row] - c[row] + (row % 2)),
    })
    const { coef } = (await fit('LinearRegression', table, { target: 'y' })).attributes
    expectClose([coef[0] * 1e-9, coef[1] * 1e9, ...coef.slice(2)], [2, 1, -0.5, 0.5, -1], 1e-9)
  })

  test('fits a polynomial of degree 7 in unscaled powers', async () => {
    const x = Array.from({ length: 101 }, (__, row) => row)
    const y = x.map((value) => (value / 50 - 1) ** 7)
    const model = await fit('LinearRegression', tableFrom({ x, y }), {
      target: 'y',
      prepare: { polynomial: 7 },
    })
    expectClose((await model.predict(tableFrom({ x }))).values('prediction'), y, 1e-9)
  })

  test('warns when it can fit any target', async () => {
    expect(codesOf((await fitCase(cases['least squares on wide data'])).model)).toEqual(['underdetermined'])
  })
})

describe('a path', () => {
  test.each([
    ['ridge', 'alpha', 'alphas'],
    ['elastic net multinomial', 'C', 'Cs'],
  ])('of %s holds the fit at each strength', async (name, parameter, key) => {
    const tight = parameter === 'C' ? { tol: 1e-9, maxIter: 5000 } : {}
    const { path } = (await fitCase(cases[name], { ...tight, pathLength: 4 })).model.attributes
    expect(path[key]).toHaveLength(4)
    for (const [index, strength] of path[key].entries()) {
      const { model } = await fitCase(cases[name], { ...tight, [parameter]: strength })
      expectClose(path.coefs[index], model.attributes.coef, 1e-4)
    }
  })
})

describe('warnings', () => {
  test.each([
    'lasso',
    'multinomial',
    'L1 logistic',
    'poisson',
    'negative binomial',
    'bayesian ridge',
    'bayesian logistic',
  ])('%s out of iterations names a remedy that works', async (name) => {
    let params = { maxIter: 1 }
    for (let round = 0; round < 4; round++) {
      const warning = (await fitCase(cases[name], params)).model.warnings.find(
        ({ code }) => code === 'not-converged',
      )
      if (round === 0 || round === 3) expect(warning === undefined).toBe(round === 3)
      params = { ...params, ...warning?.remedy.params }
    }
  })

  test('a lasso that drops everything offers a weaker penalty', async () => {
    const { model } = await fitCase(cases.lasso, { alpha: 1000 })
    expect(model.description).toMatch(/^0 of 10 features/)
    const weaker = await fitCase(cases.lasso, model.warnings[0].remedy.params)
    expect(weaker.model.warnings).toEqual([])
  })

  test('classes that split cleanly need a penalty', async () => {
    const table = tableFrom({ x: [0, 1e-7, 0, 1e-7], label: ['a', 'b', 'a', 'b'] })
    const model = await fit('LogisticRegression', table, { target: 'label', params: { C: null } })
    expect(codesOf(model)).toEqual(['separable'])
    expect(plain(await model.predict(table)).prediction).toEqual(['a', 'b', 'a', 'b'])
  })
})

test.each(['lasso', 'multinomial', 'L1 logistic', 'negative binomial'])(
  'the loss of %s falls with every snapshot',
  async (name) => {
    const { algorithm, target, params, features } = cases[name]
    const losses = []
    for await (const { model } of train(algorithm, await tableOf(cases[name].sample), {
      target,
      params,
      features: features ?? undefined,
    }))
      losses.push(model.data.state.losses.at(-1))
    expect(losses.length).toBeGreaterThan(1)
    expect(losses).toEqual(losses.toSorted((a, b) => b - a))
  },
)

describe.each(['PoissonRegressor', 'NegativeBinomialRegressor'])('%s', (name) => {
  test('refuses a negative count by row, and a target of zeros', async () => {
    const fitOn = (visits) => refusal(fit(name, tableFrom({ x: [1, 2, 3, 4], visits }), { target: 'visits' }))
    expect((await fitOn([NaN, 1, -2, 0])).message).toMatch(/row 3 of "visits" holds -2/)
    expect((await fitOn([0, 0, 0, 0])).message).toMatch(/0 in every row/)
  })

  test('gives each group its mean, with less spread than Poisson too', async () => {
    const table = tableFrom({ group: ['a', 'a', 'a', 'b', 'b', 'b'], y: [4, 5, 6, 20, 21, 22] })
    const model = await fit(name, table, { target: 'y', params: { alpha: 0 } })
    expect(model.warnings).toEqual([])
    expectClose((await model.predict(table)).values('prediction'), [5, 5, 5, 21, 21, 21], 1e-3)
  })
})

describe('several targets', () => {
  const pls = {
    id: 'pls',
    op: 'PLSRegression',
    inputs: { table: 'data' },
    params: { nComponents: 3, otherTargets: ['s5', 's6'] },
  }

  test('are each scored by Evaluate, whose R² is their mean', async () => {
    const { score } = await run([
      sampleCell('diabetes'),
      pls,
      { id: 'score', op: 'Evaluate', inputs: { model: 'pls', table: 'data' } },
    ])
    const { r2, targets } = score.summary
    expect(Object.keys(targets)).toEqual(['progression', 's5', 's6'])
    expectClose(
      Object.values(targets).map((scores) => scores['r2']),
      severalTargetsR2,
      1e-9,
    )
    expectClose(r2, severalTargetsR2.reduce((sum, value) => sum + value) / 3, 1e-9)
  })

  test('are checked as the first is', async () => {
    const columns = blobColumns(30, 3)
    const table = tableFrom({ ...columns, x3: columns.x3.with(4, NaN) })
    const fitWith = (otherTargets, options = {}) =>
      fit('PLSRegression', table, { target: 'amount', params: { otherTargets }, ...options })
    const model = await fitWith(['x3', 'amount'])
    expect(model.warnings[0].message).toMatch(/1 row in which "x3" is missing/)
    expect(Object.keys(plain(await model.predict(table)))).toEqual(['prediction', 'prediction:x3'])
    expect((await refusal(fitWith(['label']))).message).toMatch(/"label" is a category column/)
    expect((await refusal(fitWith(['x9']))).message).toContain('"x9"')
    expect((await fitWith(['x1'], { features: ['x1', 'x2'] })).attributes.featureNames).toEqual(['x2'])
  })
})

test('LDA names what is wrong with its priors or components', async () => {
  const fitWith = async (params) =>
    refusal(fit('LinearDiscriminantAnalysis', await tableOf('iris'), { target: 'species', params }))
  expect((await fitWith({ priors: [0.5, 0.5] })).message).toMatch(/each of the 3 classes/)
  expect((await fitWith({ nComponents: 3 })).message).toMatch(/at most 2/)
})
