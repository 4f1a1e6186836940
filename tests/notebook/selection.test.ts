import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readTable } from '../../src/index.ts'
import { draw } from '../../src/notebook/pictures/draw.ts'
import { Explorer } from '../../src/notebook/selection/explorer.ts'
import { readRows, writeRows } from '../../src/table/row-sets.ts'
import { plain, sample } from '../support/data.ts'
import { inlineCell, run, sampleCell, settled, watch } from '../support/notebooks.ts'

const on = (table, id, op, extras = {}) => ({ id, op, inputs: { table }, ...extras })
const rowsIn = (mask) => [...mask.keys()].filter((row) => mask[row])
const maskOf = (length, isIn) => Uint8Array.from({ length }, (_, row) => Number(isIn(row)))
const csvOf = async (blob) => plain(await readTable(await blob))

async function open(cells) {
  const evaluator = await settled(watch(cells))
  const explorer = new Explorer((id) => evaluator.runOf(id))
  const pictureOf = async (id, view = {}) =>
    (await draw(evaluator.runOf(id), Infinity, view, (table) => explorer.selectedIn(table))).picture
  return { explorer, pictureOf, tableOf: (id) => evaluator.runOf(id).result.outputs.table }
}

const numbered = (count, shift = 0) =>
  inlineCell(
    ['n,kind', ...Array.from({ length: count }, (_, row) => `${(row + shift) * 1.5},${'ab'[row % 2]}`)].join(
      '\n',
    ),
  )
const backwards = on('data', 'sorted', 'Sort', { params: { by: [{ column: 'n', descending: true }] } })

test('any set of rows survives being written, and a scattered one takes about a bit for each row', () => {
  fc.assert(
    fc.property(fc.array(fc.boolean(), { maxLength: 900, size: 'max' }), (flags) => {
      const mask = Uint8Array.from(flags, Number)
      expect(rowsIn(readRows(writeRows(mask)))).toEqual(rowsIn(mask))
    }),
  )
  expect(writeRows(Uint8Array.of(1, 1, 1, 0, 1, 0))).toBe('1-3,5')
  expect(writeRows(maskOf(60_000, (row) => row % 2)).length).toBeLessThan(10_010)
  expect(rowsIn(readRows('4-5, 1-4,2'))).toEqual([0, 1, 2, 3, 4])
  for (const bad of ['0', '5-2', 'x', '1,,2', '1-99999999999', 'bits:!'])
    expect(() => readRows(bad)).toThrow(/must be numbers from 1/)
})

test('a selection follows its rows through sorting and filtering, and lights no other data', async () => {
  const even = on('sorted', 'even', 'Filter', { params: { expression: 'kind == "a"' } })
  const { explorer, pictureOf } = await open([
    numbered(10),
    backwards,
    even,
    { ...numbered(11), id: 'other' },
  ])
  await explorer.select(
    'sorted',
    maskOf(10, (row) => row < 4),
  )
  expect(rowsIn(await explorer.selected('data'))).toEqual([6, 7, 8, 9])
  expect(rowsIn(await explorer.selected('even'))).toEqual([0, 1])
  expect(await explorer.selected('other')).toBeUndefined()
  await explorer.select(
    'even',
    maskOf(5, (row) => row === 4),
    true,
  )
  expect(await explorer.count('data')).toEqual({ selected: 5, rows: 10 })
  const { rows, rowCount } = await pictureOf('data', { only: 1, sort: { column: 'n', descending: true } })
  expect([rowCount, rows.map(({ name }) => name)]).toEqual([5, ['10', '9', '8', '7', '1']])
  expect((await csvOf(explorer.selectedCsv('even'))).n).toEqual([12, 9, 0])
})

test('a selection kept as a step gives the same rows again, and warns when the data is no longer the same', async () => {
  const { explorer } = await open([numbered(10), backwards])
  await explorer.select(
    'sorted',
    maskOf(10, (row) => row < 3),
  )
  const kept = on('data', 'kept', 'SelectedRows', { params: await explorer.stepParams('sorted') })
  expect(plain((await open([numbered(10), kept])).tableOf('kept')).n).toEqual([10.5, 12, 13.5])
  const warningsWith = async (source, step = kept) =>
    (await run([source, step])).kept.warnings.map(({ code }) => code)
  expect(await warningsWith(numbered(12))).toEqual([])
  expect(await warningsWith(numbered(10, 1))).toEqual(['selected-rows-changed'])
  expect(await warningsWith(numbered(9))).toEqual(['selected-rows-absent'])
  expect(await warningsWith(numbered(9), { ...kept, params: {} })).toEqual(['no-rows'])
})

test("a point's neighbours are the nearest in all the features, as its model scales them", async () => {
  const wine = await sample('wine')
  const pca = (id, scale) => on('data', id, 'PCA', { params: { nComponents: 2 }, prepare: { scale } })
  const { explorer, tableOf } = await open([
    sampleCell('wine'),
    pca('raw', 'none'),
    pca('scaled', 'standard'),
    on('data', 'plot', 'Scatter'),
  ])
  const columns = tableOf('data')
    .data.filter(({ role }) => role === 'feature')
    .map(({ values }) => values)
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length
  const variances = columns.map((values) => mean(values.map((value) => value ** 2)) - mean(values) ** 2)
  for (const [id, isScaled] of [
    ['raw', false],
    ['scaled', true],
    ['plot', true],
  ]) {
    const distance = (row) =>
      columns.reduce(
        (sum, values, at) => sum + (values[row] - values[70]) ** 2 / (isScaled ? variances[at] : 1),
        0,
      )
    const nearest = [...Array(wine.rowCount).keys()].sort((a, b) => distance(a) - distance(b))
    expect(await explorer.neighbours(id, 70)).toEqual({
      rows: nearest.slice(1, 11),
      words: 'as row 71 and its 10 nearest in 13 features',
    })
  }
  const few = await open([numbered(1), on('data', 'table', 'ShowTable')])
  expect((await few.explorer.neighbours('table', 0)).rows).toEqual([])
})

test('the marks of a chart and the cells of a confusion matrix know their rows', async () => {
  const { pictureOf } = await open([
    sampleCell('penguins'),
    on('data', 'histogram', 'Histogram'),
    on('data', 'bars', 'BarChart', { params: { column: 'sex', value: 'body_mass_g' } }),
    on('data', 'boxes', 'BoxPlot', { params: { by: 'island' } }),
    on('data', 'tree', 'DecisionTreeClassifier', { params: { maxDepth: 1 } }),
    on('data', 'means', 'KMeans', { params: { nClusters: 4 } }),
    ...['tree', 'means'].map((model) => ({
      id: `${model}-score`,
      op: 'Evaluate',
      inputs: { table: 'data', model },
    })),
  ])
  const expectCounts = (marks, counts) =>
    expect(counts.map((_, mark) => marks.filter((own) => own === mark).length)).toEqual(counts)
  const histogram = await pictureOf('histogram')
  expectCounts(histogram.markOfRow, histogram.totals)
  for (const id of ['bars', 'boxes']) {
    const picture = await pictureOf(id)
    expectCounts(
      picture.markOfRow,
      picture[id].map(({ rows }) => rows),
    )
  }
  for (const id of ['tree-score', 'means-score']) {
    const { cellOfRow, confusion } = await pictureOf(id)
    expectCounts(cellOfRow, confusion.counts.flat())
  }
})

test('points download with their coordinates and labels, and categories without the spread they are drawn with', async () => {
  const { explorer, pictureOf, tableOf } = await open([
    sampleCell('penguins'),
    on('data', 'pca', 'PCA', { params: { nComponents: 2 } }),
    on('data', 'near', 'KNeighborsClassifier', { features: ['island', 'body_mass_g'] }),
  ])
  await explorer.select(
    'data',
    maskOf(344, (row) => row === 1),
  )
  const { component1, component2, species, island } = plain(tableOf('pca'))
  expect(
    await csvOf(explorer.pointsCsv('pca', (await pictureOf('pca', { colour: 'island' })).cloud, true)),
  ).toEqual({
    row: species.map((_, row) => row + 1),
    component1,
    component2,
    island,
    species,
    selected: species.map((_, row) => Number(row === 1)),
  })
  expect((await csvOf(explorer.pointsCsv('near', (await pictureOf('near')).cloud, false))).island).toEqual(
    island,
  )
})
