import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { zipSync } from 'fflate'
import { afterAll, expect, test, vi } from 'vitest'
import { readCommand } from '../../src/cli/read.ts'
import { fixture } from './support.ts'

const folder = mkdtempSync(join(tmpdir(), 'coppice-read-'))
const path = join(folder, 'sales.csv')
writeFileSync(path, 'day;n;kind\n03/04/2024;2,5;a\n01/02/2024;inf;\n')
afterAll(() => rmSync(folder, { recursive: true }))

async function run(...args) {
  const spies = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, 'write').mockReturnValue(true),
  )
  try {
    await readCommand(args)
    const [out, err] = spies.map((spy) => spy.mock.calls.map(([text]) => text).join(''))
    return { out, err }
  } finally {
    vi.restoreAllMocks()
  }
}

test('--json prints columns and rows, and warnings go to standard error', async () => {
  const { out, err } = await run(path, '--json')
  expect(JSON.parse(out)).toEqual({
    columns: [
      { name: 'day', type: 'date', role: 'feature' },
      { name: 'n', type: 'number', role: 'feature' },
      { name: 'kind', type: 'category', role: 'feature' },
    ],
    rows: [
      ['2024-04-03', 2.5, 'a'],
      ['2024-02-01', 'Infinity', null],
    ],
  })
  expect(err).toContain(`--columns '{"day":{"dateOrder":"mdy"}}'`)
})

test('flags make the import choices', async () => {
  const flags = '--separator semicolon --date-order mdy --missing a --header-row 1 --skip-lines 3'.split(' ')
  const { out, err } = await run(path, '--json', ...flags, '--columns', '{"n":{"type":"text"}}')
  expect([JSON.parse(out).rows, err]).toEqual([[['2024-03-04', '2,5', null]], ''])
})

test('--entry and --sheet choose the table', async () => {
  const archive = join(folder, 'all.zip')
  writeFileSync(
    archive,
    zipSync({ 'large.parquet': fixture('penguins.parquet'), 'book.xlsx': fixture('report.xlsx') }),
  )
  const { out } = await run(archive, '--entry', 'book.xlsx', '--sheet', '3')
  expect(out).toMatch(/^all.zip: 2 rows, 2 columns\nentry "book.xlsx" of 2, xlsx, sheet "Staff" of 4/)
})

test('the summary shows the guesses and each column', async () => {
  const { out } = await run(path)
  expect(out).toMatch(/^sales.csv: 2 rows, 3 columns\nutf-8, separator semicolon, header on line 1/)
  expect(out).toMatch(/kind +category +feature +1 +"a"/)
})

test.each([
  [[], /Name one file/],
  [[join(folder, 'absent.csv')], /no such file/],
  [[mkdtempSync(join(folder, 'empty'))], /has no files in it/],
  [[path, '--jsno'], /Unknown option '--jsno'/],
  [[path, '--header-row', 'two'], /headerRow must be.*"two"/],
  [[path, '--columns', '{'], /columns must be an object/],
])('mistake %# gets one clear line', async (args, message) => {
  const error = await run(...args).catch((thrown) => thrown)
  expect(error).toMatchObject({ name: 'CoppiceError', message: expect.stringMatching(message) })
  expect(error.message).not.toContain('\n')
})
