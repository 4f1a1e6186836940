import { readFileSync } from 'node:fs'
import { expect } from 'vitest'
import { readTable } from '../../src/formats/read-table.ts'
import { isMissingAt, textAt } from '../../src/table/column.ts'

export const SEEDED = { seed: 20240131, numRuns: 300 }

export const utf8 = (text) => new TextEncoder().encode(text)

/** Numbers as numbers, dates as ISO text, and every missing value as null. */
export function cellsOf(column, rowCount) {
  return Array.from({ length: rowCount }, (_, row) =>
    column.type === 'number' && !isMissingAt(column, row) ? column.values[row] : textAt(column, row),
  )
}

export function contents(table) {
  return Object.fromEntries(table.data.map((column) => [column.name, cellsOf(column, table.rowCount)]))
}

export const warningCodes = (table) => table.warnings.map(({ code }) => code)

export const quoted = (cell) => `"${cell.replaceAll('"', '""')}"`

/** Reads cells as the column `x` of a comma-separated file. */
export async function readColumn(cells, options) {
  const text = `x,other\n${cells.map((cell) => `${/[,"]|^ | $/.test(cell) ? quoted(cell) : cell},7\n`).join('')}`
  const table = await readTable(text, options)
  return { text, table, type: table.column('x').type, values: contents(table).x, codes: warningCodes(table) }
}

/** The same file, read as the remedy of its first warning says. */
export function withRemedy(source, table) {
  return readTable(source, JSON.parse(JSON.stringify(table.warnings[0].remedy.params)))
}

export const FIXTURES = 'tests/fixtures/formats'
export const fixture = (name) => new Uint8Array(readFileSync(`${FIXTURES}/${name}`))

export const refusal = (code, message) => ({
  name: 'CoppiceError',
  code,
  message: expect.stringMatching(message),
})
