import { expect, test } from 'vitest'
import { tableFrom } from '../../src/index.ts'
import { draw } from '../../src/notebook/pictures/draw.ts'
import { evidenceOf } from '../../src/notebook/pictures/words/evidence.ts'
import { applyText } from '../../src/ml/text/text-column.ts'
import { Pacer } from '../../src/core/pacer.ts'
import { expectClose } from '../support/close.ts'
import { plain } from '../support/data.ts'
import { inlineCell, sampleCell, settled, watch } from '../support/notebooks.ts'

const REVIEWS = [
  ['lovely tea and a lovely box', 'good', 5],
  ['lovely fresh tea. It came early. The tea is fresh', 'good', 4],
  ['awful tea in a box', 'bad', 1],
  ['awful stale tea<br />and it came late', 'bad', 2],
  ['plain tea', 'fair', 3],
  ['', 'fair', 3],
]
const reviews = (target = 'verdict') => ({
  ...inlineCell('', { target }),
  params: { csv: `text,verdict,stars\n${REVIEWS.join('\n')}`, read: { columns: { text: { type: 'text' } } } },
})

async function runOf(data, cell) {
  const evaluator = await settled(watch([data, { id: 'it', inputs: { table: 'data' }, ...cell }]))
  const run = evaluator.runOf('it')
  expect(run.error).toBeUndefined()
  return run
}
const pictureOf = async (run, view = {}) => (await draw(run, Infinity, view)).picture
const marksOf = (pieces) => pieces.flatMap(({ text, mark }) => (mark ? [`${text}: ${mark.words}`] : []))

const SUMS = ['NaiveBayes', 'MultinomialNB', 'BernoulliNB', 'GaussianNB', 'LogisticRegression', 'LinearSVC']

test.each(SUMS)("the words' evidence adds up to what they do to the scores of %s", async (op) => {
  const run = await runOf(reviews(), { op, features: ['text'] })
  const { model } = run.result.outputs.model
  const text = 'lovely lovely stale box zzz'
  const [recipe] = model.data.preparation.recipes
  const { values, counts } = (await applyText(recipe, [text], new Pacer())).text
  const evidence = evidenceOf(model, recipe, 0)
  const parts = Array.from(values.columns, (term, at) =>
    evidence.scores(term, values.values[at], counts.values[at]),
  )
  const scores = Object.values(plain(await model.decisionFunction(tableFrom({ text: [text, ''] }))))
  expectClose(
    scores.map((_, side) => parts.reduce((sum, part) => sum + part[side], 0)),
    scores.map(([full, empty]) => full - empty),
    1e-5,
  )
  for (const typed of ['', ' ', 'zzz', '<b>珈琲</b> 😀 lovely']) {
    const picture = await pictureOf(run, { typed })
    expect(picture.typed.pieces.map((piece) => piece.text).join('')).toBe(typed)
    expect(JSON.stringify(picture)).not.toMatch(/NaN|null|undefined|Infinity/)
  }
  expect((await pictureOf(run, { showing: 'Plot' })).cloud.x).toHaveLength(REVIEWS.length)
})

test('a word is worth the ratio of its smoothed shares, worked by hand', async () => {
  const csv = 'text,y\nwin win cash,spam\nsee cash,ham'
  const data = {
    ...inlineCell(csv, { target: 'y' }),
    params: { csv, read: { columns: { text: { type: 'text' } } } },
  }
  const { lists, typed } = await pictureOf(await runOf(data, { op: 'NaiveBayes' }), { typed: 'Win, see, xx' })
  // "win" is 3/6 of spam and 1/5 of ham; "see" is 1/6 and 2/5.
  expect(marksOf(typed.pieces)).toEqual(['Win: ×2.5 for spam', 'see: ×2.4 for ham'])
  expect(typed.pieces.at(-1)).toEqual({ text: 'xx', isUnknown: true })
  expect(lists.map(({ title, bars }) => [title, bars[0].term])).toEqual([
    ['ham', 'see'],
    ['spam', 'win'],
  ])
  expectClose(typed.answer.chances[0].value, 2.5 / 4.9, 1e-12)
})

test.each([
  ['Ridge', 'stars', {}, ['higher stars', 'lower stars']],
  ['NaiveBayes', 'verdict', { ngramRange: [1, 2], stem: true }, ['good', 'bad']],
  ['NaiveBayes', 'verdict', { analyzer: 'char_wb', ngramRange: [3, 4] }, ['good', 'bad']],
])('%s for %s with %j colours whole words', async (op, target, prepare, sides) => {
  const run = await runOf(reviews(target), { op, prepare, features: ['text'] })
  const { typed } = await pictureOf(run, { typed: 'lovely awful' })
  expect(marksOf(typed.pieces).map((mark) => mark.replace(/: \S+/, ''))).toEqual([
    `lovely for ${sides[0]}`,
    `awful for ${sides[1]}`,
  ])
})

test('beside other columns, the words of naive Bayes speak alone unless a row is tried', async () => {
  const run = await runOf(reviews(), { op: 'NaiveBayes', features: ['stars', 'text'] })
  expect((await pictureOf(run, { typed: 'awful' })).typed.answer.prediction).toBe('bad')
  expect((await pictureOf(run, { typed: 'awful', tried: { stars: 5 } })).typed.answer.prediction).toBe('good')
})

test("the bell curves of iris peak at the classes' means", async () => {
  const run = await runOf(sampleCell('iris'), { op: 'GaussianNB' })
  const [{ places, curves }] = (await pictureOf(run, { x: 'petal_length' })).bells
  expectClose(
    curves.map(({ heights }) => places[heights.indexOf(Math.max(...heights))]),
    [1.462, 4.26, 5.552],
    0.02,
  )
})

test('word counts are divided by class, or are those of one', async () => {
  const run = await runOf(reviews(), { op: 'WordCounts', params: { by: 'verdict' } })
  const { list, words } = await pictureOf(run)
  expect([list.bars[0].term, list.bars[0].parts.map(({ value }) => value)]).toEqual(['tea', [2, 1, 3]])
  expect(words.map(({ term }) => term)).not.toContain('br')
  expect((await pictureOf(run, { class: 'bad' })).words).toContainEqual({ term: 'tea', count: 2, paint: 0 })
})

test('similar documents come as a table, with their shared words marked', async () => {
  const run = await runOf(reviews(), { op: 'SimilarDocuments', params: { query: 'stale', row: 99 } })
  expect(plain(run.result.outputs.table)).toMatchObject({ stars: [2], similarity: [expect.any(Number)] })
  expect(marksOf((await pictureOf(run)).matches[0].pieces)).toEqual(['stale: A shared word'])
  const ofEmpty = await runOf(reviews(), { op: 'SimilarDocuments', params: { row: 6 } })
  expect((await pictureOf(ofEmpty)).finding).toBe('No document shares a word with row 6.')
})

test('every document gets a summary, and the picture starts on one that is cut', async () => {
  const run = await runOf(reviews(), { op: 'TextRank', params: { sentences: 2 } })
  const { summary } = plain(run.result.outputs.table)
  expect([summary[1], summary[5]]).toEqual(['lovely fresh tea. The tea is fresh', null])
  expect(await pictureOf(run, { row: 99 })).toMatchObject({ row: 2, previous: undefined, next: undefined })
  expect((await pictureOf(run, { row: 6 })).sentences).toEqual([])
})
