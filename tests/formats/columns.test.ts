import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { readTable, readTableWithReport } from '../../src/formats/read-table.ts'
import { contents, readColumn, warningCodes, withRemedy } from './support.ts'

const repeat = (cell, count) => Array.from({ length: count }, () => cell)
const sample = (name) => readTable(readFileSync(new URL(`../../public/samples/${name}`, import.meta.url)))

test.each([
  ['ambiguous-number', ['1,234', '567'], [1234, 567], [1.234, 567]],
  [
    'ambiguous-date',
    ['03/04/2024', '01/02/2024'],
    ['2024-03-04', '2024-01-02'],
    ['2024-04-03', '2024-02-01'],
  ],
  ['ambiguous-date', ['03.04.2024'], ['2024-04-03'], ['2024-03-04']],
  ['kept-as-codes', ['00501', '90210'], ['00501', '90210'], [501, 90210]],
  ['kept-as-codes', ['9007199254740993', '1'], ['9007199254740993', '1'], [2 ** 53, 1]],
  ['na-kept', ['NA', 'DE', 'ZA'], ['NA', 'DE', 'ZA'], [null, 'DE', 'ZA']],
  [
    'look-alike-labels',
    ['Male', 'male', 'male ', 'male'],
    ['Male', 'male', 'male ', 'male'],
    repeat('male', 4),
  ],
  ['stray-values', ['1.0', 'oops', '3', '4'], [1, null, 3, 4], ['1.0', 'oops', '3', '4']],
  ['mixed-column', ['1', '2', '3+'], ['1', '2', '3+'], [1, 2, null]],
  ['mixed-column', ['$1', '$2', '€3'], ['$1', '$2', '€3'], [1, 2, null]],
  ['mixed-column', ['13/01/2024', '01/14/2024'], ['13/01/2024', '01/14/2024'], [null, '2024-01-14']],
  ['number-unit', ['5%', '10%'], [0.05, 0.1], ['5%', '10%']],
])('%s: %j has a second reading', async (code, cells, first, second) => {
  const { text, table, values, codes } = await readColumn(cells)
  expect([codes, values]).toEqual([[code], first])
  const other = await withRemedy(text, table)
  expect(contents(other).x).toEqual(second)
  expect(warningCodes(other)).not.toContain(code)
})

test.each([
  [
    ['None', 'Brick', 'NA', '?'],
    ['None', 'Brick', null, null],
  ],
  [
    ['None', 'None'],
    ['None', 'None'],
  ],
  [
    ['Na', 'K', '-'],
    ['Na', 'K', '-'],
  ],
  [
    ['True', 'None', 'FALSE'],
    ['true', null, 'false'],
  ],
  [
    ['inf', '-Infinity', '1e999', '-0'],
    [Infinity, -Infinity, Infinity, -0],
  ],
  [
    ['01.5', '02', '.5', '5.'],
    [1.5, 2, 0.5, 5],
  ],
  [
    ['9007199254740991', '1.234'],
    [2 ** 53 - 1, 1.234],
  ],
  [
    ['1.2.10', '1.3.11'],
    ['1.2.10', '1.3.11'],
  ],
  [
    ['0x1F', '1_000', '10²', '1-2'],
    ['0x1F', '1_000', '10²', '1-2'],
  ],
  [
    ['2023-02-29', '2024-13-01'],
    ['2023-02-29', '2024-13-01'],
  ],
  [
    ['1949-01', 'Feb 1949'],
    ['1949-01-01', '1949-02-01'],
  ],
  [
    ['', 'NA'],
    [null, null],
  ],
])('%j is read as %j', async (cells, expected) => {
  expect(await readColumn(cells)).toMatchObject({ values: expected, codes: [] })
})

describe('the last row of a long column decides', () => {
  test.each([
    ['1,234', '2,5', 1.234],
    ['1,234', '2.5', 1234],
    ['1.234', '1.234.567', 1234],
    ['03/04/2024', '25/04/2024', '2024-04-03'],
    ['03/04/2024', '04/25/2024', '2024-03-04'],
    ['12', '007', '12'],
  ])('%s before %s', async (usual, last, expected) => {
    const { values, codes } = await readColumn([...repeat(usual, 3000), last])
    expect(values[0]).toBe(expected)
    expect(codes.join()).not.toMatch(/ambiguous|stray/)
  })

  test('numbers that turn out to be labels keep their spelling', async () => {
    const cells = [...repeat('1.50', 500), ...repeat('word', 500)]
    expect((await readColumn(cells)).values).toEqual(cells)
  })
})

test('1.234 between semicolons is warned about, and follows the other columns', async () => {
  const [alone, beside] = [await readTable('a;b\n1.234;x\n'), await readTable('a;b\n1.234;2,5\n')]
  expect([contents(alone).a, contents(beside).a]).toEqual([[1.234], [1234]])
  expect([...warningCodes(alone), ...warningCodes(beside)]).toEqual(repeat('ambiguous-number', 2))
})

test('stray words are reported by row', async () => {
  const { table } = await readColumn(repeat('1', 200).with(9, 'ten').with(149, 'ca. 3'))
  expect(table.warnings[0].message).toMatch(/"x" has 2 cells.*"ten" in row 10 and "ca. 3" in row 150/)
})

test.each(['orderDate', 'joined', 'paid_at'])(
  'day numbers under the name %s are offered as dates',
  async (name) => {
    const text = `${name},n\n45322,1\n20240201,2\n`
    expect(contents(await withRemedy(text, await readTable(text)))[name]).toEqual([
      '2024-01-31',
      '2024-02-01',
    ])
  },
)

test.each([
  [['-999', '-999.0', '5'], { missing: ['-999'] }, [null, null, 5]],
  [['NA', 'b', ''], { missing: [] }, ['NA', 'b', null]],
  [['1.234', '5'], { decimal: ',' }, [1234, 5]],
  [['24/03/14'], { dateOrder: 'ymd' }, ['2024-03-14']],
  [['03/04/2024'], { dateOrder: 'mdy', columns: { x: { dateOrder: 'dmy' } } }, ['2024-04-03']],
  [['1.0', 'TRUE'], { columns: { x: { type: 'text' } } }, ['1.0', 'TRUE']],
  [['a', 'A'], { columns: { x: { mergeLabels: false } } }, ['a', 'A']],
])('%j obeys %j', async (cells, options, expected) => {
  expect(await readColumn(cells, options)).toMatchObject({ values: expected, codes: [] })
})

test('a remedy keeps the choices already made', async () => {
  const { table } = await readColumn(['a', 'A'], {
    columns: { x: { role: 'target' }, other: { type: 'text' } },
  })
  expect(table.column('x').role).toBe('target')
  expect(table.warnings[0].remedy.params).toEqual({
    columns: { x: { role: 'target', mergeLabels: true }, other: { type: 'text' } },
  })
})

test('the report lists every guess', async () => {
  const { report } = await readTableWithReport('Title\nid;when;n\n1;31.01.2024;2,5\n2;01.02.2024;n/a\n')
  expect(report).toEqual({
    format: 'delimited',
    gzipped: false,
    applicable: expect.arrayContaining(['encoding', 'separator', 'headerRow', 'decimal', 'columns']),
    choices: {
      encoding: 'utf-8',
      separator: ';',
      headerRow: 2,
      skipLines: [],
      shortRows: 'refuse',
      decimal: ',',
      dateOrder: 'dmy',
      missing: ['n/a'],
      columns: {
        id: { type: 'number', role: 'meta', decimal: ',', missing: [] },
        when: { type: 'date', role: 'feature', dateOrder: 'dmy', missing: [] },
        n: { type: 'number', role: 'feature', decimal: ',', missing: ['n/a'] },
      },
    },
  })
})

test('thousands of levels are sorted, and each row keeps its own', async () => {
  const cells = Array.from({ length: 30_000 }, (_, row) => `k${(row * 7919) % 10_000}`)
  const { table, values } = await readColumn(cells)
  expect(values).toEqual(cells)
  expect(table.column('x').levels).toEqual([...new Set(cells)].toSorted())
})

test.each([
  ['PassengerId', (row) => 7 * row, 'meta'],
  ['user_id', (row) => `u${row}`, 'meta'],
  ['', (row) => row, 'meta'],
  ['n', (row) => row + 1, 'meta'],
  ['who', (row) => `Person ${row}`, 'meta'],
  ['store_id', (row) => row % 3, 'feature'],
  ['paid', (row) => 7 * row, 'feature'],
  ['year', (row) => 1990 + row, 'feature'],
  ['index', (row) => row + 0.5, 'feature'],
  ['body', (row) => `this is sentence number ${row} of many more`, 'feature'],
])('a first column %j like %s is %s', async (name, cell, role) => {
  const rows = Array.from({ length: 60 }, (_, row) => `${cell(row)},1,2,3\n`)
  expect((await readTable(`${name},a,b,c\n${rows.join('')}`)).columns[0].role).toBe(role)
})

// Shapes and counts are pandas'.
test.each([
  ['iris.csv', 150, 5],
  ['penguins.csv', 344, 8],
  ['ames.csv', 2930, 74],
  ['co2.csv', 2284, 2],
  ['karate.csv', 78, 3],
  ['food-reviews.csv', 5000, 2],
  ['mnist-10k.csv.gz', 10_000, 785],
])('the sample %s is all features, with no warning', async (name, rows, columns) => {
  const table = await sample(name)
  expect([table.rowCount, table.columns.length, table.warnings]).toEqual([rows, columns, []])
  expect(table.columns.filter(({ role }) => role !== 'feature')).toEqual([])
})

test('the Titanic sample has ? for missing and names as identifiers', async () => {
  const table = await sample('titanic.csv')
  expect(contents(table).age.filter((age) => age === null)).toHaveLength(263)
  expect(table.column('name').role).toBe('meta')
  expect(table.warnings).toEqual([])
})

test('long columns of unique ids and timestamps keep every cell', async () => {
  const times = Array.from({ length: 20_000 }, (_, row) => 1.7e12 + (row % 15_000) * 86_399_001)
  const ids = times.map((_, row) => (row % 7000 ? `u${row}` : `é "${row}"`))
  const lines = times.map(
    (time, row) => `"${ids[row].replaceAll('"', '""')}", ${new Date(time).toISOString()}\n`,
  )
  const table = await readTable(`id,at\n${lines.join('')}`)
  expect(contents(table).id).toEqual(ids)
  expect([...table.values('at')]).toEqual(times)
})
