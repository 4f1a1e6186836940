import { afterEach, expect, test, vi } from 'vitest'
import { consentTo, guardFor } from '../../src/app/editor/consent.ts'
import { overtime } from '../../src/notebook/guard.ts'
import { notebookOf, sampleCell, settled, until, watch } from '../support/notebooks.ts'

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
