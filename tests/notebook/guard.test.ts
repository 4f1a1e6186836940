import { afterEach, expect, test, vi } from 'vitest'
import { consentTo, guardFor } from '../../src/app/editor/consent.ts'
import { fit, tableFrom } from '../../src/index.ts'
import { findAlgorithm } from '../../src/ml/find-algorithm.ts'
import { estimatedWidth } from '../../src/ml/prepare/width.ts'
import { overtime } from '../../src/notebook/guard.ts'
import { inlineCell, notebookOf, sampleCell, settled, until, watch } from '../support/notebooks.ts'

afterEach(() => vi.restoreAllMocks())

const network = (params) => ({ id: 'net', op: 'MLPClassifier', inputs: { table: 'data' }, params })

function received(cells, origins = []) {
  const notebook = notebookOf(cells)
  const guard = guardFor(notebook, origins)
  const evaluator = watch([])
  evaluator.update(notebook, guard)
  return { notebook, guard, evaluator }
}

test.each([
  ['https://example.org/a.csv', 'example.org'],
  ['  HTTPS://example.org/a.csv', 'example.org'],
  ['https://own.example@example.org/a.csv', 'example.org'],
  ['https://own.example.example.org/a.csv', 'own.example.example.org'],
])('%s is not contacted, and the button names its real host', async (url, host) => {
  const fetch = vi.spyOn(globalThis, 'fetch').mockRejectedValue(new TypeError('no network'))
  const { evaluator } = received([{ id: 'data', op: 'Url', params: { url } }], ['https://own.example'])
  expect((await settled(evaluator)).runOf('data').hold.action).toBe(`Load from ${host}`)
  expect(fetch).not.toHaveBeenCalled()
})

test('heavy work waits for consent, and light work does not', async () => {
  const heavy = network({ hiddenLayerSizes: [1000, 1000], maxIter: 10_000 })
  const { evaluator, notebook, guard } = received([
    sampleCell('digits'),
    heavy,
    { ...network({ maxIter: 2 }), id: 'light' },
  ])
  await settled(evaluator)
  expect(['net', 'light'].map((id) => evaluator.runOf(id).status)).toEqual(['waiting', 'done'])
  evaluator.update(notebook, consentTo(heavy, guard))
  expect(evaluator.runOf('net').status).toBe('running')
  evaluator.update(notebookOf([]))
})

test('work that outlasts its estimate is paused after a minute, and goes on with consent', async () => {
  const cell = network({ maxIter: 60 })
  const { evaluator, notebook, guard } = received([sampleCell('digits'), cell])
  await until(() => evaluator.runOf('net').progress > 0)
  const now = performance.now.bind(performance)
  vi.spyOn(performance, 'now').mockImplementation(() => now() + 61_000)
  await until(() => evaluator.runOf('net').status !== 'running')
  expect(evaluator.runOf('net')).toMatchObject({ status: 'paused', hold: overtime })
  evaluator.update(notebook, consentTo(cell, guard))
  expect((await settled(evaluator)).runOf('net').status).toBe('done')
})

const word = (number) => `w${number}`.replaceAll(/\d/g, (digit) => 'abcdefghij'[digit])
const sentence = (row) =>
  Array.from({ length: 12 }, (_, place) => word((row * 7 + place * 13) % 1500)).join(' ')
const rows = Array.from({ length: 400 }, (_, row) => row)

test('a text column weighs as much as its terms', async () => {
  const csv = ['post,kind', ...rows.map((row) => `${sentence(row)},${'ab'[row % 2]}`)].join('\n')
  const cell = network({ hiddenLayerSizes: [1000], maxIter: 5000 })
  const { evaluator } = received([inlineCell(csv), { ...cell, target: 'kind' }])
  await until(() => evaluator.runOf('data').status === 'done')
  expect(evaluator.runOf('net').hold?.action).toBe('Run it')
})

test.each([
  { features: ['post'] },
  { features: ['post', 'x'], prepare: { maxTerms: 30 } },
  { features: ['town'] },
  { features: ['town'], prepare: { maxCategories: 5 } },
  { features: ['town', 'x'], prepare: { encode: 'ordinal' } },
  { features: ['x', 'y'], prepare: { polynomial: 4 } },
  {},
])('the estimated width is the prepared width for %j', async (choices) => {
  const table = tableFrom({
    post: rows.map(sentence),
    town: rows.map((row) => `town ${row % 40}`),
    x: rows.map(Math.sin),
    y: rows.map(Math.cos),
  })
  const { declaration } = await findAlgorithm('KMeans')
  const { attributes } = await fit('KMeans', table, { ...choices, params: { nClusters: 2, nInit: 1 } })
  expect(estimatedWidth(table, declaration, choices)).toBeCloseTo(attributes.clusterCenters[0].length)
})
