import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { readTable, readTableWithReport } from '../../src/formats/read-table.ts'
import { contents, quoted, utf8, warningCodes, withRemedy } from './support.ts'

const ROWS = [
  ['city', 'day', 'amount', 'share', 'open'],
  ['Zürich', '2024-03-14', '1234.5', '0.125', 'true'],
  ['São Paulo', '2024-04-01', '-2.25', '0.5', 'false'],
  ['Zürich', '2023-12-31', '', '0.07', 'true'],
  ['Oslo', '2024-02-29', '1000000', '1', 'false'],
]
const join = (rows, separator = ',') => rows.map((row) => `${row.join(separator)}\n`).join('')
const CLEAN = join(ROWS)
const mapCells = (change) => ROWS.map((row) => row.map(change))
const utf16 = (text) => Buffer.from(text, 'utf16le')

function withColumn(name, cells, separator = ',') {
  const column = ROWS[0].indexOf(name)
  const guard = (cell) => (cell.includes(separator) ? quoted(cell) : cell)
  const rows = ROWS.map((row, at) => (at === 0 ? row : row.with(column, guard(cells[at - 1]))))
  return join(rows, separator)
}
const amounts = (...cells) => withColumn('amount', cells)
const days = (...cells) => withColumn('day', cells)

test('the clean file', async () => {
  const table = await readTable(CLEAN)
  expect(table.columns.map(({ type }) => type)).toEqual(['category', 'date', 'number', 'number', 'category'])
  expect(table.values('day')[0]).toBe(Date.UTC(2024, 2, 14))
  expect(table.warnings).toEqual([])
  expect(contents(table)).toEqual({
    city: ['Zürich', 'São Paulo', 'Zürich', 'Oslo'],
    day: ['2024-03-14', '2024-04-01', '2023-12-31', '2024-02-29'],
    amount: [1234.5, -2.25, null, 1e6],
    share: [0.125, 0.5, 0.07, 1],
    open: ['true', 'false', 'true', 'false'],
  })
})

const MARKERS = [
  'NA',
  'N/A',
  'n/a',
  'NaN',
  'null',
  'NULL',
  'None',
  '?',
  '-',
  '.',
  '#N/A',
  '#DIV/0!',
  '\\N',
  ' ',
]

const SPELLINGS = [
  ['bytes', utf8(CLEAN)],
  ['an ArrayBuffer', utf8(CLEAN).buffer],
  ['a view into a larger buffer', utf8(`xyz${CLEAN}xyz`).subarray(3, -3)],
  ['a Blob', new Blob([CLEAN])],
  ['gzip', gzipSync(CLEAN)],
  ['gzip twice', gzipSync(gzipSync(CLEAN))],
  ['gzip in two members', Buffer.concat([gzipSync(CLEAN.slice(0, 50)), gzipSync(CLEAN.slice(50))])],
  ['a byte-order mark', utf8(`\ufeff${CLEAN}`)],
  ['UTF-16LE', utf16(`\ufeff${CLEAN}`)],
  ['UTF-16BE', utf16(`\ufeff${CLEAN}`).swap16()],
  ['UTF-16 without a mark', utf16(CLEAN)],
  ["Excel's Unicode text", utf16(`\ufeff${join(ROWS, '\t').replaceAll('\n', '\r\n')}`)],
  ['windows-1252', Buffer.from(CLEAN, 'latin1'), 'guessed-encoding'],
  [
    'a stray byte',
    Buffer.concat([utf8(CLEAN.split('ã')[0]), Buffer.of(0xe3), utf8(CLEAN.split('ã')[1])]),
    'stray-bytes',
  ],
  ['decomposed accents', CLEAN.normalize('NFD')],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['CR', CLEAN.replaceAll('\n', '\r')],
  ['mixed line ends', CLEAN.replace('\n', '\r\n').replace('true\n', 'true\r')],
  ['no final line end', CLEAN.trimEnd()],
  ['blank lines at both ends', `\n\n${CLEAN}\n  \n\x1a`],
  ['tabs', join(ROWS, '\t')],
  ['semicolons', join(ROWS, ';')],
  ['pipes', join(ROWS, ' | ')],
  [
    'runs of spaces',
    join(
      mapCells((cell) => (cell.includes(' ') ? quoted(cell) : cell || 'NA').padStart(14)),
      '',
    ),
  ],
  ['a sep= line', `sep=~\r\n${join(ROWS, '~')}`],
  ['quotes everywhere', join(mapCells(quoted))],
  ['padding', join(mapCells((cell) => ` ${cell}\t `))],
  ['padding around quotes', join(mapCells(quoted), ' , ')],
  ['NUL padding', CLEAN.replace('Oslo', 'Oslo\0\0')],
  ['trailing separators', CLEAN.replaceAll('\n', ',,\n')],
  ['trailing separators below the header', CLEAN.replace(/(true|false)\n/g, '$1,\n')],
  ['a trailing separator in the header', CLEAN.replace('\n', ',\n')],
  ['an empty first column', join(ROWS.map((row) => ['', ...row])), 'empty-columns'],
  ['an empty column inside', join(ROWS.map((row) => row.toSpliced(2, 0, ''))), 'empty-columns'],
  ['an empty row', CLEAN.replace('Oslo', '\nOslo'), 'empty-rows'],
  ['rows of separators', `${CLEAN},,,,\n"","","","",""\n`, 'empty-rows'],
  ['a title', `Sales report\n${CLEAN}`, 'skipped-preamble'],
  ['a title above tabs', `Sales report\n${join(ROWS, '\t')}`, 'skipped-preamble'],
  ['a padded title', `Sales report,,,,\n,,,,\n${CLEAN}`, 'skipped-preamble'],
  ['a title with commas', `Sales, by city, 2024\n\n${join(ROWS, ';')}`, 'skipped-preamble'],
  ['export details', `Exported,2024-05-01\nBy,Sales\nRows,4\n\n${CLEAN}`, 'skipped-preamble'],
  ['comments', `# one, two, three, four, five\n#more\n${CLEAN}`, 'skipped-preamble'],
  ['hundreds of comments', `${'# a note, at length\n'.repeat(400)}${CLEAN}`, 'skipped-preamble'],
  ['group names above the header', `Where,When,Figures,,\n${CLEAN}`, 'skipped-preamble'],
  ['a header written as a comment', `# ${CLEAN}`],
  ['a row of units', CLEAN.replace('\n', '\n,,$,%,\n'), 'skipped-subheader'],
  ['units with dashes', CLEAN.replace('\n', '\n-,-,kg,-,-\n'), 'skipped-subheader'],
  [
    'a rule under the header',
    join(ROWS.toSpliced(1, 0, ['---', ':--', '--:', '---', '---']), '|'),
    'skipped-subheader',
  ],
  ['a second header', CLEAN.replace('\n', '\nStadt,Tag,Betrag,Anteil,offen\n'), 'skipped-subheader'],
  ['a comment among the rows', CLEAN.replace('Oslo', '# north\nOslo'), 'skipped-notes'],
  ['a footnote', `${CLEAN}\nSource: the accounts\n`, 'empty-rows', 'skipped-notes'],
  ['a code fence', `\`\`\`csv\n${CLEAN}\`\`\`\n`, 'skipped-preamble', 'skipped-notes'],
  [
    'decimal commas',
    join(
      mapCells((cell) => cell.replace('.', ',')),
      ';',
    ),
  ],
  ['decimal commas in quotes', join(mapCells((cell) => quoted(cell.replace('.', ','))))],
  ['thousands commas', amounts('1,234.5', '-2.25', '', '1,000,000')],
  ['thousands points', withColumn('amount', ['1.234,5', '-2,25', '', '1.000.000'], ';')],
  ['thousands spaces', amounts('1\u00a0234,5', '-2,25', '', '1\u202f000 000')],
  ['thousands apostrophes', amounts("1'234.5", '-2.25', '', '1’000’000')],
  ['Indian grouping', amounts('1,234.5', '-2.25', '', '10,00,000')],
  ['exponents', amounts('1.2345E+03', '-225e-2', '', '+1e6')],
  ['a Unicode minus', amounts('1234.5', '−2.25', '', '1000000')],
  ['a trailing minus', amounts('1234.5', '2.25-', '', '1000000')],
  ['full-width digits', amounts('１２３４．５', '－２.25', '', '1000000')],
  ['dollars', amounts('$1,234.50', '($2.25)', '', '$1,000,000.00'), 'number-unit'],
  ['euros', amounts('1.234,50 €', '-2,25 €', '', '1.000.000 €'), 'number-unit'],
  ['units', amounts('1234.5 kg', '-2.25 kg', '', '1000000kg'), 'number-unit'],
  ['percentages', withColumn('share', ['12.5%', '50 %', '7%', '100%']), 'number-unit'],
  ...MARKERS.map((marker) => [`${marker} for missing`, amounts('1234.5', '-2.25', marker, '1000000')]),
  ['booleans in any case', withColumn('open', ['TRUE', 'False', 'true', 'FALSE'])],
  ['day first', days('14/03/2024', '01/04/2024', '31/12/2023', '29/02/2024')],
  ['month first', days('3/14/2024', '4/1/2024', '12/31/2023', '2/29/2024')],
  ['dates with points', days('14.03.2024', '1.4.2024', '31.12.23', '29.02.2024')],
  ['year first', days('2024/03/14', '2024/4/1', '2023.12.31', '2024年2月29日')],
  ['month names', days('14 Mar 2024', 'April 1, 2024', '31-DEC-23', 'Thu, 29th February 2024')],
  [
    'named zones',
    days(
      '2024-03-13 20:00 EDT',
      '1 Apr 2024 02:00 CEST',
      'December 30, 2023 at 4:00 p.m. PST',
      '20240229T000000Z',
    ),
  ],
  [
    'dates of logs',
    days(
      'Thu Mar 14 01:00:00 +0100 2024',
      'Mon Apr  1 00:00:00 2024',
      '31/Dec/2023:01:00:00 +0100',
      '29FEB2024:00:00:00',
    ),
  ],
  [
    "JavaScript's dates",
    days(
      'Thu Mar 14 2024 01:00:00 GMT+0100 (Central European Standard Time)',
      ...ROWS.slice(2).map((row) => row[1]),
    ),
  ],
  [
    'times',
    days('2024-03-14T00:00:00Z', '2024-04-01 02:00+02:00', '12/31/2023 12:00 AM', '2024-02-29 00:00:00.000'),
  ],
]

describe.each(SPELLINGS)('%s', (_, source, ...warnings) => {
  test('gives the clean table', async () => {
    const [table, clean] = [await readTable(source), await readTable(CLEAN)]
    expect(table.data).toEqual(clean.data)
    expect(warningCodes(table)).toEqual(warnings)
  })

  test('gives it again from the reported choices', async () => {
    const { table, report } = await readTableWithReport(source)
    expect((await readTable(source, JSON.parse(JSON.stringify(report.choices)))).data).toEqual(table.data)
  })
})

const namesOf = (table) => table.columns.map(({ name }) => name)

test('a file with no header gives the clean values under numbered names', async () => {
  const table = await readTable(join(ROWS.slice(1)))
  expect(table.data).toEqual((await readTable(join(ROWS.with(0, namesOf(table))))).data)
  expect(namesOf(table)[0]).toBe('column1')
  expect(warningCodes(table)).toEqual(['no-header'])
})

test.each([
  ['an ambiguous date', 'x,y\n03/04/2024,a\n05/06/2024,b\n', 'x,y\n2024-04-03,a\n2024-06-05,b\n'],
  ['an ambiguous number', 'x,y\n"1,234",a\n"5,678",b\n', 'x,y\n1.234,a\n5.678,b\n'],
  [
    'labels that differ by case or padding',
    'x,y\n1,red\n2,red\n3,Red\n4,"red "\n',
    'x,y\n1,red\n2,red\n3,red\n4,red\n',
  ],
])("%s gives the clean table by its warning's remedy", async (_, source, clean) => {
  expect((await withRemedy(source, await readTable(source))).data).toEqual((await readTable(clean)).data)
})

test.each([
  ['leading zeros', ['00501', '10001', '02134']],
  ['integers too long for a double', ['9007199254740993', '9007199254740992', '1']],
  ['None as a category', ['None', 'Some', 'All']],
  ['NA among country codes', ['NA', 'DE', 'FR']],
])('%s give the table of a file that declares them labels', async (_, cells) => {
  const source = `y,x\n${cells.map((cell) => `7,${cell}\n`).join('')}`
  const table = await readTable(source)
  expect(contents(table).x).toEqual(cells)
  expect(table.data).toEqual(
    (await readTable(source, { missing: [], columns: { x: { type: 'category' } } })).data,
  )
})

test('a stray word gives the clean table, and is reported by row', async () => {
  const table = await readTable(amounts('1234.5', '-2.25', 'pending', '1000000'))
  expect(table.data).toEqual((await readTable(CLEAN)).data)
  expect(table.warnings[0].message).toContain('"pending" in row 3')
})

test.each([
  ['kg,-', 'mass,kind', '1.5,a\n2,b\n'],
  ['kg,-', 'mass,ratio', '1.5,0.2\n2,0.4\n3,0.1\n4,0.3\n'],
  ['-,kg', 'ratio,mass', '0.5,2\n'],
  ['-,-', 'ratio,share', '0.5,2\n0.7,3\n'],
])('the units %s under %s are left out with a warning, and can be kept', async (units, header, body) => {
  const source = `${header}\n${units}\n${body}`
  const [table, clean] = [await readTable(source), await readTable(`${header}\n${body}`)]
  expect(table.data).toEqual(clean.data)
  expect(warningCodes(table)).toEqual(['skipped-subheader'])
  expect((await withRemedy(source, table)).rowCount).toBe(clean.rowCount + 1)
})

// Encoded by Python's codecs.
test.each([
  ['windows-1252', '€5 “café”', '80352093636166e994'],
  ['windows-1250', 'Wrocław Białystok', '57726f63b3617720426961b37973746f6b'],
  ['windows-1251', 'Москва', 'cceef1eae2e0'],
  ['shift_jis', '東京タワー', '938c8b9e835e838f815b'],
  ['gb18030', '北京 上海', 'b1b1bea920c9cfbaa3'],
  ['gb18030', '被缴笆峨', 'b1bbbdc9b0cab6eb'],
  ['gb18030', '北京', 'b1b1bea9'],
  ['euc-kr', '서울 부산', 'bcadbfef20bacebbea'],
])('a short word in %s', async (encoding, word, hex) => {
  const bytes = Buffer.concat([utf8('place,n\n'), Buffer.from(hex, 'hex'), utf8(',1\nother,2\n')])
  const { table, report } = await readTableWithReport(bytes)
  expect(contents(table).place).toEqual([word, 'other'])
  expect(table.data).toEqual((await readTable(`place,n\n${word},1\nother,2\n`)).data)
  expect(report.choices.encoding).toBe(encoding)
  expect(contents(await readTable(bytes, table.warnings[0].remedy.params)).place[0]).not.toBe(word)
})
