import { describe, expect, test } from 'vitest'
import { sequence } from '../../src/core/random.ts'
import { fit, tableFrom } from '../../src/index.ts'
import { expectClose } from '../support/close.ts'
import { fixture, plain, sample, sampleInSevenths, withUnevenWeights } from '../support/data.ts'
import { refusal } from '../support/refusals.ts'

const { cases, mixed } = fixture('bayes')
const FAMILY = ['NaiveBayes', 'GaussianNB', 'MultinomialNB', 'BernoulliNB', 'CategoricalNB']
const REVIEWS = 210

const first = (table, rows) => table.take(sequence(rows))
const spaced = (rows) =>
  rows.slice(0, 3).map((row) => row.filter((_, at) => at % Math.ceil(row.length / 9) === 0))
const perClass = (table) =>
  Object.entries(plain(table)).flatMap(([name, values]) => (name.includes(':') ? [values] : []))
const texts = (columns) => {
  const table = tableFrom(columns)
  return table.withData(
    table.data.map((column) =>
      column.name === 'text' ? { name: 'text', role: 'feature', type: 'text', values: columns.text } : column,
    ),
  )
}

test.each(cases)('$estimator on $sample equals scikit-learn', async (expected) => {
  const { estimator, target, params, weighed } = expected
  let [train, held] = await sampleInSevenths(expected.sample)
  if (train.has('review')) [train, held] = [first(train, (6 * REVIEWS) / 7), first(held, REVIEWS / 7)]
  const model = await fit(estimator, weighed ? withUnevenWeights(train) : train, {
    target,
    params,
    weight: weighed ? 'w' : undefined,
  })
  for (const [name, values] of Object.entries(expected.learned)) {
    const learned = model.attributes[name]
    expectClose(name === 'nCategories' ? learned : spaced(learned), values, 1e-10)
  }
  expect(plain(await model.predict(held)).prediction).toEqual(expected.prediction)
  const shown = first(held, 12)
  expectClose(perClass(await model.decisionFunction(shown)).slice(0, 3), expected.scores, 1e-9)
  expectClose(perClass(await model.predict(shown)).slice(0, 3), expected.probabilities, 1e-8)
})

const titanicOptions = {
  target: 'survived',
  features: mixed.features,
  params: { alpha: 0.5 },
  prepare: { text: 'all' },
}

test("NaiveBayes is the product of scikit-learn's three models, and skips what is missing", async () => {
  const [train, held] = await sampleInSevenths('titanic')
  const model = await fit('NaiveBayes', train, titanicOptions)
  expect(model.attributes.columns.map(({ kind }) => kind)).toEqual([
    'text',
    'category',
    'category',
    'number',
    'number',
  ])
  expectClose(perClass(await model.predict(first(held, 60)))[1], mixed.survived, 1e-9)
})

test.each(FAMILY)('%s predicts empty, unseen and very long documents', async (name) => {
  const train = texts({
    text: ['good good tea', 'bad tea', '', null, 'very good'],
    y: ['a', 'b', 'a', 'b', 'a'],
  })
  const model = await fit(name, train, { target: 'y' })
  const [ofA, ofB] = perClass(
    await model.predict(texts({ text: ['', null, 'zzz 珈琲', 'bad '.repeat(20_000)] })),
  )
  expectClose(
    ofA.map((chance, row) => chance + ofB[row]),
    [1, 1, 1, 1],
    1e-12,
  )
  expect([ofA[1], ofA[2]]).toEqual([ofA[0], ofA[0]])
  expect(ofB[3]).toBeGreaterThan(0.5)
  if (['NaiveBayes', 'MultinomialNB'].includes(name)) expectClose(ofA[0], 3 / 5, 1e-12)
})

test('GaussianNB takes 100,000 terms in 20,000 documents, which in full would be 16 GB', async () => {
  const rows = Array.from(sequence(20_000))
  const text = rows.map((row) => [0, 1, 2, 3, 4].map((at) => `w${5 * row + at}`).join(' '))
  const table = texts({ text, y: rows.map((row) => 'ab'[row % 2]) })
  const model = await fit('GaussianNB', table, { target: 'y', prepare: { text: 'all' } })
  expect(model.description).toBe('2 classes, 100,000 terms')
  expect(plain(await model.predict(table)).prediction).toEqual(plain(table).y)
})

test('CategoricalNB cuts amounts into bins, and says so', async () => {
  const table = tableFrom({ x: [0.5, 1.5, 2.5, 3.5], y: ['a', 'a', 'b', 'b'] })
  const model = await fit('CategoricalNB', table, { target: 'y', params: { nBins: 2 } })
  expect(model.attributes).toMatchObject({
    binEdges: [[2]],
    categoryCount: [
      [
        [2, 0],
        [0, 2],
      ],
    ],
  })
  expect(model.warnings.map(({ code }) => code)).toContain('binned')
  expectClose(
    perClass(await model.predict(tableFrom({ x: [-9, 2, 9, NaN] })))[0],
    [0.75, 0.75, 0.25, 0.5],
    1e-12,
  )
})

test.each([[[0.5, 0.5]], [[0.5, 0.4, 0.3]]])(
  'the class shares %j are refused for three classes',
  async (classPrior) => {
    const { message } = await refusal(
      fit('MultinomialNB', await sample('iris', 'species'), { params: { classPrior } }),
    )
    expect(message).toMatch(/classPrior must be a share for each of the 3 classes/)
  },
)

describe('updating', () => {
  async function expectSameModel(updated, whole, table) {
    const numbersIn = (model) =>
      JSON.stringify(model.attributes)
        .match(/-?\d[\d.e+-]*/g)
        .map(Number)
    const wordsIn = (model) =>
      JSON.stringify(model.attributes, (_, value) => (typeof value === 'number' ? 0 : value))
    expect(wordsIn(updated)).toBe(wordsIn(whole))
    expectClose(numbersIn(updated), numbersIn(whole), 1e-11)
    expectClose(perClass(await updated.predict(table)), perClass(await whole.predict(table)), 1e-11)
  }

  test('in batches with new words, categories and classes equals fitting at once', async () => {
    // The passengers are in order of class, which is the target.
    const table = withUnevenWeights(await sample('titanic'))
    const options = {
      ...titanicOptions,
      target: 'pclass',
      features: [...mixed.features, 'boat'],
      weight: 'w',
    }
    const batches = [
      [0, 6],
      [1000, 1309],
      [6, 7],
      [7, 1000],
    ].map(([from, to]) => table.take(sequence(to).slice(from)))
    const start = await fit('NaiveBayes', batches[0], options)
    const before = structuredClone(start.data)
    let model = start
    for (const batch of batches.slice(1)) model = await model.update(batch)
    const whole = await fit('NaiveBayes', table, options)
    await expectSameModel(model, whole, table)
    expect(model.data.preparation.recipes.slice(0, 3)).toEqual(whole.data.preparation.recipes.slice(0, 3))
    expect([start.attributes.classes, model.attributes.classes, model.warnings]).toEqual([[1], [1, 2, 3], []])
    expect(start.data).toEqual(before)
  })

  test('takes a batch that has no words, and one whose text was read as categories', async () => {
    const columns = {
      text: ['nice hot tea', 'cold bad tea', null, 'tea', 'odd'],
      y: ['b', 'c', 'b', 'a', null],
    }
    const part = (from, to) => ({ text: columns.text.slice(from, to), y: columns.y.slice(from, to) })
    const start = await fit('NaiveBayes', texts(part(0, 2)), { target: 'y' })
    const model = await (await start.update(texts(part(2, 3)))).update(tableFrom(part(3)))
    await expectSameModel(model, await fit('NaiveBayes', texts(columns), { target: 'y' }), texts(columns))
    expect(model.warnings.map(({ code }) => code)).toEqual(['missing-target'])
  })

  test('keeps a vocabulary that was limited, and says so', async () => {
    const [train, held] = await sampleInSevenths('food-reviews')
    const start = await fit('NaiveBayes', first(train, 100), { target: 'score', prepare: { minDf: 5 } })
    const model = await start.update(first(held, 50))
    expect(model.attributes.featureNames).toEqual(start.attributes.featureNames)
    expect(model.attributes.classCount.reduce((sum, count) => sum + count)).toBe(150)
    expect(model.warnings).toMatchObject([{ code: 'preparation-kept' }])
  })

  test('names what is wrong with the rows, or with the model', async () => {
    const table = tableFrom({ x: [1, 2], y: ['a', 'b'] })
    const model = await fit('NaiveBayes', table, { target: 'y' })
    for (const [columns, message] of [
      [{ y: ['a'] }, /needs "x"/],
      [{ x: [1] }, /no column "y"/],
      [{ x: [1], y: [7] }, /held classes such as "a"/],
      [{ x: ['one'], y: ['a'] }, /held numbers/],
    ])
      expect((await refusal(model.update(tableFrom(columns)))).message).toMatch(message)
    expect((await refusal((await fit('GaussianNB', table, { target: 'y' })).update(table))).code).toBe(
      'unsupported',
    )
  })
})
