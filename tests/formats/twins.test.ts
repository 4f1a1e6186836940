// Files written by scripts/fixtures/formats.py, against their CSV twins.
import { readdirSync, readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { zipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { readTable, readTableWithReport } from '../../src/formats/read-table.ts'
import { contents, fixture, FIXTURES, refusal, utf8, warningCodes, withRemedy } from './support.ts'

const names = readdirSync(FIXTURES)
const twinOf = (name) => `${name.split(/[-.]/)[0]}.csv`
const twins = names.filter((name) => name !== twinOf(name) && names.includes(twinOf(name)))

describe.each(twins)('%s', (name) => {
  test('equals its CSV twin: bare, gzipped, zipped, and from the reported choices', async () => {
    const bytes = fixture(name)
    const { data } = await readTable(fixture(twinOf(name)))
    const { table, report } = await readTableWithReport(bytes)
    expect(table.data).toEqual(data)
    expect(bytes).toEqual(fixture(name))
    expect((await readTable(bytes, JSON.parse(JSON.stringify(report.choices)))).data).toEqual(data)
    expect((await readTable(gzipSync(bytes))).data).toEqual(data)
    if (!report.entries) expect((await readTable(zipSync({ table: bytes }))).data).toEqual(data)
  })

  test('is refused when cut off', async () => {
    const bytes = fixture(name)
    for (const length of [Math.floor(bytes.length * 0.45), bytes.length - 11]) {
      await expect(readTable(bytes.subarray(0, length))).rejects.toMatchObject(
        refusal('unreadable-file', /cut off/),
      )
    }
  })
})

test.each(['shop.xlsx', 'shop-zstd.parquet', 'shop-lz4.feather', 'shop-records.json', 'shop.npy'])(
  '%s reports progress and can be cancelled',
  async (name) => {
    const steps = []
    await readTable(fixture(name), { onProgress: (fraction) => steps.push(fraction) })
    expect(steps.length).toBeGreaterThan(3)
    expect(steps).toEqual(steps.toSorted((a, b) => a - b))
    expect(steps.at(-1)).toBe(1)
    const stop = new AbortController()
    const reading = readTable(fixture(name), { signal: stop.signal, onProgress: () => stop.abort() })
    await expect(reading).rejects.toMatchObject({ code: 'cancelled' })
  },
)

test('the penguins in Parquet are the sample', async () => {
  const sample = await readTable(readFileSync('public/samples/penguins.csv'))
  expect((await readTable(fixture('penguins.parquet'))).data).toEqual(sample.data)
})

test.each(['waits.parquet', 'waits.feather'])(
  '%s has durations in seconds, and keeps a categorical',
  async (name) => {
    const table = await readTable(fixture(name))
    expect(contents(table)).toEqual({ wait: [90.5, 100_000], grade: ['2', '1'] })
    expect(warningCodes(table)).toEqual(['duration-column'])
  },
)

test("Polars' durations are seconds too, and digits stored as text can be kept so", async () => {
  const bytes = fixture('waits-polars.parquet')
  const table = await readTable(bytes)
  expect(contents(table)).toEqual({ wait: [90.5, 100_000], grade: [2, 1] })
  expect(warningCodes(table)).toEqual(['duration-column', 'numbers-from-text'])
  expect(contents(await readTable(bytes, table.warnings[1].remedy.params)).grade).toEqual(['2', '1'])
})

describe('a workbook', () => {
  const book = fixture('report.xlsx')

  test('opens at its first table, and says all that it left out', async () => {
    const { table, report } = await readTableWithReport(book)
    expect(report).toMatchObject({
      format: 'xlsx',
      sheets: ['Cover', 'Sales & costs', 'Staff', 'Workings'],
      choices: { sheet: 'Sales & costs', headerRow: 3, skipLines: [8] },
    })
    expect(warningCodes(table)).toEqual([
      'other-sheets',
      'uncomputed-formulas',
      'skipped-preamble',
      'skipped-notes',
      'kept-as-codes',
    ])
    expect(table.warnings[0].remedy.params).toEqual({ sheet: 'Staff' })
  })

  test.each(['Staff', 3, '3'])('gives the sheet %j', async (sheet) => {
    const table = await readTable(book, { sheet })
    expect(contents(table)).toEqual({ team: ['red', 'blue'], size: [4, 6] })
    expect(table.warnings).toEqual([])
  })

  test('names an absent or empty sheet', async () => {
    await expect(readTable(book, { sheet: 9 })).rejects.toMatchObject(
      refusal('invalid-parameter', /no sheet 9.*"Staff"/),
    )
    await expect(readTable(book, { sheet: 4 })).rejects.toMatchObject(
      refusal('unreadable-file', /"Workings".*is empty/),
    )
  })
})

describe('a zip archive', () => {
  const zip = zipSync({
    'README.txt': utf8('About the data. '.repeat(50)),
    '__MACOSX/data/._train.csv': new Uint8Array(900),
    'data/.DS_Store': new Uint8Array(900),
    'data/test.csv': [utf8('x,y\n9,b\n'), { level: 0 }],
    'data/train.csv': utf8('x,y\n1,a\n2,b\n'),
  })

  test('gives its largest table, and offers the others', async () => {
    const { table, report } = await readTableWithReport(zip)
    expect(report.entries).toEqual(['README.txt', 'data/test.csv', 'data/train.csv'])
    expect(contents(table).x).toEqual([1, 2])
    expect(contents(await withRemedy(zip, table)).x).toEqual([9])
    await expect(readTable(zip, { entry: 'x' })).rejects.toMatchObject(
      refusal('invalid-parameter', /data\/test.csv/),
    )
  })

  test('offers another workbook without the sheet that was chosen in this one', async () => {
    const books = zipSync({ 'a.xlsx': fixture('report.xlsx'), 'b.xlsx': fixture('groups.xlsx') })
    const { warnings } = await readTable(books, { sheet: 'Staff' })
    const other = await readTable(books, { sheet: 'Staff', ...warnings[0].remedy.params })
    expect(contents(other).year).toEqual([2023, 2024, 2023, 2024])
  })

  test('of NumPy arrays gives one by its name', async () => {
    expect(contents(await readTable(fixture('matrix.npz'), { entry: 'y' }))).toEqual({
      column1: ['true', 'false', 'true', 'true'],
    })
  })
})
