import { readdirSync, readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { readTable } from '../../src/formats/read-table.ts'
import { contents } from '../formats/support.ts'
import { dataPath } from './data-folder.ts'

/** A table reader drops blank rows and trims cells; all else must match. */
function expectedColumns(json, header) {
  const rows = json.map((row) => Object.values(row).map((cell) => cell.trim()))
  const names = Array.isArray(json[0]) ? rows.shift() : Object.keys(json[0] ?? header)
  const filled = rows.filter((row) => row.some(Boolean))
  return names.map((name, column) => [name, filled.map((row) => row[column])])
}

describe.each([
  ['csv-spectrum', 'csvs', 11],
  ['csv-test-data', 'csv', 18],
])('%s', (suite, csvFolder, count) => {
  const read = (...parts) => readFileSync(dataPath('csv-conformance', suite, ...parts))
  const files = readdirSync(dataPath('csv-conformance', suite, csvFolder))

  test('is complete', () => expect(files).toHaveLength(count))

  test.each(files.filter((file) => file !== 'all-empty.csv'))('%s', async (file) => {
    const json = JSON.parse(read('json', file.replace(/csv$/, 'json')).toString())
    const columns = Object.entries(contents(await readTable(read(csvFolder, file))))
    expect(columns.map(([name, cells]) => [name, cells.map((cell) => String(cell ?? ''))])).toEqual(
      expectedColumns(json, { foo: '', bar: '', baz: '' }),
    )
  })
})

test('all-empty.csv, which has only blank rows, is called empty', async () => {
  const bytes = readFileSync(dataPath('csv-conformance', 'csv-test-data', 'csv', 'all-empty.csv'))
  await expect(readTable(bytes)).rejects.toThrow(/is empty/)
})
