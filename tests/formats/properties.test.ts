import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseDate } from '../../src/formats/cells/dates.ts'
import { parseNumber } from '../../src/formats/cells/numbers.ts'
import { Cursor } from '../../src/formats/delimited/cursor.ts'
import { plainNumber } from '../../src/formats/delimited/plain-number.ts'
import { readTable, readTableWithReport } from '../../src/formats/read-table.ts'
import { countLineEnds } from '../../src/formats/text/lines.ts'
import { contents, quoted, readColumn, SEEDED, utf8 } from './support.ts'

const MANY = { ...SEEDED, numRuns: 20_000 }
const lineEnd = fc.constantFrom('\n', '\r\n', '\r')
const anySeparator = fc.constantFrom(',', ';', '|', '\t', ' ')
const textOf = (characters, limits) => fc.string({ unit: fc.constantFrom(...characters), ...limits })
const digits = (maxLength) => textOf('0123456789', { minLength: 1, maxLength, size: 'max' })
const readPlain = (text) => plainNumber(utf8(text), 0, text.length, '.'.charCodeAt(0))

const decimal = fc
  .tuple(
    fc.constantFrom('', '-'),
    digits(12),
    digits(14),
    fc.option(fc.integer({ min: -330, max: 310 }), { freq: 2 }),
  )
  .map(([sign, whole, fraction, power]) => `${sign}${whole}.${fraction}${power === null ? '' : `e${power}`}`)

test('plain numbers are rounded as Number() rounds them', () => {
  fc.assert(
    fc.property(decimal, (text) => Object.is(readPlain(text), Number(text))),
    MANY,
  )
  const ratio = fc.tuple(fc.integer(), fc.integer({ min: 1 })).map(([above, below]) => above / below)
  fc.assert(
    fc.property(ratio, (value) => readPlain(String(value)) === value),
    MANY,
  )
})

test('ties between two doubles, and their neighbours, are rounded as Number() rounds them', () => {
  const nearTie = fc
    .tuple(fc.bigInt(2n ** 52n, 2n ** 53n), fc.constantFrom('5', '50', '49999', '50001'))
    .map(([whole, fraction]) => `${whole}.${fraction}`)
  fc.assert(
    fc.property(nearTie, (text) => readPlain(text) === Number(text)),
    MANY,
  )
})

test('whatever is taken for a plain number is one', () => {
  const agrees = (text) => Number.isNaN(readPlain(text)) || Object.is(readPlain(text), Number(text || NaN))
  fc.assert(fc.property(textOf('019.-+eE x'), agrees), MANY)
})

test('a column of numbers is read exactly', async () => {
  const short = fc.tuple(fc.integer(), digits(5)).map((parts) => parts.join('.'))
  const property = fc.asyncProperty(fc.array(fc.oneof(short, decimal), { minLength: 1 }), async (cells) => {
    expect((await readColumn(cells)).values).toEqual(cells.map(Number))
  })
  await fc.assert(property, SEEDED)
})

test.each([
  ['en-US', 'USD', 'withPoint'],
  ['en-IN', 'INR', 'withPoint'],
  ['de-CH', 'CHF', 'withPoint'],
  ['de-DE', 'EUR', 'withComma'],
  ['fr-FR', 'EUR', 'withComma'],
  ['sv-SE', 'SEK', 'withComma'],
  ['pt-BR', 'BRL', 'withComma'],
])('numbers that Intl writes for %s are read back', (locale, currency, reading) => {
  const styles = [
    {},
    { style: 'currency', currency },
    { style: 'currency', currency, currencySign: 'accounting' },
  ]
  const formats = [...styles, { style: 'percent' }].map((style) => new Intl.NumberFormat(locale, style))
  const property = fc.property(fc.integer(), fc.constantFrom(...formats), (cents, format) => {
    expect(parseNumber(format.format(cents / 100))?.[reading]).toBe(cents / 100)
  })
  fc.assert(property, SEEDED)
})

test('dates that Date and Intl write are read back', () => {
  const instant = fc.integer({ min: -2e9, max: 2e9 }).map((seconds) => new Date(seconds * 1000))
  const property = fc.property(instant, (date) => {
    const local = (locale, style) => date.toLocaleString(locale, { timeZone: 'UTC', ...style })
    const spellings = [
      [date.toISOString(), 'dmy'],
      [date.toUTCString(), 'mdy'],
      [local('en-US'), 'mdy'],
      [local('en-GB'), 'dmy'],
      [local('de-DE'), 'dmy'],
      [local('ja-JP'), 'dmy'],
      [local('en-US', { dateStyle: 'medium', timeStyle: 'medium' }), 'dmy'],
    ]
    for (const [text, order] of spellings) expect(parseDate(text, order), text).toBe(date.getTime())
  })
  fc.assert(property, SEEDED)
})

test('line ends are counted at any alignment', () => {
  const property = fc.property(
    textOf('\n\r\vaĊč', { maxLength: 40, size: 'max' }),
    fc.nat(3),
    (text, shift) => {
      const bytes = utf8('x'.repeat(shift) + text).subarray(shift)
      expect(countLineEnds(bytes, 0, bytes.length)).toBe(text.split(/\r\n|\r|\n/).length - 1)
    },
  )
  fc.assert(property, SEEDED)
})

test('the cursor reads back any cells written by RFC 4180', () => {
  const rows = fc.array(fc.array(textOf('ab ,;|\t"\n\ré😎'), { minLength: 1 }), { minLength: 1 })
  const property = fc.property(rows, anySeparator, lineEnd, (table, separator, end) => {
    const write = (cell) => (/^[abé]+$/.test(cell) ? cell : quoted(cell))
    const cursor = new Cursor(
      utf8(table.map((row) => row.map(write).join(separator) + end).join('')),
      separator,
    )
    expect(table.map(() => cursor.row())).toEqual(table)
    expect(cursor.atEnd).toBe(true)
  })
  fc.assert(property, SEEDED)
})

test('the dialect of a generated file is found, and its cells are read back', async () => {
  const amount = fc.integer({ min: -99_999, max: 99_999 }).map((cents) => cents / 100)
  const label = textOf('xy ,;|"\n', { maxLength: 8 }).map((middle) => `w${middle}z`)
  const file = fc.record({
    kinds: fc
      .array(fc.constantFrom(amount, label), { minLength: 1, maxLength: 5 })
      .map((rest) => [...rest, amount]),
    separator: anySeparator,
    mark: fc.constantFrom('.', ','),
    preamble: fc.constantFrom([], ['Quarterly report', ''], ['# made by a tool; v2, final']),
    end: lineEnd,
  })
  const withRows = file.chain((dialect) =>
    fc.tuple(fc.constant(dialect), fc.array(fc.tuple(...dialect.kinds), { minLength: 2, maxLength: 20 })),
  )
  const property = fc.asyncProperty(withRows, async ([{ kinds, separator, mark, preamble, end }, rows]) => {
    const names = kinds.map((_, column) => `c${column}`)
    const write = (value) => {
      const cell = typeof value === 'number' ? String(value).replace('.', mark) : value
      return cell.includes(separator) || /["\n]/.test(cell) ? quoted(cell) : cell
    }
    const lines = [...preamble, ...[names, ...rows].map((row) => row.map(write).join(separator))]
    const { table, report } = await readTableWithReport(lines.join(end))
    expect(report.choices).toMatchObject({ separator, headerRow: preamble.length + 1 })
    expect(Object.values(contents(table))).toEqual(names.map((_, column) => rows.map((row) => row[column])))
  })
  await fc.assert(property, { ...SEEDED, numRuns: 1500 })
})

test('any input gives a table or a CoppiceError', async () => {
  const pieces = [...'ab1, ;\t|"\n\n\r#.-'.split(''), '2024-01-31', 'NA', '1,5', '""', 'sep=', '\0', '```']
  const source = fc.oneof(textOf(pieces, { maxLength: 40, size: 'max' }), fc.uint8Array())
  const property = fc.asyncProperty(source, async (input) => {
    const outcome = await readTable(input).then(
      (table) => (table.columns.length > 0 ? 'table' : 'no columns'),
      (error) => error.code ?? error.stack,
    )
    expect(['table', 'unreadable-file', 'unsupported']).toContain(outcome)
  })
  await fc.assert(property, { ...SEEDED, numRuns: 5000 })
})
