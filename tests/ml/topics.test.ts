import { describe, expect, test } from 'vitest'
import { Random, sequence } from '../../src/core/random.ts'
import { TopicFit } from '../../src/compute/topic-fit.ts'
import { Workspace } from '../../src/compute/workspace.ts'
import { fit, similarDocuments, tableFrom, textRank, wordCounts } from '../../src/index.ts'
import { applyPreparation } from '../../src/ml/prepare/apply-preparation.ts'
import { topicOf } from '../../src/ml/topics/lda.ts'
import { expectClose } from '../support/close.ts'
import { fixture, plain, sample } from '../support/data.ts'
import { refusal } from '../support/refusals.ts'

const expected = fixture('topics')
const reviews = (await sample('food-reviews', 'score')).take(sequence(200))

describe('topics', () => {
  test("from the same start, the topics, shares and perplexity are scikit-learn's", async () => {
    const params = { nComponents: 3, maxIter: 1, topicWordPrior: 0.2 }
    const { data } = await fit('LatentDirichletAllocation', reviews, {
      params,
      prepare: { stopWords: 'english', minDf: 8 },
    })
    await Workspace.within({}, async (space) => {
      const { texts } = await applyPreparation(data.preparation, reviews, { pacer: space.pacer, warn() {} })
      const start = data.state.components.map((_, at) => 0.8 + ((at * 7) % 11) / 25)
      const fitting = await TopicFit.open(space, texts[0].values, data.state.settings, start)
      for (let pass = 0; pass < 6; pass++) {
        await fitting.updateTerms()
        await fitting.inferDocuments()
      }
      const state = { ...data.state, components: fitting.components() }
      expectClose(
        [0, 1, 2].map((topic) => topicOf(state, topic)),
        expected.topics.components,
        1e-5,
      )
      expectClose(
        fitting.topicShares().map((shares) => shares.slice(0, 15)),
        expected.topics.shares,
        1e-5,
      )
      expectClose(await fitting.perplexity(), expected.topics.perplexity, 1e-6)
    })
  })

  test('planted topics are found, and a document without known words is of all alike', async () => {
    const themes = ['apple pear plum fig', 'oak elm ash yew', 'cod eel ray pike'].map((words) =>
      words.split(' '),
    )
    const random = new Random(1)
    const text = Array.from({ length: 150 }, (_, row) =>
      Array.from({ length: 20 }, () => themes[row % 3][random.below(4)]).join(' '),
    )
    const table = tableFrom({ text })
    // A start can end in a local optimum, which its perplexity gives away.
    const params = { nComponents: 3, maxIter: 20 }
    const models = await Promise.all(
      [0, 1, 2].map((seed) => fit('LatentDirichletAllocation', table, { params, seed })),
    )
    const [model] = models.toSorted((a, b) => a.attributes.perplexity - b.attributes.perplexity)
    const found = model.attributes.topTerms.map((terms) => terms.slice(0, 4).toSorted().join())
    expect(new Set(found)).toEqual(new Set(themes.map((words) => words.toSorted().join())))
    expect(plain(await model.transform(table))).toEqual(plain(model.output))
    const shares = Object.values(plain(await model.transform(tableFrom({ text: ['', 'zzz'] }))))
    expectClose(shares, Array(6).fill(1 / 3), 1e-12)
  })

  test('a negative count in new rows is none', async () => {
    const model = await fit('LatentDirichletAllocation', tableFrom({ a: [9, 0, 4], b: [0, 7, 1] }))
    for (const [below, none] of Object.values(
      plain(await model.transform(tableFrom({ a: [-1e100, 0], b: [3, 3] }))),
    ))
      expect(below).toBe(none)
  })

  test('stop words are warned of', async () => {
    const { warnings } = await fit('LatentDirichletAllocation', reviews, { params: { maxIter: 1 } })
    expect(warnings).toMatchObject([{ code: 'stop-words', remedy: { prepare: { stopWords: 'english' } } }])
  })
})

describe('similar documents', () => {
  test.each([
    ['toRow', { row: 7 }],
    ['toQuery', { query: 'strong dark coffee, zzzz' }],
  ])("%s are those of scikit-learn's cosine", async (name, options) => {
    const matches = await similarDocuments(reviews, { ...options, count: 5 })
    expect(matches.map(({ row }) => row)).toEqual(expected.similar[name].rows)
    expectClose(
      matches.map(({ similarity }) => similarity),
      expected.similar[name].similarities,
      1e-10,
    )
    for (const { row, terms } of matches)
      expect(reviews.values('review')[row].toLowerCase()).toContain(terms[0])
  })

  test.each(['', 'zzzz', 'the'])('nothing is like %j', async (query) => {
    expect(await similarDocuments(reviews, { query })).toEqual([])
  })

  test.each([
    [reviews, {}, /a query or a row/],
    [reviews, undefined, /a query or a row/],
    [reviews, { row: 200 }, /from 0 to 199; got 200/],
    [reviews, { row: 1, query: 'tea' }, /not both/],
    [reviews, { query: 'tea', ngramRange: [2, 1] }, /ngramRange/],
    [tableFrom({ x: [1] }), { query: 'tea' }, /needs a column of text/],
    [reviews.take([]), { query: 'tea' }, /no rows/],
  ])('bad input is named (%#)', async (table, options, message) => {
    expect((await refusal(similarDocuments(table, options))).message).toMatch(message)
  })
})

test("word counts by class are scikit-learn's", async () => {
  expect(plain((await wordCounts(reviews, { by: 'score' })).take(sequence(8)))).toEqual(expected.wordCounts)
})

describe('TextRank', () => {
  test("scores are NetworkX's PageRank, and the summary keeps the sentences' order", async () => {
    const { sentences: given, scores } = expected.textRank
    const text = given.join('<br /> ')
    const { summary, sentences } = await textRank(text, { sentences: 2, stem: false })
    expect(sentences.map(({ start, end }) => text.slice(start, end))).toEqual(given)
    expectClose(
      sentences.map(({ score }) => score),
      scores,
      1e-10,
    )
    const second = scores.toSorted((a, b) => b - a)[1]
    expect(summary).toBe(given.filter((_, at) => scores[at] >= second).join(' '))
  })

  test.each([
    [['Dr. Li met J. K. Ray in the U.S. today.', 'So did I.', 'It cost $3.50, i.e. too much!']],
    [['"Really?"', 'It is a 12 oz. bag.', 'I said no.', 'Fine...', '1. Open it.']],
    [['今日は晴れ。', '明日は雨！', 'यह अच्छा है।']],
    [[]],
  ])('the sentences %j are told apart', async (given) => {
    expect((await textRank(given.join(' '))).sentences.map(({ text }) => text)).toEqual(given)
  })

  test('wrapped lines are joined, and a repeated sentence is kept once', async () => {
    const { summary } = await textRank('A title\n\nGood tea\nhere. Good tea here. Bad day.')
    expect(summary).toBe('A title Good tea here. Bad day.')
  })

  test('a book, or what is no text, is refused', async () => {
    expect((await refusal(textRank('Go on. '.repeat(4001)))).message).toMatch(/4,001 sentences/)
    expect((await refusal(textRank(null))).message).toMatch(/takes a string/)
  })
})
