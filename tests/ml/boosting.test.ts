import { expect, test } from 'vitest'
import { fit, tableFrom, train } from '../../src/index.ts'
import { expectClose } from '../support/close.ts'
import { blobColumns, fixture, plain, sample, sampleInSevenths } from '../support/data.ts'
import { refusal } from '../support/refusals.ts'

const { exact, random } = fixture('boosting')
const [CLASSIFIER, REGRESSOR] = ['HistGradientBoostingClassifier', 'HistGradientBoostingRegressor'] as const
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length
const predictions = async (model, table) => plain(await model.predict(table)).prediction

test.each(exact)('$target of $sample with $params is as in scikit-learn, to 1e-5', async (expected) => {
  const { estimator, target, features, weight, params } = expected
  const [training, held] = await sampleInSevenths(expected.sample)
  const model = await fit(estimator, training, { target, features, weight, params })
  const { prediction, ...probabilities } = plain(await model.predict(held))
  expectClose(estimator === CLASSIFIER ? Object.values(probabilities) : prediction, expected.answers, 1e-5)
  const { nIter, trainScore } = model.attributes
  expect(nIter).toBe(expected.nIter)
  if (params.earlyStopping) expectClose(trainScore, expected.trainScore, 1e-6)
})

test.each(random)(
  "$target of $sample with $params scores within scikit-learn's seed noise",
  async (expected) => {
    const { estimator, target, features, params } = expected
    const [training, held] = await sampleInSevenths(expected.sample)
    const truth = plain(held)[target]
    const squares = (guesses) => mean(truth.map((value, row) => (value - guesses[row]) ** 2))
    const found = { score: [], nIter: [] }
    for (let seed = 0; seed < 4; seed++) {
      const model = await fit(estimator, training, { target, features, params, seed })
      const guesses = await predictions(model, held)
      found.nIter.push(model.attributes.nIter)
      found.score.push(
        estimator === CLASSIFIER
          ? mean(truth.map((label, row) => Number(label === guesses[row])))
          : 1 - squares(guesses) / squares(truth.map(() => mean(truth))),
      )
    }
    expect(new Set(found.score).size).toBeGreaterThan(1)
    // The mean of four seeds has half the deviation of one, so this allows three of its own.
    for (const [key, values] of Object.entries(found))
      expect(Math.abs(mean(values) - expected[key].mean)).toBeLessThanOrEqual(1.5 * expected[key].deviation)
  },
)

test('snapshots carry both loss curves, and training stops when the held-out one stalls', async () => {
  const snapshots = []
  const options = {
    target: 'species',
    params: { earlyStopping: true, learningRate: 0.5, nIterNoChange: 3, tol: 1e-3 },
  }
  for await (const { model } of train(CLASSIFIER, await sample('penguins'), options)) snapshots.push(model)
  for (const { attributes, data } of snapshots) {
    expect(data.state.trees).toHaveLength(3 * attributes.nIter)
    expect(attributes.trainScore).toHaveLength(attributes.nIter + 1)
    expect(attributes.validationScore).toHaveLength(attributes.nIter + 1)
  }
  const [reference, ...last] = snapshots.at(-1).attributes.validationScore.slice(-4)
  expect(Math.max(...last)).toBeLessThanOrEqual(reference + 1e-3)
  expect(snapshots.at(-1).description).toContain('stopped early')
})

const fine = { minSamplesLeaf: 1, learningRate: 1, maxIter: 1 }

test.each([
  ['0 and 1e-7', [0, 1e-7]],
  ['neighbouring float64 values', [1 + 2 ** -52, 1 + 2 ** -51]],
  ['a value and a missing one', [5, NaN]],
])('splits %s', async (_, x) => {
  const table = tableFrom({ x, y: ['a', 'b'] })
  expect(await predictions(await fit(CLASSIFIER, table, { target: 'y', params: fine }), table)).toEqual([
    'a',
    'b',
  ])
})

test('a value first missing at prediction follows the larger side', async () => {
  const model = await fit(REGRESSOR, tableFrom({ x: [1, 1, 1, 2], y: [4, 4, 4, 8] }), {
    target: 'y',
    params: fine,
  })
  expectClose(await predictions(model, tableFrom({ x: [NaN, 2] })), [4, 8], 1e-9)
})

test('takes more categories than a byte holds', async () => {
  const rows = Array.from({ length: 4000 }, (_, row) => (row < 3900 ? row % 254 : row))
  const table = tableFrom({
    kind: rows.map((kind) => `k${kind}`),
    y: rows.map((kind) => (kind < 254 ? kind % 2 : 2)),
  })
  const model = await fit(REGRESSOR, table, {
    target: 'y',
    features: ['kind'],
    params: { ...fine, maxIter: 3 },
  })
  expectClose(
    (await predictions(model, table)).slice(0, 254),
    rows.slice(0, 254).map((kind) => kind % 2),
    0.01,
  )
})

test.each([1e-60, 1e60])('learns a target in units of %s', async (unit) => {
  const table = tableFrom({ x: [1, 2, 3, 4], y: [1, 1, 3, 7].map((value) => value * unit) })
  const guesses = await predictions(await fit(REGRESSOR, table, { target: 'y', params: fine }), table)
  expectClose(
    guesses.map((value) => value / unit),
    [1, 1, 3, 7],
    1e-6,
  )
})

test.each([1e-90, 1e-6, 1, 1e90])(
  'weights and a penalty in units of %s give the same leaves',
  async (unit) => {
    const table = tableFrom({
      x: [1, 1, 2, 2],
      y: [0, 4, 8, 8],
      w: [1, 3, 2, 2].map((weight) => weight * unit),
    })
    const model = await fit(REGRESSOR, table, {
      target: 'y',
      weight: 'w',
      params: { ...fine, l2Regularization: unit },
    })
    // The mean is 5.5, and each side goes 4 / (4 + 1) of the way from there to its own.
    expectClose(await predictions(model, table), [3.5, 3.5, 7.5, 7.5], 1e-6)
  },
)

test('grows the same tree when waiting nodes have no room for their histograms', async () => {
  const { x1, x2, amount } = blobColumns(260, 2)
  const copies = Object.fromEntries(Array.from({ length: 3000 }, (_, copy) => [`copy${copy}`, x2]))
  const options = { target: 'amount', params: { maxIter: 1, minSamplesLeaf: 2, maxLeafNodes: 14 } }
  const wide = tableFrom({ x1, x2, amount, ...copies })
  const narrow = await fit(REGRESSOR, wide, { ...options, features: ['x1', 'x2'] })
  expect(await predictions(await fit(REGRESSOR, wide, options), wide)).toEqual(
    await predictions(narrow, wide),
  )
})

test('says when the table is too small to split, and what would help', async () => {
  const model = await fit(CLASSIFIER, tableFrom({ x: [1, 2, 3], y: ['a', 'b', 'b'] }), { target: 'y' })
  expect(model.warnings).toMatchObject([{ code: 'too-few-rows', remedy: { params: { minSamplesLeaf: 1 } } }])
})

test.each([
  [{ loss: 'poisson' }, [1, -2, 3], 'in 1 row, as with -2'],
  [{ loss: 'poisson' }, [0, 0, 0], 'all are 0'],
  [{ loss: 'gamma' }, [1, 0, 3], 'targets above 0'],
  [{ earlyStopping: true, validationFraction: 0.9 }, [1, 2, 3], 'holds out 3 of 3 rows'],
  [{ learningRate: 100, minSamplesLeaf: 1 }, [1, 2, 3], 'lower the learning rate'],
])('refuses %o on %o, naming the cause', async (params, y, cause) => {
  const error = await refusal(fit(REGRESSOR, tableFrom({ x: [1, 2, 3], y }), { target: 'y', params }))
  expect(error.message).toContain(cause)
})
