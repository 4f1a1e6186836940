import { expect, test } from 'vitest'
import { readTable } from '../../src/formats/read-table.ts'
import { contents, warningCodes, withRemedy } from './support.ts'

test.each([
  ['a;b\n28,7;3,1', { a: [28.7], b: [3.1] }],
  ['a,b', { a: [], b: [] }],
  ['Weight, kg;Height, cm\n1,5;2,5\n3,5;4,5\n', { 'Weight, kg': [1.5, 3.5], 'Height, cm': [2.5, 4.5] }],
  ['price\n1,5\n2,75\n', { price: [1.5, 2.75] }],
  ['unit price\n1,5\n2,75\n', { 'unit price': [1.5, 2.75] }],
  ['full name\nAda Lovelace\nAlan Turing\n', { 'full name': ['Ada Lovelace', 'Alan Turing'] }],
  ['street\n12 Main St\n9 High St\n', { street: ['12 Main St', '9 High St'] }],
  ['when\n31 Jan 2024\n1 Feb 2024\n', { when: ['2024-01-31', '2024-02-01'] }],
  ['start time\n2024-01-31 00:00\n2024-02-01 00:00\n', { 'start time': ['2024-01-31', '2024-02-01'] }],
  ['text\nwell, yes\nno\nperhaps so\n', { text: ['well, yes', 'no', 'perhaps so'] }],
  ['x\n1\n""\n3\n', { x: [1, null, 3] }],
  ['film,genres\nUp,a|b|c\nHer,d|e|f\n', { film: ['Up', 'Her'], genres: ['a|b|c', 'd|e|f'] }],
  ['a\tb\n1,2,3\tx\n4,5,6\ty\n', { a: ['1,2,3', '4,5,6'], b: ['x', 'y'] }],
  ['x y\n1 2\n3\t4\n', { x: [1, 3], y: [2, 4] }],
  ['# x y\n1 2\n3 4\n', { x: [1, 3], y: [2, 4] }],
  ['#,kind\n1,a\n2,b\n', { '#': [1, 2], kind: ['a', 'b'] }],
  ['% done,# of rooms\n1,5\n2,6\n', { '% done': [1, 2], '# of rooms': [5, 6] }],
  ['colour,word\n#f00,red\n#0f0,green\n', { colour: ['#f00', '#0f0'], word: ['red', 'green'] }],
  ['tag\n#one\n#two\n', { tag: ['#one', '#two'] }],
  [',a\n0,5\n1,6\n', { column1: [0, 1], a: [5, 6] }],
  ['land,2019,2020\nPeru,5,6\nChad,7,8\n', { land: ['Peru', 'Chad'], 2019: [5, 7], 2020: [6, 8] }],
  ['0,1\n0.5,1.5\n2.5,3.5\n', { 0: [0.5, 2.5], 1: [1.5, 3.5] }],
  ['a,b,c\n1,,\n2,,\n3,4,5\n', { a: [1, 2, 3], b: [null, null, 4], c: [null, null, 5] }],
  [
    'a,b\n5" nail,"Hi" she said\n"say "no" now, ok",x\n',
    { a: ['5" nail', 'say "no" now, ok'], b: ['"Hi" she said', 'x'] },
  ],
  ['a\tb\n"open\t1\nsay "x" ok\t2\n', { a: ['"open', 'say "x" ok'], b: [1, 2] }],
  ['[a],[b]\n1,2\n', { '[a]': [1], '[b]': [2] }],
  ['PAR1,PK\n1,2\n', { PAR1: [1], PK: [2] }],
])('%j is read without a warning', async (text, expected) => {
  const table = await readTable(text)
  expect(contents(table)).toEqual(expected)
  expect(table.warnings).toEqual([])
})

test.each([
  ['1,2\n3,4\n', [1, 3], [2, 4]],
  ['0,1\n0,2\n', [0, 0], [1, 2]],
  ['28,7;3,1\n1,5;2,5\n', [28.7, 1.5], [3.1, 2.5]],
  ['5.1,setosa\n4.9,virginica\n', [5.1, 4.9], ['setosa', 'virginica']],
  ['p,x\ne,x\np,b\n', ['p', 'e', 'p'], ['x', 'x', 'b']],
  ['  1.5   2\n -3    4\n', [1.5, -3], [2, 4]],
])('%j has no header, and the first row can be made one', async (text, column1, column2) => {
  const table = await readTable(text)
  expect(contents(table)).toEqual({ column1, column2 })
  expect(warningCodes(table)).toEqual(['no-header'])
  expect((await withRemedy(text, table)).rowCount).toBe(column1.length - 1)
})

test("R's row names become a first column", async () => {
  const table = await readTable('"a" "b"\n"r1" 1 2\n"r2" 3 4\n')
  expect(contents(table)).toEqual({ column1: ['r1', 'r2'], a: [1, 3], b: [2, 4] })
  expect([table.columns[0].role, ...warningCodes(table)]).toEqual(['meta', 'row-names'])
})

test.each([
  [',x,x,y\n,min,max,min\nk,,,\n', ['k', 'x.min', 'x.max', 'y.min']],
  [',x,x,x\nyear,2022,2023,2024\nk,,,\n', ['k', 'x.2022', 'x.2023', 'x.2024']],
  ['k,x,,y\n,min,max,min\n', ['k', 'x.min', 'x.max', 'y.min']],
  ['Report\n\n,x,x,y\nk,2023,2024,2023\n', ['k', 'x.2023', 'x.2024', 'y.2023']],
])('the header %j gives joined names', async (header, names) => {
  const body = 'a,1,2,3\nb,4,5,6\n'
  const table = await readTable(header + body)
  expect(table.data).toEqual((await readTable(`${names.join()}\n${body}`)).data)
  const { code, remedy } = table.warnings.at(-1)
  expect(code).toBe('stacked-header')
  expect((await readTable(header + body, remedy.params)).rowCount).toBeGreaterThan(2)
})

test.each([
  ['a,a,b,b\n1,2,1,2\n3,4,5,6\n7,8,9,0\n', 3],
  ['a,a,b,b\n2020,2021,2020,2021\n2019,2020,2018,2019\n2001,2002,2003,2004\n', 3],
  ['a,a,b,b\nu,v,u,v\nw,x,y,z\nv,u,v,u\n', 3],
  [',Title,\nname,x,y\nNorth,,\na,1,2\nb,3,4\n', 3],
])('%j has a header of one row', async (text, rowCount) => {
  const table = await readTable(text)
  expect(warningCodes(table)).not.toContain('stacked-header')
  expect(table.rowCount).toBe(rowCount)
})

test('export details are found above a table of the same width', async () => {
  const table = await readTable('Report,Sales\nRows,2\n\nx,y\n1,2\n3,4\n')
  expect(contents(table)).toEqual({ x: [1, 3], y: [2, 4] })
  expect(table.warnings[0].message).toMatch(/starts on line 4.*2 lines.*Report,Sales/)
})

test('a byte-order mark is dropped, repeated names are renamed, and a final newline adds no row', async () => {
  const table = await readTable('\ufeffa,a,a\n1,2,3\n')
  expect(contents(table)).toEqual({ a: [1], a_2: [2], a_3: [3] })
  expect(warningCodes(table)).toEqual(['renamed-columns'])
})

test('a made-up name never displaces a real one', async () => {
  const { columns } = await readTable('a,a,a_2,,column4\n1,2,3,4,5\n')
  expect(columns.map(({ name }) => name)).toEqual(['a', 'a_3', 'a_2', 'column4_2', 'column4'])
})

test('hostile names and cells stay text', async () => {
  const names = ['__proto__', 'constructor', '<img onerror=alert(1)>', '=1+1']
  const text = `${names.join(',')}\na,1,2,=2+2\nA,3,4,__proto__\n`
  const table = await readTable(text)
  expect(table.columns.map(({ name }) => name)).toEqual(names)
  expect([...table.values('=1+1')]).toEqual(['=2+2', '__proto__'])
  expect([...(await withRemedy(text, table)).values('__proto__')]).toEqual(['a', 'a'])
})

test('a row of totals is kept, and its remedy leaves it out', async () => {
  const text = 'item,n\na,1\nb,2\nTotal,3\n'
  const table = await readTable(text)
  expect([table.rowCount, ...warningCodes(table)]).toEqual([3, 'total-row'])
  const without = await withRemedy(text, table)
  expect([contents(without), without.warnings]).toEqual([{ item: ['a', 'b'], n: [1, 2] }, []])
})

test('rows that are left out are listed by line', async () => {
  const { warnings } = await readTable('a,b\r\n"x\r\ny",1\r\n\r\nz,2\r\n,\r\nw,3\r\n\r\n')
  expect(warnings.map(({ message }) => message)).toEqual(['Empty rows were left out: lines 4 and 6.'])
})

test.each([
  ['a;b\n1;2\n', { separator: '' }, { 'a;b': ['1;2'] }],
  ['a:b\n1:2\n', { separator: ':' }, { a: [1], b: [2] }],
  ['a,b\nc,d\n', { headerRow: 0 }, { column1: ['a', 'c'], column2: ['b', 'd'] }],
  ['a,b\nc;d\ne;f\n', { headerRow: 2 }, { c: ['e'], d: ['f'] }],
  ['a,b\n1,2\n3\n4,5\n', { skipLines: [3] }, { a: [1, 4], b: [2, 5] }],
  ['a,b\n1,2\n3\n4,5\n', { shortRows: 'fill' }, { a: [1, 3, 4], b: [2, null, 5] }],
  [Uint8Array.of(0x61, 0x0a, 0xe1), { encoding: 'koi8-r' }, { a: ['А'] }],
])('%j obeys %j', async (source, options, expected) => {
  expect(contents(await readTable(source, options))).toEqual(expected)
})
