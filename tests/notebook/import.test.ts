import { readdirSync } from 'node:fs'
import { expect, test } from 'vitest'
import {
  chooseForColumns,
  chooseForFile,
  GUESS_COLUMN,
  readList,
  writeList,
} from '../../src/app/import/choices.ts'
import { filesInClipboard } from '../../src/app/import/pasted-file.ts'
import { samples } from '../../src/notebook/samples.ts'
import { describeImport } from '../../src/notebook/sources/describe-import.ts'
import { run, sampleCell, settled, watch } from '../support/notebooks.ts'

const inline = (csv, read = {}) => ({ id: 'data', op: 'Inline', params: { csv, read } })
const runOf = async (cell) => (await settled(watch([cell]))).runOf('data')

test('every bundled file is a sample, of the size and target that it states', async () => {
  const files = readdirSync('public/samples').filter((name) => name.includes('.csv'))
  expect(samples.map(({ file }) => file).toSorted()).toEqual(files.toSorted())
  for (const { name, rows, target } of samples) {
    const { summary, headline } = (await run([sampleCell(name)])).data
    expect([summary.rows, /target (.*)/.exec(headline)?.[1]]).toEqual([rows, target])
  }
})

test('a sample’s usual target gives way to import choices', async () => {
  for (const read of [{ headerRow: 0 }, { columns: { species: { role: 'meta' } } }]) {
    const { data } = await run([{ id: 'data', op: 'Sample', params: { name: 'iris', read } }])
    expect([data.status, data.headline.includes('target')]).toEqual(['done', false])
  }
})

test('the panel is told the guesses, and the columns that match a search', async () => {
  const read = await runOf(inline('size;kind\r\n1,5;a\r\n2,5;a\r\n'))
  const { report, lines, columns } = await describeImport(read, '')
  expect(report.choices).toMatchObject({ separator: ';', headerRow: 1, decimal: ',' })
  expect(lines).toEqual(['size;kind', '1,5;a', '2,5;a'])
  expect(columns.map(({ examples }) => examples)).toEqual(['1.5 · 2.5', 'a'])
  for (const search of ['KIN', 'category'])
    expect((await describeImport(read, search)).matches).toEqual(['kind'])
})

test('the panel is shown the lines of a file that could not be read, whatever the choices hold', async () => {
  for (const read of [{}, { encoding: 'nonsense', columns: 3 }]) {
    const failed = await runOf(inline('a,b\n1,"2', read))
    expect(failed.status).toBe('error')
    expect(await describeImport(failed, '')).toEqual({ lines: ['a,b', '1,"2'], matches: [], columns: [] })
  }
})

test('choices for a column that has gone are reported, and the others still hold', async () => {
  const { result } = await runOf(
    inline('a,b\n1,2\n', { columns: { column1: { type: 'text' }, b: { type: 'text' } } }),
  )
  expect(result.outputs.table.columns.map(({ type }) => type)).toEqual(['number', 'text'])
  expect(result.warnings).toEqual([{ code: 'unused-choices', message: expect.stringContaining('"column1"') }])
})

test('a remedy holds only what it changes', async () => {
  const { result } = await runOf(inline('a,b\n03/04/2024,2\n', { columns: { b: { type: 'text' } } }))
  expect(Object.keys(result.warnings[0].remedy.params.read.columns)).toEqual(['a'])
})

test('choices add up, and resetting them leaves nothing behind', () => {
  let cell = { id: 'data', op: 'File', params: { name: 'a.csv' } }
  const apply = (edit, ...given) => (cell = { ...cell, ...edit(cell, ...given) })
  const names = ['__proto__', 'constructor']
  apply(chooseForFile, { separator: '' })
  apply(chooseForColumns, names, { type: 'text', role: 'meta' })
  apply(chooseForColumns, ['__proto__'], { role: 'target' })
  expect(cell.target).toBe('__proto__')
  expect(JSON.stringify(cell.params.read)).toBe(
    '{"separator":"","columns":{"__proto__":{"type":"text"},"constructor":{"type":"text","role":"meta"}}}',
  )
  apply(chooseForColumns, names, GUESS_COLUMN)
  apply(chooseForFile, { separator: undefined })
  expect(cell).toEqual({ id: 'data', op: 'File', params: { name: 'a.csv' } })
})

test('a list of markers can hold commas and spaces', () => {
  const markers = ['NA', '-999,0', 'not known']
  expect(readList(' NA,"-999,0" , not known,, ')).toEqual(markers)
  expect(readList(writeList(markers))).toEqual(markers)
})

test('a paste prefers copied files, then cells, and never a picture of them', async () => {
  const clipboard = (text, ...files) => ({ files, getData: () => text })
  const [picture, file] = [new File([''], 'a.png', { type: 'image/png' }), new File([''], 'a.csv')]
  expect(filesInClipboard(clipboard('a.csv', file))).toEqual([file])
  expect(await filesInClipboard(clipboard('a\tb\n1\t2', picture))[0].text()).toBe('a\tb\n1\t2')
  expect(() => filesInClipboard(clipboard('one cell\r\n', picture))).toThrow(/holds no table/)
})
