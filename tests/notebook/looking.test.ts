import { describe, expect, test } from 'vitest'
import { tableFrom } from '../../src/index.ts'
import { expectClose } from '../support/close.ts'
import { fixture, sample } from '../support/data.ts'
import { shape } from '../support/shaping.ts'

const expected = fixture('looking')
const numbersIn = (text) => text.split(' ').map(Number)
const columns = Object.fromEntries(
  Object.entries(expected.awkward).map(([name, text]) => [name, numbersIn(text)]),
)
const awkward = tableFrom(columns)
const penguins = await sample('penguins', 'species')
const tableWith = (name) => (awkward.has(name) ? awkward : penguins)
const summaryOf = async (op, table, params = {}) => (await shape(op, table, params)).summary

function expectFigures(actual, wanted) {
  for (const [key, value] of Object.entries(wanted)) {
    if (typeof value === 'string') expect(actual[key]).toBe(value)
    else expectClose(actual[key], value, 1e-8)
  }
}

describe('Describe', () => {
  test.each(Object.keys(expected.profiles))('agrees with pandas on %s', async (column) => {
    const profiles = (await summaryOf('Describe', tableWith(column))).columns
    expectFigures(
      profiles.find(({ name }) => name === column),
      expected.profiles[column],
    )
  })

  test('finds the quartiles of a long column with gaps', async () => {
    // 7,919 is prime, so these are the numbers from 0 to 40,000, shuffled.
    const x = Array.from({ length: 40_010 }, (_, row) => (row > 40_000 ? NaN : (row * 7919) % 40_001))
    const [profile] = (await summaryOf('Describe', tableFrom({ x }))).columns
    expect(profile).toMatchObject({ missing: 9, distinct: 40_001, q1: 10_000, median: 20_000, q3: 30_000 })
  })

  test('names empty, constant and infinite columns', async () => {
    const { headline, codes } = await shape(
      'Describe',
      tableFrom({ a: [NaN, NaN], b: [3, 3], c: [1, Infinity] }),
    )
    expect(headline).toMatch(/1 with missing values.*1 constant · 1 empty/)
    expect(codes).toEqual(['infinite-values'])
  })
})

describe('Histogram', () => {
  test.each(Object.keys(expected.histograms))(
    "has NumPy's edges, bit for bit, and its counts on %s",
    async (column) => {
      for (const [rule, { edges, counts }] of Object.entries(expected.histograms[column])) {
        const found = await summaryOf('Histogram', tableWith(column), {
          column,
          ...(rule === '7' ? { bins: 7 } : { rule }),
        })
        expect([rule, found.edges, found.counts]).toEqual([rule, numbersIn(edges), counts])
      }
    },
  )

  test('divides the bins among groups, and says what it leaves out', async () => {
    const { summary, detail } = await shape('Histogram', penguins, { by: 'species' })
    expect(summary.groups.map(({ counts }) => counts.reduce((sum, count) => sum + count))).toEqual([
      151, 68, 123,
    ])
    expect(detail.caption).toContain('Leaves out 2 rows')
  })

  test('caps the bins that a far value would call for, and offers a remedy', async () => {
    const { summary, warnings } = await shape('Histogram', tableFrom({ x: [...columns.skewed, 1e15] }), {
      rule: 'fd',
    })
    expect(summary.counts).toHaveLength(1000)
    expect(warnings[0].remedy.params).toEqual({ rule: 'sturges' })
  })
})

test('box plots agree with pandas', async () => {
  const { summary, headline } = await shape('BoxPlot', penguins, { column: 'body_mass_g', by: 'species' })
  expect(summary.boxes.map(({ label }) => label)).toEqual(Object.keys(expected.boxes))
  for (const box of summary.boxes) expectFigures(box, expected.boxes[box.label])
  expect(headline).toContain('highest for Gentoo (5000)')
})

describe('BarChart', () => {
  test('counts, the most common first', async () => {
    const { bars } = await summaryOf('BarChart', penguins, { column: 'island' })
    expect(bars.map(({ label, value }) => [label, value])).toEqual(expected.islands)
  })

  test.each(Object.keys(expected.bars))("takes each group's %s", async (aggregate) => {
    const { bars } = await summaryOf('BarChart', penguins, { value: 'body_mass_g', aggregate })
    expectFigures(
      Object.fromEntries(bars.map(({ label, value }) => [label, value])),
      expected.bars[aggregate],
    )
  })

  test('accounts for every row among many classes', async () => {
    const name = Array.from({ length: 100 }, (_, row) => (row < 5 ? null : `name ${row}`))
    const { bars } = await summaryOf('BarChart', tableFrom({ name }))
    expect(bars.slice(30).map(({ label, rows }) => [label, rows])).toEqual([
      ['(65 others)', 65],
      ['(missing)', 5],
    ])
  })
})

test.each(['pearson', 'spearman'])(
  '%s correlations agree with pandas, pair by pair around gaps',
  async (method) => {
    const gaps = (name, every) => columns[name].map((value, row) => (row % every === 0 ? NaN : value))
    const holed = tableFrom({ ...columns, skewed: gaps('skewed', 7), dice: gaps('dice', 5) })
    const varying = Object.keys(columns).slice(0, -1)
    expectClose(
      (await summaryOf('Correlation', holed, { method, columns: varying })).matrix,
      expected['holed correlations'][method],
      1e-6,
    )
    expectClose(
      (await summaryOf('Correlation', penguins, { method })).matrix,
      expected['penguin correlations'][method],
      1e-10,
    )
    expect((await summaryOf('Correlation', awkward, { method })).matrix.at(-1)).toEqual(Array(5).fill(null))
  },
)

test('charts pass over constants and classes, and put the target up', async () => {
  const table = tableFrom({
    flat: columns.constant,
    dice: columns.dice,
    price: columns.skewed,
    size: columns['far out'],
  })
  expect((await summaryOf('Histogram', table)).column).toBe('price')
  expect((await summaryOf('BarChart', tableFrom({ price: columns.skewed, dice: columns.dice }))).column).toBe(
    'dice',
  )
  expect(await summaryOf('Scatter', table.withTarget('price'))).toMatchObject({
    x: 'size',
    y: 'price',
    points: 150,
  })
  expect((await summaryOf('ScatterMatrix', table)).columns).toEqual(['price', 'size', 'dice', 'flat'])
})

test.each([
  ['Histogram', { column: 'kind' }, /"kind" is a category column.*bar chart/],
  ['BoxPlot', { column: 'empty' }, /"empty" has no finite values/],
  ['Scatter', {}, /needs 2 columns with numbers or dates, and has 1/],
  ['Correlation', { columns: ['x'] }, /needs 2 columns/],
  ['BarChart', { column: 'knid' }, /knid/],
])('%s explains why it cannot draw %j', async (op, params, message) => {
  const table = tableFrom({
    x: [1, 2, 3, 4],
    empty: new Float64Array(4).fill(NaN),
    kind: ['a', 'a', 'b', 'b'],
  })
  await expect(shape(op, table, params)).rejects.toMatchObject({
    name: 'CoppiceError',
    message: expect.stringMatching(message),
  })
})
