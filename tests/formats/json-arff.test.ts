import { describe, expect, test } from 'vitest'
import { readTable, readTableWithReport } from '../../src/formats/read-table.ts'
import { contents, refusal, warningCodes, withRemedy } from './support.ts'

const CLEAN = 'x,kind\n1.5,a b\n,c\n0,a b\n'
const RECORDS = [{ x: 1.5, kind: 'a b' }, { kind: 'c' }, { kind: 'a b', x: 0 }]
const COLUMNS = { x: [1.5, null, 0], kind: ['a b', 'c', 'a b'] }
const LISTS = COLUMNS.x.map((x, row) => [x, COLUMNS.kind[row]])
const json = JSON.stringify
const HEAD =
  "% A note\n@RELATION 'a name'\n\n@ATTRIBUTE x\tREAL\n@attribute 'kind' { 'a b', c } % two\n@DATA\n"

test.each([
  ['records', json(RECORDS, null, 2)],
  ['JSON Lines', `${RECORDS.map((record) => json(record)).join('\r\n')}\n\n`],
  ['lines of lists', [['x', 'kind'], ...LISTS].map((row) => json(row)).join('\n')],
  ['UTF-16', Buffer.from(`\ufeff${json(RECORDS)}`, 'utf16le')],
  ['columns', json(COLUMNS)],
  ['columns beside a note', json({ ...COLUMNS, version: 2 }), 'skipped-notes'],
  ['lists under a header', json([['x', 'kind'], ...LISTS])],
  ['columns and rows', json({ columns: [{ name: 'x' }, { name: 'kind' }], rows: LISTS })],
  ['wrapped records', json({ ok: true, tags: ['t'], result: { count: 3, items: RECORDS } })],
  ['wrapped columns', json({ latitude: 1, units: { x: 'm' }, hourly: COLUMNS })],
  ['records beside a smaller table', json({ links: [{ to: 1 }], data: RECORDS }), 'other-sheets'],
  ['records after notes on the page', json([{ page: 1 }, RECORDS])],
  [
    'records beside their targets',
    json({ data: RECORDS, target: [0, 1, 0], names: ['no', 'yes'] }),
    'other-sheets',
  ],
  ['records saved as a string', json(json(RECORDS))],
  ["Python's NaN", json(COLUMNS).replace('null', 'NaN')],
  [
    'a fence, a comment and a last comma',
    `\`\`\`json\n// rows\n${json(RECORDS).replace(/]$/, ',]')}\n\`\`\`\n`,
  ],
  ['dense ARFF', `${HEAD}1.5,'a b'\n% between\n?, c\r\n0,"a b" % last\n`],
  ['ARFF with blanks', `${HEAD}1.5 'a b'\n?\tc\n0,a b`],
  ['sparse ARFF', `${HEAD}{0 1.5}\n{0 ?, 1 c}\n{}\n`],
])('%s gives the clean table', async (_, source, ...warnings) => {
  const table = await readTable(source, { name: 'misnamed.csv' })
  expect(table.data).toEqual((await readTable(CLEAN)).data)
  expect(warningCodes(table)).toEqual(warnings)
})

test.each([
  ['a series', '{"1704067200000":1.5,"1704153600000":2}'],
  ['columns', '{"value":{"1704067200000":1.5,"1704153600000":2}}'],
  ['split', '{"columns":["value"],"index":[1704067200000,1704153600000],"data":[[1.5],[2]]}'],
])("pandas' index of dates is read from %s", async (_, source) => {
  expect(contents(await readTable(source))).toEqual({
    column1: ['2024-01-01', '2024-01-02'],
    value: [1.5, 2],
  })
})

test.each([
  ['[{"a":1},\n{"a":2}\n{"a":3}]', /"{" in place of a comma on line 3/],
  ['{"a":1}\n{"a":2\n{"a":3}\n', /on line 3/],
  ['[{"a":1},\n{"a":nope}]', /"nope" in place of a value on line 2/],
  ['[{"a":1},\n{"a":}]', /in place of a value on line 2/],
  ['[{"a":"x},\n{"a":"y"}]', /never closed on line 1/],
  ['[{"a":"\\q"}]', /backslash.*line 1/],
  ['[{"a":1},\n{"a":2', /cut off.*line 2/],
  ['[[1,2],\n[3]]', /1 cell instead of 2 on line 2/],
  ['{"a":[1,2],\n"b":[3]}', /1 value instead of 2 for "b" on line 2/],
  ['[]', /is empty/],
  ['{}', /is empty/],
  [`${HEAD}1,c\n2\n`, /1 value instead of 2 on line 8/],
  [`${HEAD}1,'c\n`, /never closed on line 7/],
  [`${HEAD}{0 1, 2 c}\n`, /no attribute "2".*line 7/],
  [`${HEAD}{0 1, 1`, /never closed on line 7/],
  ['@relation r\n@attribute bag relational\n', /"relational" on line 2/],
  ['@relation r\n@attribute a real\n', /cut off/],
])('%j is refused', async (source, message) => {
  await expect(readTable(source)).rejects.toMatchObject(refusal('unreadable-file', message))
})

describe('JSON', () => {
  test('nested objects become columns, lists stay text, and no key is special', async () => {
    const table = await readTable(
      '[{"9":1,"__proto__":{"b":{"c":2}},"1":[1,{"k":"v"}],"n":12345678901234567890}]',
    )
    expect(table.columns.map(({ name }) => name)).toEqual(['9', '__proto__.b.c', '1', 'n'])
    expect(contents(table)).toMatchObject({ 1: ['[1,{"k":"v"}]'], n: ['12345678901234567890'] })
  })

  test('64 levels are read, and 65 are refused', async () => {
    const nested = (depth) => `[\n${'{"a":'.repeat(depth - 1)}1${'}'.repeat(depth - 1)}]`
    expect((await readTable(nested(64))).rowCount).toBe(1)
    await expect(readTable(nested(65))).rejects.toMatchObject(refusal('limit-exceeded', /64 deep on line 2/))
  })

  test('records whose keys never repeat are refused', async () => {
    const source = json(Array.from({ length: 30_000 }, (_, row) => ({ [`k${row}`]: 1 })))
    await expect(readTable(source)).rejects.toMatchObject({ code: 'limit-exceeded' })
  })

  test('a key that is seldom there keeps its rows', async () => {
    const rare = Array.from({ length: 500 }, (_, row) => (row % 200 === 99 || row > 480 ? row : null))
    const source = json(rare.map((value) => ({ always: 1, rare: value ?? undefined })))
    expect(contents(await readTable(source)).rare).toEqual(rare)
  })

  test('an object of objects that fits both ways offers the other', async () => {
    const source = json({ a: { p: 1, q: 2 }, b: { p: 3, q: 4 } })
    const table = await readTable(source)
    expect(contents(table)).toEqual({ column1: ['p', 'q'], a: [1, 2], b: [3, 4] })
    expect(contents(await withRemedy(source, table))).toEqual({ column1: ['a', 'b'], p: [1, 3], q: [2, 4] })
  })

  test.each(['[id],[name]\n1,a\n', '[1] first,second\n1,a\n', '{x},y\n1,a\n'])(
    '%j is not taken for it',
    async (source) => {
      expect((await readTableWithReport(source)).report.format).toBe('delimited')
    },
  )
})

test("ARFF's declared types hold, and weights are kept apart", async () => {
  const table = await readTable(
    '@relation r\n@attribute class {0,1,NA}\n@attribute seen date "dd/MM/yyyy"\n@attribute note string\n@data\n' +
      "1,03/04/2024,'it\\'s 5%'\nNA,?,'a,b', {2.5}\n",
  )
  expect(contents(table)).toEqual({
    class: ['1', 'NA'],
    seen: ['2024-04-03', null],
    note: ["it's 5%", 'a,b'],
    'instance weight': [1, 2.5],
  })
  expect(table.column('instance weight').role).toBe('meta')
})
