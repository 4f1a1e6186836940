import { createHash } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { inlineCell, penguinCells, run, sampleCell, withCell } from '../support/notebooks.ts'

const tree = (table, extras = {}) => ({
  id: 'tree',
  op: 'DecisionTreeClassifier',
  inputs: { table },
  ...extras,
})
const score = (model, table) => ({ id: 'score', op: 'Evaluate', inputs: { model, table } })
const statuses = (cells) => Object.values(cells).map(({ status }) => status)

test('penguins: a stratified split, a tree and its score beside a baseline', async () => {
  const cells = await run(penguinCells)
  expect(statuses(cells)).toEqual(['done', 'done', 'done', 'done'])
  expect(cells.split.summary).toEqual({ trainRows: 258, testRows: 86, stratified: true })
  // A quarter of 152, 68 and 124.
  expect(cells.score.summary.confusion.map((row) => row.reduce((a, b) => a + b))).toEqual([38, 17, 31])
  expect(cells.score.summary.baseline).toBe(38 / 86)
  expect(cells.score.summary.accuracy).toBeGreaterThan(0.9)
  expect(cells.score.headline).toMatch(/right on 86 rows it has not seen/)
})

test('the seed fixes the results, and another seed changes them', async () => {
  expect(await run(penguinCells, { seed: 4 })).toEqual(await run(penguinCells, { seed: 4 }, { threads: 1 }))
  expect((await run(penguinCells, { seed: 4 })).tree.summary).not.toEqual(
    (await run(penguinCells)).tree.summary,
  )
})

test('the full iris tree has 9 leaves and depth 5, and a score on its own rows is flagged', async () => {
  const cells = await run([sampleCell('iris'), tree('data'), score('tree', 'data')])
  expect(cells.tree.summary).toMatchObject({ nLeaves: 9, depth: 5 })
  expect(cells.score).toMatchObject({ summary: { accuracy: 1 }, warnings: [{ code: 'training-rows' }] })
})

test('k-means on wine matches 172 rows; asked for WebGPU where there is none, it falls back and says so', async () => {
  const clusters = {
    id: 'clusters',
    op: 'KMeans',
    inputs: { table: 'data' },
    prepare: { scale: 'standard' },
    params: { nClusters: 3, nInit: 10 },
  }
  const cells = await run([sampleCell('wine'), clusters, score('clusters', 'data')], { backend: 'webgpu' })
  expect(cells.clusters).toMatchObject({ backend: 'wasm', warnings: [{ code: 'backend-fallback' }] })
  expect(cells.clusters.summary.inertia).toBeCloseTo(1277.93, 2)
  expect(cells.score.summary.matched).toBe(172)
  expect(cells.score.summary.adjustedRand).toBeCloseTo(0.897, 3)
})

test('a regressor is scored by R²', async () => {
  const cells = await run([
    inlineCell('x,y\n1,3\n2,-0.5\n3,2\n4,7'),
    { id: 'taught', op: 'Inline', params: { csv: 'x,y\n1,2.5\n2,0\n3,2\n4,8' } },
    tree('taught', { op: 'DecisionTreeRegressor', target: 'y', features: ['x'] }),
    score('tree', 'data'),
  ])
  expect(cells.score.summary).toMatchObject({ r2: expect.closeTo(0.9486, 4), mse: 0.375, mae: 0.5 })
})

test('labels that differ from those in training are named, not scored as zero', async () => {
  const cells = await run([
    inlineCell('x,y\n1.5,low\n2.5,high', { target: 'y' }),
    { id: 'other', op: 'Inline', params: { csv: 'x,y\n1.5,low.\n2.5,high.' } },
    tree('data'),
    score('tree', 'other'),
  ])
  expect(cells.score.error.message).toMatch(/labels differ.*"high\."/)
})

test('each embedding takes the last one as its features', async () => {
  const pca = (id, table, nComponents) => ({ id, op: 'PCA', inputs: { table }, params: { nComponents } })
  const cells = await run([
    sampleCell('iris'),
    pca('first', 'data', 3),
    pca('second', 'first', 2),
    tree('second'),
  ])
  expect(cells.second.summary.mean).toHaveLength(3)
  expect(cells.tree.summary.featureImportances).toHaveLength(2)
})

test('without shuffling, the last rows are the test', async () => {
  const csv = 'x,y\n1.5,a\n2.5,a\n3.5,b\n4.5,c'
  const split = {
    id: 'split',
    op: 'Split',
    inputs: { table: 'data' },
    params: { shuffle: false, testSize: 0.25 },
  }
  const cells = await run([
    inlineCell(csv, { target: 'y' }),
    split,
    tree('split.train'),
    score('tree', 'split.test'),
  ])
  expect(cells.score.error.message).toContain('"y" is "c"')
})

describe('a fault stays in its cell', () => {
  test.each([
    [{ params: { maxDepth: 0 } }, /maxDepth must be a whole number from 1 .*got 0/],
    [{ params: { depth: 2 } }, /no parameter "depth"/],
    [{ op: 'Oracle' }, /no step called "Oracle"/],
    [{ target: 'wings' }, /no column "wings"/],
    [{ prepare: { scale: 'huge' } }, /scale must be/],
    [{ inputs: {} }, /Choose a table/],
    [{ inputs: { table: 'nowhere' } }, /no such cell/],
    [{ inputs: { table: 'split.middle' } }, /Use "split.train" or "split.test"/],
    [{ inputs: { table: 'split.train', extra: 'data' } }, /no input "extra"/],
  ])('%j', async (changes, message) => {
    const cells = await run(withCell(penguinCells, 'tree', changes))
    expect(statuses(cells)).toEqual(['done', 'done', 'error', 'waiting'])
    expect(cells.tree.error.message).toMatch(message)
    expect(cells.score.waitingFor).toBe('tree')
  })

  test('a loop', async () => {
    const split = (id, table) => ({ id, op: 'Split', inputs: { table } })
    const cells = await run([split('a', 'b'), split('b', 'a'), sampleCell('iris')])
    expect(statuses(cells)).toEqual(['waiting', 'error', 'done'])
    expect(cells.b.error.message).toMatch(/own result/)
  })
})

test('a file is found by name, and checked against its hash', async () => {
  const text = 'a,b\n1,2\n'
  const read = async (params) =>
    (await run([{ id: 'data', op: 'File', params }], {}, { files: { 'a.csv': text } })).data
  const sha256 = createHash('sha256').update(text).digest('hex')
  expect((await read({ name: 'a.csv', sha256 })).summary).toEqual({ rows: 1, columns: 2 })
  expect((await read({ name: 'a.csv', sha256: '0'.repeat(64) })).error.message).toMatch(/SHA-256 differs/)
  expect((await read({ name: 'constructor' })).error.code).toBe('missing-file')
})

test('a notebook can be cancelled', async () => {
  const cells = [
    sampleCell('digits'),
    { id: 'map', op: 'TSNE', inputs: { table: 'data' }, params: { maxIter: 100_000 } },
  ]
  await expect(run(cells, {}, { signal: AbortSignal.timeout(100) })).rejects.toMatchObject({
    code: 'cancelled',
  })
})

test.each(readdirSync('public/examples').filter((name) => name.endsWith('.coppice.json')))(
  'the example %s runs',
  async (name) => {
    const { cells, ...rest } = JSON.parse(readFileSync(`public/examples/${name}`, 'utf8'))
    expect(new Set(statuses(await run(cells, rest)))).toEqual(new Set(['done']))
  },
)
