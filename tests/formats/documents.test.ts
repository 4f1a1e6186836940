import { mkdirSync, mkdtempSync, rmSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { zipSync } from 'fflate'
import { expect, onTestFinished, test } from 'vitest'
import { dataBytes } from '../../src/cli/file-bytes.ts'
import { readTable, readTableWithReport } from '../../src/formats/read-table.ts'
import { contents, refusal, utf8, warningCodes, withRemedy } from './support.ts'

const zipOf = (files) =>
  zipSync(
    Object.fromEntries(
      Object.entries(files).map(([name, text]) => [name, typeof text === 'string' ? utf8(text) : text]),
    ),
  )

const MAIL = {
  'mail/spam/2.txt': 'Win a prize,\r\nright now.\r\n',
  'mail/NA/0001.7848dde1': 'NA',
  'mail/spam/1': '12',
  'mail/spam/empty.txt': '',
  'mail/README.md': 'About this collection.',
  'mail/.DS_Store': 'x',
}

test('text files are rows, labelled by their folders', async () => {
  const { table, report } = await readTableWithReport(zipOf({ ...MAIL, '__MACOSX/mail/._2.txt': 'x' }))
  expect(contents(table)).toEqual({
    file: ['NA/0001.7848dde1', 'spam/1', 'spam/2.txt', 'spam/empty.txt'],
    text: ['NA', '12', 'Win a prize,\nright now.', null],
    label: ['NA', 'spam', 'spam', 'spam'],
  })
  expect(table.columns.map(({ type, role }) => `${type} ${role}`)).toEqual([
    'text meta',
    'text feature',
    'category target',
  ])
  expect(table.warnings).toEqual([])
  expect((await readTable(zipOf(MAIL), report.choices)).data).toEqual(table.data)
})

test('deeper folders give a parent, and one folder no label', async () => {
  const deep = await readTable(zipOf({ 'test/1/a.txt': 'one', 'train/2/b.txt': 'two', 'loose.txt': 'three' }))
  expect(contents(deep)).toMatchObject({ label: [null, '1', '2'], parent: [null, 'test', 'train'] })
  const flat = await readTable(zipOf({ 'notes/a.md': 'one', 'notes/b.md': 'two' }))
  expect(contents(flat)).toEqual({ file: ['a.md', 'b.md'], text: ['one', 'two'] })
})

test('each file has its own encoding, and those that are not text are named', async () => {
  const text = 'Un café très léger'
  const table = await readTable(
    zipOf({
      'a/1.txt': `\ufeff${text.normalize('NFD')}`,
      'a/2.txt': Buffer.from(text, 'latin1'),
      'b/3.txt': Buffer.from(`\ufeff${text}`, 'utf16le'),
      'b/3b.txt': `${text}${' '.repeat(99)}\0`,
      'b/4': Uint8Array.of(0, 1, 2, 3, 0, 0, 0, 5),
      'b/5.pdf': '%PDF-1',
    }),
  )
  expect(contents(table).text).toEqual([text, text, text, text])
  expect(warningCodes(table)).toEqual(['not-documents', 'guessed-encoding'])
  expect(table.warnings[0].message).toMatch(/2 files .*"b\/5.pdf" and "b\/4"/)
})

test.each([
  'x,kind\nab,cd\nef,gh\n',
  'x\tkind\nab\tcd\nef\tgh\n',
  'x; kind\nab; cd\nef; gh\n',
  'x y\n1 2\n30 40\n',
  'x y\nab cd\nef gh\n',
])('text files that hold tables stay tables: %j', async (text) => {
  const zip = zipOf({ 'train/x.txt': text, 'test/x.txt': 'x\n1\n', 'notes.txt': 'Notes.' })
  expect((await readTableWithReport(zip)).report.choices.entry).toBe('train/x.txt')
  expect((await withRemedy(zip, await readTable(zip))).rowCount).toBe(3)
})

test('beside a table, the documents are offered', async () => {
  const texts = Object.fromEntries(Array.from({ length: 12 }, (_, at) => [`texts/${at}.txt`, 'Some words.']))
  const zip = zipOf({ ...texts, 'index.csv': 'a\n1\n' })
  const table = await readTable(zip)
  expect(contents(table)).toEqual({ a: [1] })
  expect((await withRemedy(zip, table)).rowCount).toBe(12)
  await expect(readTable(zipOf({ 'a.csv': 'a\n1\n' }), { archive: 'documents' })).rejects.toMatchObject(
    refusal('unreadable-file', /no files of plain text/),
  )
})

test('a folder reads as its zip does, and its bytes do not depend on when it was written', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'coppice-documents-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  for (const [name, text] of Object.entries(MAIL)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), text)
  }
  symlinkSync(folder, join(folder, 'mail/circle'))
  const bytes = await dataBytes(folder)
  expect((await readTable(bytes)).data).toEqual((await readTable(zipOf(MAIL))).data)
  utimesSync(join(folder, 'mail/spam/1'), 1e9, 1e9)
  expect(await dataBytes(folder)).toEqual(bytes)
})
