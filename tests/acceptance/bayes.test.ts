import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { crossValidate, fit, readTable } from '../../src/index.ts'
import { dataPath } from './data-folder.ts'

const read = (name) => readTable(readFileSync(dataPath('acceptance', `${name}.csv.gz`)))

function macroF1(truth, predicted) {
  const scores = [...new Set(truth)].map((label) => {
    const count = (values) => values.filter((value) => value === label).length
    return (
      (2 * count(truth.filter((value, row) => value === predicted[row]))) / (count(truth) + count(predicted))
    )
  })
  return scores.reduce((sum, score) => sum + score) / scores.length
}

// The figures are scikit-learn's.
test.each([
  ['GaussianNB', {}, '0.826'],
  ['MultinomialNB', { alpha: 0.01 }, '0.882'],
])('%s on the TF-IDF of four newsgroups', async (name, params, expected) => {
  const [train, held] = await Promise.all(['20news4-train', '20news4-test'].map(read))
  const model = await fit(name, train, { target: 'category', params, prepare: { termWeights: 'tfidf' } })
  expect(model.attributes.featureNames).toHaveLength(34_118)
  const predicted = (await model.predict(held)).values('prediction')
  expect(macroF1([...held.values('category')], [...predicted]).toFixed(3)).toBe(expected)
})

test.each(['NaiveBayes', 'MultinomialNB'])('%s tells SMS spam with its defaults', async (name) => {
  const table = await read('sms-spam')
  const target = table.columns.find(({ type }) => type === 'category').name
  const result = await crossValidate(name, table, { target, scoring: 'accuracy' })
  expect(result.mean).toBeGreaterThanOrEqual(0.98)
})
