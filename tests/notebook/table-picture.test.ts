import { expect, test } from 'vitest'
import { numberFormat } from '../../src/notebook/pictures/cell-numbers.ts'
import { draw } from '../../src/notebook/pictures/draw.ts'
import { inlineCell, sampleCell, settled, watch } from '../support/notebooks.ts'

async function pictureOf(source, step?, view = {}) {
  const cells = step ? [source, { id: 'step', inputs: { table: 'data' }, ...step }] : [source]
  return (await draw((await settled(watch(cells))).runOf(cells.at(-1).id), 0, view)).picture
}
const penguins = sampleCell('penguins')

test.each([
  [
    [39.1, 18, -0.25],
    ['39.10', '18.00', '-0.25'],
  ],
  [
    [37.7749295, -122.4194155],
    ['37.7749295', '-122.4194155'],
  ],
  [
    [2007, 9007199254740991, 1e21, 1e-7, Infinity],
    ['2007', '9007199254740991', '1e+21', '1e-7', 'Infinity'],
  ],
  [
    [11_102 / 3, 130 / 3, 43.8125, 2 / 3, 1 / 3e7, 1e6 / 3],
    ['3701', '43.33', '43.81', '0.667', '3.33e-8', '333333'],
  ],
  [
    [37 + 1 / 3, 37.3 + 1 / 30 + 1 / 700],
    ['37.33333', '37.33476'],
  ],
  [
    [1.5, 2.5, 3.5, 4.5, 10 / 3],
    ['1.5', '2.5', '3.5', '4.5', '3.333'],
  ],
])('typed numbers are exact and worked-out ones short: %j', (values, texts) => {
  expect(values.map(numberFormat(values))).toEqual(texts)
})

test('rows sort either way, keep their numbers, and leave the missing last', async () => {
  const source = inlineCell('x,kind\n2,a\n,a\n-1,b\n10,b\n2,b')
  const order = async (descending) =>
    (await pictureOf(source, undefined, { sort: { column: 'x', descending } })).rows
      .map(({ name }) => name)
      .join()
  expect([await order(false), await order(true)]).toEqual(['3,1,5,4,2', '4,1,5,3,2'])
})

test('a window holds only what is asked for, under distributions of all the rows', async () => {
  const { rows, headings } = await pictureOf(penguins, undefined, { rows: [340, 10], columns: [0, 3] })
  expect([rows.length, rows.at(-1).name, rows[0].cells.length]).toEqual([10, '344', 3])
  expect(headings[0].distribution.counts).toEqual([152, 68, 124, 0])
  expect(headings[2].distribution).toMatchObject({ extent: '32.1 to 59.6', missing: '2 missing' })
})

test('a view that makes no sense gives the first rows, unsorted', async () => {
  const { rows, sort } = await pictureOf(penguins, undefined, {
    rows: ['x', 1e99],
    columns: 4,
    sort: { column: 'gone' },
  })
  expect([rows[0].name, sort]).toEqual(['1', undefined])
})

test('added and rewritten columns are new, and those of picked rows are not', async () => {
  const formula = (name) =>
    pictureOf(penguins, { op: 'Formula', params: { name, expression: 'body_mass_g / 7' } })
  const added = await formula('share')
  expect(added.news).toEqual([8, 8])
  expect(added.rows[0].cells[8]).toEqual({ text: '535.7', whole: String(3750 / 7) })
  expect((await formula('body_mass_g')).news).toEqual([5, 5])
  expect((await pictureOf(penguins, { op: 'SampleRows' })).news).toBeUndefined()
})

test('a summary keeps its keys in view, and its means short', async () => {
  const { news, rows } = await pictureOf(penguins, { op: 'GroupBy' })
  expect([news, ...rows[0].cells.slice(0, 3).map(({ text }) => text)]).toEqual([
    [1, 1],
    'Adelie',
    '152',
    '38.79',
  ])
})

test('a profile shows the figures of dates as dates', async () => {
  const { headings, rows } = await pictureOf(inlineCell('day,x\n2024-01-01,1\n2024-01-21,2\n2024-02-10,4'), {
    op: 'Describe',
  })
  const figures = Object.fromEntries(headings.map(({ name }, index) => [name, rows[0].cells[index].text]))
  expect(figures).toMatchObject({ count: '3', mean: '2024-01-21', deviation: '20 days', max: '2024-02-10' })
})
