import { describe, expect, test } from 'vitest'
import { aggregateFunctions, dateParts } from '../../src/core/shaping-terms.ts'
import { tableFrom } from '../../src/index.ts'
import { shapingSteps } from '../../src/notebook/steps/shaping/declarations.ts'
import { fixture, sample } from '../support/data.ts'
import { run, sampleCell } from '../support/notebooks.ts'
import { cells, rolesOf, shape } from '../support/shaping.ts'

const pandas = fixture('shaping')
const { day, ...undated } = pandas.sales
const sales = tableFrom({ ...undated, day: day.map((ms) => (ms === null ? null : new Date(ms))) })
const shops = tableFrom(pandas.shops)
const penguins = await sample('penguins', 'species')

function expectTable(table, expected) {
  const rounded = (values) =>
    values.map((value) => (typeof value === 'number' ? expect.closeTo(value, 7) : value))
  expect(table.columns.map(({ name }) => name)).toEqual(Object.keys(expected))
  for (const [name, values] of Object.entries(expected))
    expect(cells(table, name), name).toEqual(rounded(values))
}

describe('as pandas does', () => {
  test.each(Object.keys(pandas.groups))('groups by %s', async (keys) => {
    const expected = pandas.groups[keys]
    const functions = Object.keys(expected)
      .filter((name) => name.startsWith('price_'))
      .map((name) => name.slice(6))
    expect(functions).toHaveLength(aggregateFunctions.length)
    const aggregates = [
      { function: 'count' },
      ...functions.map((name) => ({ function: name, column: 'price' })),
    ]
    expectTable((await shape('GroupBy', sales, { keys: keys.split(','), aggregates })).table, expected)
  })

  test.each(Object.keys(pandas.joins))('makes the %s join', async (how) => {
    const keys = [
      { left: 'shop', right: 'name' },
      { left: 'size', right: 'floor' },
    ]
    const { table, codes } = await shape('Join', tableFrom(undated), { how, keys }, { other: shops })
    expectTable(table, pandas.joins[how])
    expect(codes).toEqual(expect.arrayContaining(['unmatched-keys', 'renamed-columns']))
  })

  test('concatenates', async () => {
    const { table, codes } = await shape('Concatenate', tableFrom(undated), {}, { other: shops })
    expectTable(table, pandas.concatenated)
    expect(codes).toEqual(['unshared-columns', 'unshared-columns'])
  })

  test('sorts', async () => {
    const by = [
      { column: 'shop', descending: true },
      { column: 'size' },
      { column: 'price', descending: true },
    ]
    expect(cells((await shape('Sort', sales, { by })).table, 'id')).toEqual(pandas.sorted)
  })

  test.each(['first', 'last', 'none'])('drops duplicates, keeping %s', async (keep) => {
    const { table, rest } = await shape('DropDuplicates', sales, { columns: ['shop', 'size'], keep })
    expect(cells(table, 'id')).toEqual(pandas.unique[keep === 'none' ? 'False' : keep])
    expect(table.rowCount + rest.rowCount).toBe(sales.rowCount)
  })

  test.each([
    ['width', { column: 'price', bins: 5 }],
    ['quantile', { column: 'price', bins: 5, method: 'quantile' }],
    ['right', { column: 'size', method: 'edges', edges: [1, 0] }],
    ['left', { column: 'size', method: 'edges', edges: [0, 1], closed: 'left' }],
  ])('bins: %s', async (name, params) => {
    const { table } = await shape('Bin', sales, { ...params, name: 'bin' })
    expect(Array.from(table.column('bin').codes, (code) => (code < 0 ? null : code))).toEqual(
      pandas.bins[name],
    )
  })

  test('takes dates apart', async () => {
    const { table } = await shape('DateParts', sales, { parts: dateParts.map(({ value }) => value) })
    for (const { value } of dateParts)
      expect(cells(table, `day_${value}`), value).toEqual(pandas.dateParts[value])
    expect(rolesOf(table)).toMatchObject({ day: 'meta', day_year: 'feature' })
  })

  test.each(Object.keys(pandas.formulas))('works out %s', async (expression) => {
    const { table } = await shape('Formula', sales, { name: 'y', expression })
    expectTable(table.withData([table.column('y')]), { y: pandas.formulas[expression] })
  })
})

describe.each(shapingSteps.map(({ declaration }) => declaration))('$op', ({ op, inputs, params }) => {
  test('starts without an error and keeps a target', async () => {
    const wires = Object.fromEntries(inputs.map(({ name }) => [name, 'data']))
    expect((await run([sampleCell('penguins'), { id: 'step', op, inputs: wires }])).step.status).toBe('done')
    const { table } = await shape(op, penguins, {}, { other: penguins })
    expect(table.column('species').role).toBe('target')
  })

  test('takes a table with no rows', async () => {
    const empty = sales.take([])
    expect((await shape(op, empty, {}, { other: empty })).table.rowCount).toBe(0)
  })

  for (const name of Object.keys(params).filter((key) => params[key].kind === 'list')) {
    test.each([[[null]], [[[]]], [[{ column: 7 }]], [[{ column: 'nowhere', left: 'nowhere' }]]])(
      `refuses ${name} = %j`,
      async (value) => {
        const given = { [name]: value, ...(name === 'edges' && { method: 'edges' }) }
        await expect(shape(op, sales, given, { other: sales })).rejects.toMatchObject({
          name: 'CoppiceError',
        })
      },
    )
  }
})

describe('Filter', () => {
  const table = tableFrom({
    n: [1, 2, 1500, null],
    s: ['Ash', 'oak', 'ash tree', null],
    d: ['2024-01-01T09:30Z', '2024-01-02', '2024-01-03T23:00Z', null].map((text) => text && new Date(text)),
  })
  const keptBy = async (params) => [
    ...((await shape('Filter', table, params)).table.lineage.rows ?? [0, 1, 2, 3]),
  ]

  test.each([
    ['n', '==', 2, [1]],
    ['n', '!=', '2', [0, 2]],
    ['n', '>=', '1,500', [2]],
    ['n', '<', 2, [0]],
    ['n', 'between', [1, 2], [0, 1]],
    ['n', 'between', ['2', ''], [1, 2]],
    ['n', 'oneOf', ['1', 1500], [0, 2]],
    ['n', 'missing', undefined, [3]],
    ['n', '>', '', [0, 1, 2, 3]],
    ['s', '==', 'Ash', [0]],
    ['s', 'noneOf', ['oak'], [0, 2]],
    ['s', 'contains', 'ASH', [0, 2]],
    ['s', 'lacks', 'ash', [1]],
    ['s', 'startsWith', 'o', [1]],
    ['s', 'endsWith', 'tree', [2]],
    ['s', 'present', undefined, [0, 1, 2]],
    ['d', '==', '2024-01-01', [0]],
    ['d', 'between', ['2024-01-02', '2024-01-03'], [1, 2]],
    ['d', '<', '2024-01-01 10:00', [0]],
  ])('%s %s %j', async (column, operator, value, rows) => {
    expect(await keptBy({ conditions: [{ column, operator, value }] })).toEqual(rows)
  })

  test('combines conditions with a formula, and says what missing values cost', async () => {
    const params = { conditions: [{ column: 's', operator: 'contains', value: 'ash' }], expression: 'n > 1' }
    expect(await keptBy({ ...params, match: 'any' })).toEqual([0, 1, 2])
    const { headline, rest, codes } = await shape('Filter', table, params)
    expect([headline, cells(rest, 'n'), codes]).toEqual([
      '1 of 4 rows kept',
      [1, 2, null],
      ['missing-in-filter'],
    ])
  })

  test.each([
    [{ column: 'n', operator: '>', value: '1,5' }, 'needs a number such as 1250.5; got "1,5"'],
    [{ column: 'd', operator: '>', value: '2024-02-30' }, 'needs a date'],
    [{ column: 'n', operator: 'contains', value: '1' }, 'does not suit the number column "n"'],
  ])('refuses %j', (condition, message) =>
    expect(keptBy({ conditions: [condition] })).rejects.toThrow(message),
  )
})

test('SelectColumns orders, renames and moves the target', async () => {
  const changes = [
    { column: 'sex', role: 'target' },
    { column: 'island', name: '__proto__', role: 'meta' },
  ]
  const { table } = await shape('SelectColumns', penguins, { columns: ['sex', 'island', 'species'], changes })
  expect(table.columns.map(({ name, role }) => `${name} ${role}`)).toEqual([
    'sex target',
    '__proto__ meta',
    'species feature',
  ])
  expect((await shape('SelectColumns', penguins, { mode: 'drop', columns: ['species'] })).codes).toEqual([
    'target-dropped',
  ])
  await expect(
    shape('SelectColumns', penguins, { changes: [{ column: 'sex', name: 'island' }] }),
  ).rejects.toThrow('Two columns are called "island"')
})

test('what is made from the target is never a feature', async () => {
  const priced = sales.withTarget('price')
  expect(rolesOf((await shape('Formula', priced, { expression: 'price * 2' })).table).formula).toBe('meta')
  expect(
    rolesOf((await shape('Formula', priced, { name: 'price', expression: 'price * 2' })).table).price,
  ).toBe('target')
  expect(rolesOf((await shape('Bin', priced, { column: 'price' })).table)).toMatchObject({
    price: 'meta',
    price_bin: 'target',
  })
  const aggregates = ['mean', 'max'].map((name) => ({ function: name, column: 'price' }))
  expect(rolesOf((await shape('GroupBy', priced, { aggregates })).table)).toMatchObject({
    price_mean: 'target',
    price_max: 'meta',
  })
})

test('bins keep their order, and ties merge them', async () => {
  const table = tableFrom({ x: [200, 5, 50] })
  const binned = await shape('Bin', table, { method: 'edges', edges: [9, 100] })
  expect(cells((await shape('GroupBy', binned.table)).table, 'x_bin')).toEqual(['≤ 9', '9 to 100', '> 100'])
  const named = await shape('Bin', table, { bins: 2, labels: ['low', 'high'] })
  expect(cells(named.table, 'x_bin')).toEqual(['high', 'low', 'low'])
  const tied = await shape('Bin', tableFrom({ x: [0, 0, 0, 0, 0, 0, 1] }), { method: 'quantile' })
  expect([tied.summary.counts, tied.codes]).toEqual([[6, 1], ['fewer-bins']])
})

test('types that differ are stacked and joined as text, and reported', async () => {
  const [numbers, other] = [
    tableFrom({ k: [1, 2], blank: [null, null] }),
    tableFrom({ k: ['2', 'x'], blank: [new Date(0), null] }),
  ]
  const stacked = await shape('Concatenate', numbers, { source: 'from' }, { other })
  expectTable(stacked.table, {
    from: ['first', 'first', 'second', 'second'],
    k: ['1', '2', '2', 'x'],
    blank: [null, null, 0, null],
  })
  expect([stacked.codes, stacked.table.column('blank').type]).toEqual([['mixed-types'], 'date'])
  const joined = await shape('Join', numbers, { how: 'inner', keys: [{ left: 'k' }] }, { other })
  expect([cells(joined.table, 'k'), joined.codes[0]]).toEqual([[2], 'mixed-types'])
})

test('a join warns of repeated keys, and is refused before it blows up', async () => {
  const params = { keys: [{ left: 'shop', right: 'name' }] }
  expect((await shape('Join', sales, params, { other: shops })).codes).toContain('duplicate-keys')
  const same = tableFrom({ k: new Float64Array(100_000) })
  await expect(shape('Join', same, {}, { other: same })).rejects.toThrow(
    'The keys repeat, so the joined table has 10,000,000,000 rows',
  )
})

test('a sample is seeded, stratified and fair', async () => {
  const rowsOf = async (params, seed) => [
    ...(await shape('SampleRows', penguins, params, { seed })).table.lineage.rows,
  ]
  expect(await rowsOf({}, 1)).toEqual(await rowsOf({ seed: 1 }, 2))
  expect(await rowsOf({}, 1)).not.toEqual(await rowsOf({}, 2))
  expect(new Set(await rowsOf({}, 1)).size).toBe(172)
  for (const replace of [false, true]) {
    const { table } = await shape('SampleRows', penguins, { share: 0.25, stratify: 'species', replace })
    expect(cells((await shape('GroupBy', table)).table, 'count')).toEqual([152 / 4, 68 / 4, 124 / 4])
    const five = tableFrom({ x: [0, 1, 2, 3, 4] })
    const times = [0, 0, 0, 0, 0]
    for (let seed = 0; seed < 1000; seed++) {
      for (const x of (
        await shape('SampleRows', five, { by: 'count', count: 2, replace }, { seed })
      ).table.values('x'))
        times[x]++
    }
    // Each is expected 400 times, with a deviation of at most 18.
    for (const count of times) expect(Math.abs(count - 400)).toBeLessThan(72)
  }
  expect((await shape('SampleRows', penguins, { by: 'count', count: 999 })).codes).toEqual([
    'sample-too-large',
  ])
  await expect(shape('SampleRows', penguins, { by: 'count', count: 1e8, replace: true })).rejects.toThrow(
    '100 million cells',
  )
})
