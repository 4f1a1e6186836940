import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { checkParams } from '../../src/core/check-params.ts'
import { Pacer } from '../../src/core/pacer.ts'
import { fit, loadModel, saveModel, tableFrom } from '../../src/index.ts'
import { registry } from '../../src/ml/registry.ts'
import { Analyser } from '../../src/ml/text/analyser.ts'
import { readsAsProse } from '../../src/ml/text/prose.ts'
import { sortTerms } from '../../src/ml/text/vocabulary.ts'
import { expectClose } from '../support/close.ts'
import { fixture, plain, sample } from '../support/data.ts'
import { badValues, refusal } from '../support/refusals.ts'

const { documents, unseen, vectorisers } = fixture('text')
const corpus = tableFrom({ text: documents })
const analyser = (params = {}) =>
  new Analyser(
    checkParams('', registry.CountVectorizer.declaration.params, { tokenizer: 'unicode', ...params }),
  )
const termsOf = (text, params?) =>
  analyser(params)
    .tokens(text)
    .map(({ term }) => term)
const sourcesOf = (text, params?) =>
  analyser(params)
    .tokens(text)
    .map(({ start, end }) => text.slice(start, end))

test.each(vectorisers)(
  '$algorithm $params equals scikit-learn',
  async ({ algorithm, params, terms, ...expected }) => {
    const model = await fit(algorithm, corpus, { params })
    expect(model.attributes.featureNames).toEqual(terms)
    expect(new Map(Object.entries(model.attributes.vocabulary))).toEqual(
      new Map(terms.map((term, at) => [term, at])),
    )
    const all = tableFrom({ text: [...documents, ...unseen] })
    const matrix = await model.transformSparse(all)
    for (const part of ['starts', 'columns', 'values']) expectClose(matrix[part], expected[part], 1e-11)

    const table = await model.transform(all)
    const rows = Array.from({ length: all.rowCount }, (_, row) =>
      terms.map((term) => table.values(term)[row]),
    )
    expectClose(rows.flat().filter(Boolean), expected.values, 1e-11)
    expect(plain(model.output)).toEqual(plain(table.take([...documents.keys()])))
  },
)

describe('tokens', () => {
  test('scripts without spaces are cut into pairs, and marks stay with their letters', () => {
    expect(termsOf('我喜欢猫。猫 iPhone手机')).toEqual(['我喜', '喜欢', '欢猫', '猫', 'iphone', '手机'])
    expect(termsOf('สวัสดี हिन्दी भाषा')).toEqual(['สวั', 'วัส', 'สดี', 'हिन्दी', 'भाषा'])
    expect(termsOf('café cafe\u0301')).toEqual(['café', 'café'])
  })

  test('a letter newer than the table is no letter, whatever the engine knows', () => {
    // U+A7CB came with Unicode 16 as the capital of ɤ, and U+31350 with Unicode 15.
    expect(termsOf('ab\ua7cbcd \u{31350}\u{31351}')).toEqual(['ab', 'cd'])
  })

  test("stems are those of Porter's paper, and stop words go first", () => {
    const words = 'caresses ponies motoring hopping happy generalizations oscillators adjustment 1980s'
    expect(termsOf(words, { stem: true }).join(' ')).toBe(
      'caress poni motor hop happi gener oscil adjust 1980s',
    )
    const params = { stem: true, stopWords: 'english', extraStopWords: 'BR, Dogs' }
    expect(termsOf('This was dogs <br> chasing cats', params)).toEqual(['chase', 'cat'])
  })

  test('offsets are those of the text as given, though folding changes its length', () => {
    expect(sourcesOf('İki ﬁne 😀 Cafe\u0301s 한국'.normalize('NFD'), { stripAccents: true })).toEqual(
      ['İki', 'ﬁne', 'Cafés', '한국'].map((word) => word.normalize('NFD')),
    )
    expect(sourcesOf('Not,  the Best', { ngramRange: [1, 2], extraStopWords: 'the' })).toEqual([
      'Not',
      'Not,  the Best',
      'Best',
    ])
    expect(sourcesOf('Ab c', { analyzer: 'char_wb', ngramRange: [3, 3] })).toEqual(['Ab', 'Ab', 'c'])
  })

  test('any string gives offsets within it', () => {
    const settings = fc.record({
      analyzer: fc.constantFrom('word', 'char', 'char_wb'),
      stripAccents: fc.boolean(),
    })
    const unit = fc
      .oneof(fc.integer({ min: 0, max: 0xffff }), fc.integer({ min: 0x20, max: 0x370 }))
      .map((code) => String.fromCharCode(code))
    const property = fc.property(fc.string({ unit, maxLength: 30, size: 'max' }), settings, (text, params) =>
      analyser(params)
        .tokens(text)
        .every(({ term, start, end }) => term !== '' && start >= 0 && start <= end && end <= text.length),
    )
    fc.assert(property, { seed: 1, numRuns: 500 })
  })
})

test.each([
  [
    [
      'Braund, Mr. Owen Harris',
      'Cumings, Mrs. John Bradley (Florence Briggs Thayer)',
      'Ludwig van Beethoven',
    ],
    false,
  ],
  [['A/5 21171', 'ann@example.org', 'https://example.org/a/b', '12 High Street, Leeds', 'jane doe'], false],
  [['Иванов Иван Иванович', '王小明', '山田 太郎', 'Łukasz Żak Čapek'], false],
  [['Ok lar... Joking wif u oni...', 'Great taste', 'arrived broken, sent it back'], true],
  [['这家餐厅的菜非常好吃', 'とても美味しかったです'], true],
  [['очень вкусный суп', 'Μου άρεσε πολύ'], true],
])('%j is prose: %s', (texts, isProse) => {
  expect(texts.filter((text) => readsAsProse([text])).length > 0).toBe(isProse)
  expect(readsAsProse(texts)).toBe(isProse)
})

describe.each(['CountVectorizer', 'TfidfVectorizer'])('%s', (name) => {
  test('refuses bad settings and tables by their cause', async () => {
    const messageOf = async (table, params = {}) => (await refusal(fit(name, table, { params }))).message
    for (const [key, spec] of Object.entries(registry[name].declaration.params))
      for (const value of badValues(spec))
        expect(await messageOf(corpus, { [key]: value })).toContain(`${key} must be`)
    for (const ngramRange of [[2, 1], [2], []])
      expect(await messageOf(corpus, { ngramRange })).toContain('ngramRange must be')
    expect(await messageOf(corpus, { minDf: 5, maxDf: 2 })).toContain('minDf (5)')
    expect(await messageOf(tableFrom({ text: ['a b c', 'the of a'] }), { stopWords: 'english' })).toContain(
      'no term is left',
    )
    expect(await messageOf(tableFrom({ x: [1, 2] }))).toContain('takes text columns')
    expect(await messageOf(corpus.take([]))).toContain('no rows')
  })

  test('keeps the other columns, names terms by their column if there are two, and survives a file', async () => {
    const table = tableFrom({ title: ['x is big', 'is small too'], body: ['one big dog', null], is: [1, 2] })
    const one = await fit(name, table, { features: ['title'] })
    expect(one.output.values('is')).toEqual(table.values('is'))
    expect(one.output.columns).toHaveLength(6)
    const both = await fit(name, table)
    expect(both.attributes.featureNames).toEqual(expect.arrayContaining(['title:big', 'body:big']))
    const loaded = await loadModel(await saveModel(both))
    expect(plain(await loaded.transform(table))).toEqual(plain(both.output))
    expect((await both.transform(table.take([]))).rowCount).toBe(0)
  })
})

test('a table holds the most frequent terms, and says so', async () => {
  const reviews = (await sample('food-reviews')).take(Array.from({ length: 1000 }, (_, row) => row))
  const model = await fit('CountVectorizer', reviews)
  const { columnCount } = await model.transformSparse(reviews)
  expect(model.output.columns.length).toBeLessThan(columnCount / 2)
  expect(model.output.has('the')).toBe(true)
  expect(model.warnings).toMatchObject([{ code: 'terms-limited' }])
  expect(plain(await model.transform(reviews.take([7])))).toEqual(plain(model.output.take([7])))
})

test("scikit-learn's tokens come with a warning where they cannot find words", async () => {
  const table = tableFrom({ text: ['我喜欢猫', '我喜欢狗'] })
  const [{ remedy }] = (await fit('CountVectorizer', table)).warnings
  const mended = await fit('CountVectorizer', table, { params: remedy.params })
  expect([mended.warnings, [...mended.output.values('喜欢')]]).toEqual([[], [1, 1]])
})

test('the training rows, whose terms are reused, give what a copy of them gives', async () => {
  const model = await fit('TfidfVectorizer', corpus)
  const ofCopy = await model.transformSparse(tableFrom({ text: [...documents] }))
  ;(await model.transformSparse(corpus)).values.fill(0)
  expect(await model.transformSparse(corpus)).toEqual(ofCopy)
})

test('terms sort by code point', () => {
  const term = fc.string({
    unit: fc.constantFrom('a', 'b', 'é', 'ａ', '𝒜', '😀'),
    minLength: 1,
    maxLength: 6,
  })
  const property = fc.asyncProperty(fc.uniqueArray(term, { maxLength: 200, size: 'max' }), async (terms) => {
    const byBytes = terms.toSorted((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)))
    expect(await sortTerms(terms, new Pacer())).toEqual(byBytes)
  })
  return fc.assert(property, { seed: 1, numRuns: 30 })
})
