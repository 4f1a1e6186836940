import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readTable, tableFrom, writeCsv } from '../../src/index.ts'
import { plain, sample } from '../support/data.ts'

const textOf = async (columns) => (await writeCsv(tableFrom(columns))).text()

async function expectRoundTrip(table) {
  expect(plain(await readTable(await writeCsv(table)))).toEqual(plain(table))
}

test.each(['=1+1', '+A1', '-A1', '-1+1', '@SUM(A1)', ' =1', '\t=1', '\r=1', '＝1'])(
  '%j stays text in a spreadsheet, as a heading too',
  async (text) => {
    const field = /\s/.test(text) ? `"'${text}"` : `'${text}`
    expect(await textOf({ [text]: [text] })).toBe(`${field}\n${field}\n`)
  },
)

test('negative numbers stay numbers, and missing values are empty', async () => {
  expect(await textOf({ x: [-1.5, NaN, -2e-9], bin: ['-3', 'a "b", c', null] })).toBe(
    'x,bin\n-1.5,-3\n,"a ""b"", c"\n-2e-9,\n',
  )
})

test('only text beyond ASCII gets a byte-order mark', async () => {
  const firstByte = async (city) =>
    new Uint8Array(await (await writeCsv(tableFrom({ city: [city] }))).arrayBuffer())[0]
  expect([await firstByte('Zürich'), await firstByte('Bern')]).toEqual([0xef, 'c'.charCodeAt(0)])
})

test.each(['penguins', 'titanic'])('%s reads back the same', async (name) =>
  expectRoundTrip(await sample(name)),
)

test.each([
  { x: [1, NaN, 3] },
  { x: [1.234, 5.678], y: [Infinity, -1e300] },
  { code: ['007', '010'], when: [new Date('2024-03-04'), new Date('1969-12-31T23:59:58.500Z')] },
  { note: ['one; two', 'three; four', '# five'] },
])('%j reads back the same', (columns) => expectRoundTrip(tableFrom(columns)))

test('any numbers, dates and texts read back the same', async () => {
  const letters = fc.constantFrom(...'ab ,;|"\'\n\t#=é語'.split(''))
  const row = fc.record({
    amount: fc.double().map((value) => value + 0),
    day: fc.date({ min: new Date('1800-01-01'), max: new Date('2200-01-01'), noInvalidDate: true }),
    words: fc.string({ unit: letters }).map((text) => `x${text}x`),
  })
  await fc.assert(
    fc.asyncProperty(fc.array(row, { minLength: 2, maxLength: 20 }), (rows) =>
      expectRoundTrip(tableFrom([{ amount: 0.5, day: new Date(0), words: 'first' }, ...rows])),
    ),
    { seed: 1, numRuns: 150 },
  )
})
