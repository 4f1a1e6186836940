import { afterEach, describe, expect, test } from 'vitest'
import { getEngine } from '../../src/compute/engine.ts'
import { algorithms, crossValidate, fit, loadModel, saveModel, tableFrom } from '../../src/index.ts'
import { expectClose } from '../support/close.ts'
import { fixture, plain, sample, withUnevenWeights } from '../support/data.ts'
import { refusal } from '../support/refusals.ts'

const expected = fixture('text')
const range = (from, to) => Array.from({ length: to - from }, (_, at) => from + at)
const food = plain((await sample('food-reviews')).take(range(0, 1108)))
const reviews = tableFrom({
  stars: food.review.map((_, row) => 5 + (row % 4)),
  review: food.review,
  score: food.score,
  size: food.review.map(({ length }) => Number(length >= 200) + Number(length >= 400)),
  lines: food.review.map(({ length }) => Math.floor(length / 80)),
})
const [training, tested] = [reviews.take(range(0, 1100)), reviews.take(range(1100, 1108))]
const codesOf = ({ warnings }) => warnings.map(({ code }) => code)

afterEach(async () => expect((await getEngine()).heap.bytesInUse).toBe(0))

describe('sparse models equal scikit-learn', () => {
  test.each(expected.models)('$algorithm $params', async ({ algorithm, target, params, answer }) => {
    const precision = algorithm === 'Ridge' ? {} : { tol: 1e-9, maxIter: 20_000 }
    const options = {
      target,
      features: ['stars', 'review'],
      weight: 'w',
      params: { ...params, ...precision },
    }
    const model = await fit(algorithm, withUnevenWeights(training), options)
    const result = await (target === 'lines' ? model.predict(tested) : model.decisionFunction(tested))
    const columns = Object.values(plain(result))
    expectClose(columns.length === 2 ? columns[1] : columns, answer, 1e-4)
    expect(model.warnings).toEqual([])
  })

  test('least squares gives the shortest of its exact fits, with a warning', async () => {
    const model = await fit('LinearRegression', reviews.take(range(0, 40)), {
      target: 'lines',
      features: ['review'],
    })
    expectClose(
      [model.attributes.coef.slice(0, 20), model.attributes.intercept],
      Object.values(expected.leastSquares),
      1e-6,
    )
    expect(codesOf(model)).toEqual(['underdetermined'])
  })

  test.each([
    ['arpack', 1e-7],
    ['randomized', 1e-3],
  ])('TruncatedSVD by %s', async (algorithm, tolerance) => {
    const model = await fit('TruncatedSVD', training, {
      features: ['review'],
      params: { nComponents: 5, algorithm },
    })
    const { singularValues, explainedVarianceRatio } = model.attributes
    const components = Object.values(plain(await model.transform(tested)))
    expectClose([singularValues, explainedVarianceRatio, components], Object.values(expected.svd), tolerance)
  })
})

test('a date beside text is fitted as accurately as a small number', async () => {
  const columns = plain(training.take(range(0, 200)))
  const predictions = []
  for (const origin of [0, 1.7e12]) {
    const table = tableFrom({ ...columns, stars: columns.stars.map((value) => origin + value) })
    const model = await fit('Ridge', table, { target: 'lines', features: ['stars', 'review'] })
    predictions.push((await model.predict(table)).values('prediction'))
  }
  expectClose(predictions[1], predictions[0], 1e-7)
})

test('100,000 terms are never written out in full', async () => {
  // In full, these would take 8 GB, and WASM has 4.
  const text = range(0, 10_000).map(
    (row) =>
      `${row % 2 ? 'odd' : 'even'} ${range(0, 10)
        .map((at) => `w${row}x${at}`)
        .join(' ')}`,
  )
  const table = tableFrom({ text, label: text.map((_, row) => row % 2) })
  for (const name of ['LogisticRegression', 'LinearSVC', 'Ridge']) {
    const model = await fit(name, table, { target: 'label' })
    expect(model.attributes.featureNames).toHaveLength(100_002)
    const predictions = (await model.predict(table)).values('prediction')
    expect(predictions.every((value, row) => Math.round(value) === row % 2)).toBe(true)
  }
})

test('the same bits come from 1 and 3 threads', async () => {
  for (const name of ['LogisticRegression', 'LinearSVC', 'TruncatedSVD']) {
    const on = (threads) => fit(name, training, { target: 'size', features: ['review'], threads })
    expect(Buffer.compare(await saveModel(await on(1)), await saveModel(await on(3)))).toBe(0)
  }
})

test('a method that needs full columns reads a bounded number of terms, and says so', async () => {
  const options = { target: 'score', features: ['review'], params: { maxDepth: 1 } }
  const model = await fit('DecisionTreeClassifier', training, options)
  expect(model.attributes.featureNames).toHaveLength(1000)
  expect(model.warnings).toMatchObject([
    { code: 'terms-limited', message: expect.stringContaining('1,000 most frequent') },
  ])
  const chosen = await fit('DecisionTreeClassifier', training, { ...options, prepare: { maxTerms: 30 } })
  expect([chosen.attributes.featureNames.length, chosen.warnings]).toEqual([30, []])
  const prepare = { maxTerms: 50_000, ngramRange: [1, 2] }
  expect((await refusal(fit('DecisionTreeClassifier', training, { ...options, prepare }))).message).toMatch(
    /each term/,
  )
})

describe('which text is read', () => {
  const { stars, review, score } = plain(training.take(range(0, 90)))
  const name = stars.map((_, row) => `Smith${row}, Mrs. Ann`)
  const table = tableFrom({ stars, review, name, score })
  const columnsRead = async (options) => {
    const model = await fit('LogisticRegression', table, { target: 'score', ...options })
    return model.data.preparation.recipes.map(({ column }) => column)
  }

  test('beside other columns it is left out as before, until it is asked for', async () => {
    const model = await fit('LogisticRegression', table, { target: 'score' })
    expect(codesOf(model)).toEqual(['text-left-out', 'text-left-out'])
    expect((await model.predict(tableFrom({ stars }))).rowCount).toBe(90)
    expect(await columnsRead({ prepare: model.warnings[0].remedy.prepare })).toEqual(['stars', 'review'])
  })

  test('names are read only on request', async () => {
    expect(await columnsRead({ features: ['stars', 'review', 'name'] })).toEqual(['stars', 'review'])
    expect(await columnsRead({ features: ['review', 'name'] })).toEqual(['review'])
    expect(await columnsRead({ prepare: { text: 'all' } })).toEqual(['stars', 'review', 'name'])
    expect(await columnsRead({ features: ['stars', 'review'], prepare: { text: 'none' } })).toEqual(['stars'])
  })

  test('cross-validation reads what fit does', async () => {
    const scoreOf = async (options) =>
      (await crossValidate('LogisticRegression', table, { target: 'score', scoring: 'logLoss', ...options }))
        .mean
    const [usual, without] = [await scoreOf({}), await scoreOf({ features: ['stars'] })]
    expect(usual).toBe(without)
    expect(await scoreOf({ features: ['stars', 'review'] })).not.toBe(without)
  })
})

describe.each(algorithms.filter(({ transforms }) => !transforms))(
  '$name',
  ({ name, task, params: schema }) => {
    const words = [
      ['warm', 'rich', 'sweet', 'fresh', 'kind'],
      ['cold', 'thin', 'sour', 'stale', 'rude'],
    ]
    const text = range(0, 100).map((row) => {
      const own = words[row % 2]
      return `the soup was ${own[row % 5]} and ${own[Math.floor(row / 5) % 5]} at table t${Math.floor(row / 25)} today`
    })
    const table = tableFrom({ text, y: text.map((_, row) => row % 2) }).withRoles((column) =>
      column.name === 'y' ? 'target' : 'feature',
    )

    test('learns from text alone, takes empty and unseen words, and survives a file', async () => {
      const model = await fit(name, table, { params: 'nEstimators' in schema ? { nEstimators: 10 } : {} })
      expect(model.attributes.featureNames).toContain('sweet')
      const rows = tableFrom({ text: ['', null, 'zebra', text[0], text[1]] })
      const apply = async (some) => {
        const attempts = ['predict', 'transform'].map((method) =>
          some[method](rows).then(plain, ({ code }) => code),
        )
        return (await Promise.all(attempts)).filter((result) => result !== 'unsupported')
      }
      const results = await apply(model)
      const values = [...results, model.output ? plain(model.output) : {}].flatMap((result) =>
        Object.values(result).flat(),
      )
      expect(values.length).toBeGreaterThan(0)
      expect(values.filter((value) => !Number.isFinite(value))).toEqual([])
      if (task === 'classification') expect(results[0].prediction.slice(3)).toEqual([0, 1])
      expect(await apply(await loadModel(await saveModel(model)))).toEqual(results)
    })
  },
)
