import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { directAddress } from '../../src/core/data-address.ts'
import { limits } from '../../src/core/limits.ts'
import { fileServer } from '../support/file-server.ts'
import { notebookOf, run, settled, until, watch } from '../support/notebooks.ts'

let server
beforeEach(async () => void (server = await fileServer()))
afterEach(() => {
  server.close()
  vi.restoreAllMocks()
  vi.unstubAllGlobals()
})

const urlCell = (url, read = {}) => ({ id: 'data', op: 'Url', params: { url, read } })
const load = async (url) => (await run([urlCell(url)])).data

test.each(['/data.csv', '/mislabelled', '/moved'])('%s is read', async (path) => {
  expect((await load(` ${server.origin}${path} `)).summary).toEqual({ rows: 3, columns: 2 })
})

test.each([
  ['/404', /HTTP 404\. Check the address/],
  ['/403', /HTTP 403\..*must be public/],
  ['/503', /HTTP 503\..*later/],
  ['/page', /a web page, not a data file\..*"Raw"/],
  ['/cut.csv', /broke off/],
  ['/huge.csv', /more than 1 GB/],
])('%s is explained', async (path, message) => {
  expect((await load(server.origin + path)).error.message).toMatch(message)
  await until(() => server.requests[0].isClosed)
})

test('a server that has gone is explained', async () => {
  server.close()
  expect((await load(`${server.origin}/data.csv`)).error.message).toMatch(/could not be reached\. Check/)
})

test('the limit holds while streaming, when no length is stated', async () => {
  vi.spyOn(limits, 'fileBytes', 'get').mockReturnValue(100_000)
  expect((await load(`${server.origin}/endless.csv`)).error.code).toBe('limit-exceeded')
  await until(() => server.requests[0].isClosed)
})

test('a download reports progress, and Stop closes its connection', async () => {
  const running = watch([urlCell(`${server.origin}/endless.csv`)]).runOf('data')
  await until(() => running.label.startsWith('downloaded'))
  expect(running.progress).toBeGreaterThan(0)
  running.stop()
  await until(() => server.requests[0].isClosed)
})

test('other import choices read the same download, and a retry fetches again', async () => {
  const url = `${server.origin}/ragged.csv`
  const evaluator = await settled(watch([urlCell(url)]))
  evaluator.retry('data')
  expect((await settled(evaluator)).runOf('data').error.message).toMatch(/^ragged.csv .* line 4/)
  expect(server.requests).toHaveLength(2)
  evaluator.update(notebookOf([urlCell(url, { shortRows: 'fill' })]))
  expect((await settled(evaluator)).runOf('data').result.summary.rows).toBe(4)
  expect(server.requests).toHaveLength(2)
})

test.each([
  ['', /Enter the address/],
  ['example.org/a.csv', /starts with https/],
  ['file:///data.csv', /starts with https/],
  ['data:text/csv,a', /starts with https/],
  ['https://me:secret@example.org/a.csv', /^(?!.*secret).*user name or password/],
  ['http://example.org/a.csv', /mixed content/],
])('%j is refused without a request', async (url, message) => {
  const fetch = vi.fn()
  vi.stubGlobal('fetch', fetch).stubGlobal('origin', 'https://example.org')
  expect((await load(url)).error.message).toMatch(message)
  expect(fetch).not.toHaveBeenCalled()
})

const SHEETS = 'https://docs.google.com/spreadsheets/d'
test.each([
  [
    'https://github.com/a/b/blob/main/c/d.csv?plain=1#L2',
    'https://raw.githubusercontent.com/a/b/main/c/d.csv',
  ],
  [
    'https://huggingface.co/datasets/a/b/blob/main/c.csv',
    'https://huggingface.co/datasets/a/b/resolve/main/c.csv',
  ],
  [`${SHEETS}/1a-B/edit?usp=sharing#gid=7`, `${SHEETS}/1a-B/export?format=csv&gid=7`],
  [`${SHEETS}/e/2PACX/pubhtml`, `${SHEETS}/e/2PACX/pub?output=csv`],
])('for the page %s, the address of its data is offered', async (page, direct) => {
  vi.stubGlobal('fetch', () => Promise.reject(new TypeError('Failed to fetch')))
  expect((await load(page)).error.message).toContain(`Use ${direct} instead`)
  expect(directAddress(direct)).toBeUndefined()
})
