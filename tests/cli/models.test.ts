// `coppice run --write`, `predict` and `serve`, from the built package.
import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { request } from 'node:http'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { json } from 'node:stream/consumers'
import { promisify } from 'node:util'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { fit, loadModel, readTable, saveModel, tableFrom } from '../../src/index.ts'
import { plain, sample } from '../support/data.ts'
import { weightsFile } from '../support/model-files.ts'
import { notebookOf, penguinCells } from '../support/notebooks.ts'

const MAIN = resolve('dist/lib/cli/main.js')
const cwd = mkdtempSync(join(tmpdir(), 'coppice-models-'))
const coppice = (...args) => promisify(execFile)(process.execPath, [MAIN, ...args], { cwd })
const put = (name, content) => writeFileSync(join(cwd, name), content)
const get = (name) => readFileSync(join(cwd, name))
afterAll(() => rmSync(cwd, { recursive: true }))

const parcels = tableFrom({
  size: ['1.0', '1.0', '2b', '2b', '2b', '2b'],
  mass: [1, 1, 1, 1, 1, 9],
  sent: [1, 1, 1, 1, 20, 1].map((day) => new Date(Date.UTC(2024, 0, day))),
  way: ['post', 'post', 'van', 'van', 'late', '=ship'],
})
put('parcels.safetensors', await saveModel(await fit('DecisionTreeClassifier', parcels, { target: 'way' })))
put('notebook.json', JSON.stringify(notebookOf(penguinCells)))

test('export writes code with its data, and never over other data', async () => {
  expect((await coppice('export', 'notebook.json', 'penguins.py')).stdout).toMatch(
    /Wrote penguins.py\nWrote data.csv/,
  )
  expect(String(get('penguins.py'))).toContain('DecisionTreeClassifier(')
  expect((await readTable(get('data.csv'))).rowCount).toBe(344)
  await coppice('export', 'notebook.json', 'penguins.ipynb')
  put('data.csv', 'mine')
  await expect(coppice('export', 'notebook.json', 'again.py')).rejects.toThrow(
    '"data.csv", which is another file',
  )
  expect(String(get('data.csv'))).toBe('mine')
  await expect(coppice('export', 'notebook.json', 'penguins.r')).rejects.toThrow('.py, .ipynb or .mts')
})

test('run writes a model and a table, and predict gives what the library does for them', async () => {
  const writes = ['tree=tree.safetensors', 'split.test=test.csv', 'tree=tree.sql'].flatMap((one) => [
    '--write',
    one,
  ])
  const { cells } = JSON.parse((await coppice('run', 'notebook.json', '--json', ...writes)).stdout)
  const { species, ...predicted } = plain(
    await readTable((await coppice('predict', 'tree.safetensors', 'test.csv', '--keep', 'species')).stdout),
  )
  expect(predicted).toEqual(
    plain(await (await loadModel(get('tree.safetensors'))).predict(await readTable(get('test.csv')))),
  )
  expect(species.filter((truth, row) => truth === predicted.prediction[row]).length / species.length).toBe(
    cells.score.summary.accuracy,
  )
  expect(String(get('tree.sql'))).toContain('CASE')
})

test('run warns when a model is written without the step that came before it', async () => {
  const scaler = { id: 'scaler', op: 'StandardScaler', inputs: { table: 'data' } }
  put(
    'scaled.json',
    JSON.stringify(
      notebookOf([penguinCells[0], scaler, { ...penguinCells[2], inputs: { table: 'scaler' } }]),
    ),
  )
  const { stderr } = await coppice(
    'run',
    'scaled.json',
    '--write',
    'tree=a.onnx',
    '--write',
    'tree=a.safetensors',
  )
  expect(stderr.match(/^Warning: .*StandardScaler/gm)).toHaveLength(2)
  expect(get('a.onnx').includes('TreeEnsemble')).toBe(true)
})

test('predict reads a few rows as the training rows were read, and keeps formulas out of spreadsheets', async () => {
  put('few.csv', 'size;mass;sent\n1.0;1;02/01/2024\n3.5;9;02/01/2024\n')
  const { stdout, stderr } = await coppice('predict', 'parcels.safetensors', 'few.csv', '--date-order', 'dmy')
  expect(stdout.split('\n').map((line) => line.split(',')[0])).toEqual(['prediction', 'post', "'=ship", ''])
  expect(stderr).toContain('not seen in training ("3.5")')
})

test('predict takes a PyTorch network, and transforms with a model that makes no predictions', async () => {
  put('net.safetensors', weightsFile({ weight: [[2, -1]], bias: [10] }))
  put('ab.csv', 'b,a\n1,2\n3,6\n')
  expect((await coppice('predict', 'net.safetensors', 'ab.csv', '--features', 'a,b')).stdout).toBe(
    'prediction\n13\n19\n',
  )
  put('scaler.safetensors', await saveModel(await fit('MaxAbsScaler', tableFrom({ a: [-4, 1] }))))
  expect((await coppice('predict', 'scaler.safetensors', 'ab.csv')).stdout).toBe('b,a\n1,0.5\n3,1.5\n')
})

test.each([
  ['predict parcels.safetensors', /Name a model and a file/],
  ['predict cut.safetensors other.csv', /cut\.safetensors is cut off/],
  ['predict parcels.safetensors other.csv', /needs "size" and "sent"/],
  ['serve map.safetensors --port 0', /ClassicalMDS cannot transform new rows/],
  ['run notebook.json --write tree=tree.doc', /FILE ends in \.csv/],
  ['run notebook.json --write split=a.csv', /name split\.train or split\.test/],
  ['run notebook.json --write data=a.sql', /"data" has no model/],
  ['run notebook.json --write none=a.csv', /no cell "none"/],
  ['run notebook.json --write data=absent/a.csv', /no such folder/],
])('coppice %s fails in one line', async (command, message) => {
  put('cut.safetensors', get('parcels.safetensors').subarray(0, -1))
  put('other.csv', 'mass\n1\n')
  put(
    'map.safetensors',
    await saveModel(await fit('ClassicalMDS', (await sample('iris')).take([0, 60, 120]))),
  )
  const { code, stderr } = await coppice(...command.split(' ')).catch((error) => error)
  expect([code, stderr.trim().split('\n')]).toEqual([1, [expect.stringMatching(message)]])
})

describe('serve', () => {
  let [server, url] = []
  beforeAll(async () => {
    server = spawn(
      process.execPath,
      [MAIN, 'serve', 'parcels.safetensors', '--port', '0', '--max-body', '20000'],
      { cwd },
    )
    url = /http\S+/.exec(String(await once(server.stdout, 'data')))[0]
  }, 60_000)
  afterAll(() => void server.kill())

  const row = { size: '2b', mass: 1, sent: '2024-01-25' }
  async function post(body) {
    const response = await fetch(url, {
      method: 'POST',
      body: typeof body === 'string' ? body : JSON.stringify(body),
    })
    return { status: response.status, ...(await response.json()) }
  }
  const stillServes = async () =>
    expect(await post(row)).toMatchObject({ status: 200, predictions: [{ prediction: 'late' }] })

  test('answers on loopback for a row, rows or none, and describes its columns', async () => {
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/predict$/)
    await stillServes()
    const rows = [
      { ...row, sent: '2024-01-01 08:00', other: [] },
      { size: 'new', mass: 9, sent: null },
    ]
    expect(await post(rows)).toMatchObject({
      predictions: [{ prediction: 'van', 'probability:van': 1 }, { prediction: '=ship' }],
      warnings: [{ code: 'unseen-category' }],
    })
    expect((await post([])).predictions).toEqual([])
    expect((await (await fetch(new URL('/', url))).json()).columns[0]).toEqual({
      name: 'size',
      type: 'category',
      levels: ['1.0', '2b'],
    })
  })

  test.each([
    ['{"size":', 400, /not JSON/],
    ['', 400, /not JSON/],
    [[row, 7], 400, /Row 2 must be an object/],
    [`${'['.repeat(9000)}${']'.repeat(9000)}`, 400, /Row 1 must be an object/],
    [{ size: '2b', Mass: 1, sent: null }, 400, /Row 1 lacks "mass"/],
    [{ ...row, mass: 'heavy' }, 400, /"mass" holds "heavy"; it must be a number/],
    [{ ...row, size: {} }, 400, /"size" holds \{\}/],
    [{ ...row, sent: '2024-02-30' }, 400, /"sent" holds "2024-02-30"/],
    ['{"size":"2b","mass":1e999,"sent":null}', 400, /"mass" holds Infinity/],
    [' '.repeat(3_000_000), 413, /more than 20,000 bytes/],
  ])('gives the cause of bad input, and keeps serving (%#)', async (body, status, message) => {
    expect(await post(body)).toMatchObject({ status, error: { message: expect.stringMatching(message) } })
    await stillServes()
  })

  test('refuses another path, method or host name, and outlives a client that leaves', async () => {
    expect([(await fetch(url)).status, (await fetch(new URL('/constructor', url))).status]).toEqual([
      405, 404,
    ])
    const [response] = await once(
      request(new URL('/', url), { headers: { host: 'example.org' } }).end(),
      'response',
    )
    expect([response.statusCode, Object.keys(await json(response))]).toEqual([403, ['error']])
    const leaving = request(url, { method: 'POST', headers: { 'content-length': 100 } })
    leaving.write('{', () => leaving.destroy())
    await once(leaving, 'error')
    await stillServes()
  })
})
